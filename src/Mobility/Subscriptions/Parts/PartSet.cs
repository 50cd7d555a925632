using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>Subscriber data taken apart, to be changed and put together again in canonical order.</summary>
internal sealed class PartSet
{
    private const int PrivacyClassesInOneList = 4;

    private static readonly Octets Null = [0x05, 0x00];

    private readonly SortedList<PartKey, Octets> parts;

    public PartSet() => parts = new SortedList<PartKey, Octets>(capacity: 8);

    public PartSet(PartSet original) => parts = new SortedList<PartKey, Octets>(original.parts);

    public IList<PartKey> Keys => parts.Keys;

    /// <summary>The encoding of a part; empty if it is absent.</summary>
    public Octets this[PartKey key] => parts.GetValueOrDefault(key);

    /// <summary>Whether the subscriber status is serviceGranted, which lifts all operator-determined barring.</summary>
    public bool GrantsService => parts.TryGetValue(Layout.SubscriberStatus, out var status)
        && Element.Read(status).Number == (uint)SubscriberStatus.ServiceGranted;

    /// <summary>Takes an encoded InsertSubscriberDataArg apart.</summary>
    public static PartSet Read(Octets encoded)
    {
        var set = new PartSet();
        set.ReadChildren(Element.Read(encoded), Layout.Root, PartKey.Root);
        return set;
    }

    public bool Has(PartKey outer)
    {
        for (var index = 0; index < parts.Count; index++)
        {
            if (parts.GetKeyAtIndex(index).IsWithin(outer))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the part is here, and inserting it leaves nothing of an older value.</summary>
    public bool Overwrites(PartKey key) =>
        parts.TryGetValue(key, out var value) && Layout.PartOf(key).Overwrites(value);

    public void Remove(PartKey key) => parts.Remove(key);

    public void RemoveAll(Func<PartKey, bool> goes)
    {
        for (var index = parts.Count - 1; index >= 0; index--)
        {
            if (goes(parts.GetKeyAtIndex(index)))
            {
                parts.RemoveAt(index);
            }
        }
    }

    public void RemoveWithin(PartKey outer) => RemoveAll(key => key.IsWithin(outer));

    public void Merge(PartKey key, Octets value, bool isAddOn) =>
        parts[key] = Layout.PartOf(key).Merge(this[key], value, isAddOn);

    /// <summary>Marks each list as complete, and drops what cannot stand without its list.</summary>
    public void SealLists()
    {
        foreach (var list in Layout.FlaggedLists)
        {
            parts.Remove(list.Complete);
            if (Has(list.NeedsItems ? list.Items : list.Whole))
            {
                parts[list.Complete] = Null;
            }
            else
            {
                RemoveWithin(list.Whole);
            }
        }
    }

    /// <summary>The parts as an encoded InsertSubscriberDataArg.</summary>
    public Octets Write()
    {
        var next = 0;
        var set = Has(Layout.PrivacyClasses) ? WithFurtherPrivacyClassesApart() : this;
        return set.Write(Element.Sequence, Layout.Root, PartKey.Root, ref next);
    }

    private void ReadChildren(Element parent, Branch branch, PartKey parentKey)
    {
        foreach (var child in parent.Children)
        {
            var step = branch.StepTo(child);
            var key = parentKey.Then(step);
            switch (branch.ShapeAt(step))
            {
                case Branch inner:
                    ReadChildren(child, inner, key == Layout.FurtherPrivacyClasses ? Layout.PrivacyClasses : key);
                    break;
                case Part { Repeats: true } when parts.TryGetValue(key, out var earlier):
                    parts[key] = Element.Join(earlier, child.Whole);
                    break;
                default:
                    parts[key] = child.Whole;
                    break;
            }
        }
    }

    private Octets Write(uint tag, Branch branch, PartKey parentKey, ref int next)
    {
        var children = new List<Octets>();
        while (next < parts.Count && parts.GetKeyAtIndex(next).IsWithin(parentKey))
        {
            var step = parts.GetKeyAtIndex(next)[parentKey.Depth];
            children.Add(branch.ShapeAt(step) is Branch inner
                ? Write(branch.TagAt(step), inner, parentKey.Then(step), ref next)
                : parts.GetValueAtIndex(next++));
        }

        return Element.Wrap(tag, children);
    }

    // The privacy classes are one list to us, but MAP carries those after the fourth in a second one.
    private PartSet WithFurtherPrivacyClassesApart()
    {
        var set = new PartSet(this);
        foreach (var key in Keys.Where(key => key.IsWithin(Layout.PrivacyClasses)).Skip(PrivacyClassesInOneList))
        {
            set.parts.Remove(key);
            set.parts[Layout.FurtherPrivacyClasses.Then(key.Last)] = this[key];
        }

        return set;
    }
}
