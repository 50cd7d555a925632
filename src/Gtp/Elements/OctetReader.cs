using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>Reads fields one after another, most significant octet first.</summary>
internal sealed class OctetReader(Octets octets)
{
    private ReadOnlyMemory<byte> rest = octets.Memory;

    public bool IsAtEnd => rest.IsEmpty;

    public Octets Take(int count)
    {
        if (count > rest.Length)
        {
            throw new GtpFormatException($"A field needs {count} octets where {rest.Length} remain.");
        }

        var field = new Octets(rest[..count]);
        rest = rest[count..];
        return field;
    }

    public Octets Rest() => Take(rest.Length);

    /// <summary>A field that follows one octet of length.</summary>
    public Octets Counted() => Take(Byte());

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16BigEndian(Take(2).Span);

    public uint UInt32() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);
}
