using System.Buffers;
using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>Builds one page of a journal. <see cref="PageReader"/> mirrors it.</summary>
public sealed class PageWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Dictionary<object, int> shared = new(ReferenceEqualityComparer.Instance);

    public ReadOnlyMemory<byte> Written => buffer.WrittenMemory;

    public void Imsi(Imsi imsi) => Fixed(imsi.Packed);

    public void Age(AgeIndicator age) => Fixed((ulong)age.Packed);

    public void Fixed(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(buffer.GetSpan(sizeof(ulong)), value);
        buffer.Advance(sizeof(ulong));
    }

    /// <summary>Seven bits an octet, lowest first; the top bit says that more follow.</summary>
    public void Number(long value)
    {
        var span = buffer.GetSpan(10);
        var (rest, length) = ((ulong)value, 0);
        for (; rest >= 0x80; rest >>= 7)
        {
            span[length++] = (byte)(rest | 0x80);
        }

        span[length++] = (byte)rest;
        buffer.Advance(length);
    }

    public void Octets(ReadOnlySpan<byte> octets)
    {
        Number(octets.Length);
        buffer.Write(octets);
    }

    /// <summary>Writes a value that many records share: in full the first time on a page, then by its number.</summary>
    public void Shared<T>(T value, Func<T, Octets> encode)
        where T : class
    {
        Number(shared.GetValueOrDefault(value));
        if (shared.TryAdd(value, shared.Count + 1))
        {
            Octets(encode(value).Span);
        }
    }

    public void Clear()
    {
        buffer.ResetWrittenCount();
        shared.Clear();
    }
}
