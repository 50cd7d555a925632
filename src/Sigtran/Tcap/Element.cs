using System.Formats.Asn1;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>
/// One BER element whose contents are left unread. Each sublayer of Q.774 takes only its own wrapping off, so that a
/// fault further in is answered by the sublayer that it belongs to.
/// </summary>
/// <param name="Tag">The first identifier octet, which is the whole of every tag in TCAP.</param>
/// <param name="IsWhole">False if the data ends before the element does: the contents are then what there is.</param>
public readonly record struct Element(
    byte Tag, ReadOnlyMemory<byte> Encoded, ReadOnlyMemory<byte> Contents, bool IsWhole)
{
    private const int LongForm = 0x80;

    /// <summary>
    /// Takes the next element off the front of the data, unless not even its tag and length are there.
    /// </summary>
    public static bool TryTake(ref ReadOnlyMemory<byte> data, out Element element)
    {
        var span = data.Span;
        if (BerElement.TryRead(ref data, out var whole))
        {
            element = new Element(span[0], whole.Encoded, whole.Contents, IsWhole: true);
            return true;
        }

        if (Asn1Tag.TryDecode(span, out _, out var tagSize)
            && AsnDecoder.TryDecodeLength(span[tagSize..], AsnEncodingRules.BER, out _, out var lengthSize))
        {
            element = new Element(span[0], data, data[(tagSize + lengthSize)..], IsWhole: false);
            data = default;
            return true;
        }

        element = default;
        return false;
    }

    /// <summary>The size of an element with contents of this length.</summary>
    public static int SizeOf(int length) => length + (length < LongForm ? 2 : length <= byte.MaxValue ? 3 : 4);

    /// <summary>Writes a tag and a length below 65,536, and returns the room after them.</summary>
    public static Span<byte> WriteHeader(Span<byte> room, byte tag, int length)
    {
        var size = SizeOf(length) - length;
        room[0] = tag;
        room[1] = (byte)(LongForm + size - 2);
        room[size - 1] = (byte)length;
        if (length > byte.MaxValue)
        {
            room[2] = checked((byte)(length >> 8));
        }

        return room[size..];
    }
}
