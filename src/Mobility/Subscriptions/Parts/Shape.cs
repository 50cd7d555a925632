using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>How an element of the subscriber data divides into parts.</summary>
internal abstract class Shape;

/// <summary>An element whose children are inserted, compared and withdrawn one by one.</summary>
internal abstract class Branch : Shape
{
    public abstract uint StepTo(Element child);

    public abstract Shape ShapeAt(uint step);

    /// <summary>The tag of the child at a step, where that child is a branch too.</summary>
    public virtual uint TagAt(uint step) => throw new InvalidOperationException("The items of a list are parts.");
}

/// <summary>A SEQUENCE, with its members in the order of their definition. Other elements follow, by tag.</summary>
internal sealed class SequenceShape(params SequenceShape.Member[] members) : Branch
{
    private const uint FirstUnknown = 256;

    public uint StepTo(uint tag)
    {
        for (var step = 0u; step < members.Length; step++)
        {
            if (members[step].Tag == tag)
            {
                return step;
            }
        }

        return FirstUnknown + tag;
    }

    public override uint StepTo(Element child) => StepTo(child.Tag);

    public override Shape ShapeAt(uint step) => step < members.Length ? members[step].Shape : Part.Unknown;

    public override uint TagAt(uint step) => members[step].Tag;

    public readonly record struct Member(uint Tag, Shape Shape)
    {
        public static implicit operator Member(uint tag) => new(tag, Part.Plain);
    }
}

/// <summary>A SEQUENCE OF whose items each have a key.</summary>
internal sealed class ListShape(Func<Element, uint> keyOf, Part item) : Branch
{
    public override uint StepTo(Element child) => keyOf(child);

    public override Shape ShapeAt(uint step) => item;
}

/// <summary>The smallest thing that is compared and sent. Unless a subclass knows better, new replaces old.</summary>
internal class Part(bool repeats = false) : Shape
{
    public static Part Plain { get; } = new();

    public static Part Unknown { get; } = new(repeats: true);

    /// <summary>Whether one message may hold several elements that together make up the part.</summary>
    public bool Repeats => repeats;

    /// <summary>The part after an insertion, in canonical form.</summary>
    /// <param name="held">Empty if there was none.</param>
    /// <param name="isAddOn">Whether the insertion continues a dialogue (TS 29.002 8.8.1.3).</param>
    public virtual Octets Merge(Octets held, Octets arrived, bool isAddOn) => arrived;

    /// <summary>Whether a stand-alone insertion of this value leaves nothing of any older one.</summary>
    public virtual bool Overwrites(Octets value) => true;

    /// <summary>The smallest values that add up to this one, in order, over the segments of a download.</summary>
    public virtual IEnumerable<Octets> Split(Octets value) => [value];
}
