using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>
/// The octet strings that few messages have. A field for each would treble the size of every message, and of every
/// copy that <c>with</c> makes. They are kept in the order of their tags, so that equal sets compare as equal.
/// </summary>
internal readonly record struct RareElements
{
    /// <summary>Null if there is none.</summary>
    private readonly ValueList<GsupElement>? elements;

    private RareElements(ValueList<GsupElement> elements) => this.elements = elements.Count > 0 ? elements : null;

    public Octets? this[Tag tag]
    {
        get
        {
            for (var index = 0; index < elements?.Count; index++)
            {
                if (elements[index].Tag == (byte)tag)
                {
                    return elements[index].Value;
                }
            }

            return null;
        }
    }

    /// <param name="value">Null removes the element.</param>
    public RareElements With(Tag tag, Octets? value) => value == this[tag] ? this : Replace((byte)tag, value);

    private RareElements Replace(byte tag, Octets? value)
    {
        var others = (elements ?? []).Where(element => element.Tag != tag);
        var all = value is { } present ? others.Append(new GsupElement(tag, present)) : others;
        return new RareElements(all.OrderBy(element => element.Tag).ToValueList());
    }
}
