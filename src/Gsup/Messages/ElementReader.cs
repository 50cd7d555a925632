using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>Steps through elements of one octet of tag, one of length, and a value.</summary>
internal struct ElementReader(ReadOnlyMemory<byte> elements)
{
    private ReadOnlyMemory<byte> rest = elements;

    public Tag Tag { get; private set; }

    public Octets Value { get; private set; }

    public readonly GsupElement Element => new((byte)Tag, Value);

    public readonly byte Octet => Sized(1)[0];

    public bool MoveNext()
    {
        if (rest.IsEmpty)
        {
            return false;
        }

        Tag = (Tag)rest.Span[0];
        if (rest.Length < 2 || rest.Length < 2 + rest.Span[1])
        {
            throw new GsupFormatException(
                $"Element {Tag} runs past the end of what holds it.", GsupCause.ProtocolError);
        }

        Value = new Octets(rest.Slice(2, rest.Span[1]));
        rest = rest[(2 + Value.Length)..];
        return true;
    }

    public readonly Octets Sized(int length) => Value.Length == length
        ? Value
        : throw new GsupFormatException(
            $"Element {Tag} has {Value.Length} octets, but must have {length}.", GsupCause.ConditionalElementError);
}
