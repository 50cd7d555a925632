using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>Reads the pages of a <see cref="PageWriter"/>. A shared value is decoded once for all pages.</summary>
public sealed class PageReader
{
    private readonly Dictionary<(Type, Octets), object> decoded = [];
    private readonly List<object> shared = [];
    private ReadOnlyMemory<byte> rest;

    public bool AtEnd => rest.IsEmpty;

    public void Open(ReadOnlyMemory<byte> page)
    {
        rest = page;
        shared.Clear();
    }

    public Imsi Imsi() => MapCodec.Imsi.Unpack(Fixed());

    public AgeIndicator Age() => AgeIndicator.Unpack((long)Fixed());

    public ulong Fixed() => BinaryPrimitives.ReadUInt64LittleEndian(Take(sizeof(ulong)));

    public long Number()
    {
        var value = 0L;
        for (var shift = 0; ; shift += 7)
        {
            var octet = Take(1)[0];
            value |= (octet & 0x7FL) << shift;
            if (octet < 0x80)
            {
                return value;
            }
        }
    }

    /// <summary>A copy, so that a record does not keep its page in memory.</summary>
    public Octets Octets() => MapCodec.Octets.Create(Take((int)Number()));

    public T Shared<T>(Func<Octets, T> decode)
        where T : class
    {
        var number = (int)Number();
        if (number > 0)
        {
            return (T)shared[number - 1];
        }

        var octets = Octets();
        if (!decoded.TryGetValue((typeof(T), octets), out var value))
        {
            value = decoded[(typeof(T), octets)] = decode(octets);
        }

        shared.Add(value);
        return (T)value;
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        var taken = rest.Span[..length];
        rest = rest[length..];
        return taken;
    }
}
