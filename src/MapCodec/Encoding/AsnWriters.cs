using System.Buffers;
using System.Formats.Asn1;
using System.Numerics;

namespace SuperChargerMap.MapCodec;

/// <summary>Reuses writers, and writes what <see cref="AsnWriter"/> has no method for.</summary>
internal static class AsnWriters
{
    private const int MaxHeader = 11;
    private const int LongForm = 0x80;

    [ThreadStatic]
    private static Stack<AsnWriter>? idle;

    /// <summary>An empty writer. One that an exception keeps from being returned is left to the collector.</summary>
    public static AsnWriter Rent() =>
        (idle ??= []).TryPop(out AsnWriter? writer) ? writer : new AsnWriter(AsnEncodingRules.BER);

    public static void Return(AsnWriter writer)
    {
        writer.Reset();
        idle!.Push(writer);
    }

    /// <summary>Writes an element with any tag around contents that are already encoded.</summary>
    public static void WriteContents(this AsnWriter writer, Asn1Tag tag, ReadOnlySpan<byte> contents)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(MaxHeader + contents.Length);
        int header = tag.Encode(buffer);
        header += WriteLength(buffer.AsSpan(header), contents.Length);
        contents.CopyTo(buffer.AsSpan(header));
        writer.WriteEncodedValue(buffer.AsSpan(0, header + contents.Length));
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Writes the element in <paramref name="source"/> under another tag.</summary>
    public static void WriteRetagged(this AsnWriter writer, Asn1Tag tag, AsnWriter source)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(source.GetEncodedLength());
        BerElement element = BerElement.ReadWhole(buffer.AsMemory(0, source.Encode(buffer)));
        writer.WriteContents(element.Tag.IsConstructed ? tag.AsConstructed() : tag, element.Contents.Span);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Writes a whole element as it is.</summary>
    public static void WriteElement(this AsnWriter writer, Octets element)
    {
        try
        {
            writer.WriteEncodedValue(element.Span);
        }
        catch (Exception e) when (e is ArgumentException or AsnContentException)
        {
            throw new BerException("an open or unknown value must be exactly one BER element");
        }
    }

    private static int WriteLength(Span<byte> buffer, int length)
    {
        if (length < LongForm)
        {
            buffer[0] = (byte)length;
            return 1;
        }

        int octets = (BitOperations.Log2((uint)length) / 8) + 1;
        buffer[0] = (byte)(LongForm | octets);
        for (int i = 1; i <= octets; i++)
        {
            buffer[i] = (byte)(length >> ((octets - i) * 8));
        }

        return 1 + octets;
    }
}
