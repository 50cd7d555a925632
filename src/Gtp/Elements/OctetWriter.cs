using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>Writes fields one after another, most significant octet first.</summary>
internal sealed class OctetWriter
{
    private readonly List<byte> written = [];

    public Octets ToOctets() => new(written.ToArray());

    public OctetWriter Put(Octets field)
    {
        written.AddRange(field.Span);
        return this;
    }

    public OctetWriter Put(Octets field, int size) => field.Length == size
        ? Put(field)
        : throw new ArgumentException($"A GTP field of {size} octets was given {field.Length}.");

    /// <summary>Writes one octet of length, and then the field.</summary>
    public OctetWriter Counted(Octets field) => Byte(field.Length).Put(field);

    public OctetWriter Byte(int value)
    {
        written.Add(checked((byte)value));
        return this;
    }

    public OctetWriter UInt16(int value) => Byte(value >> 8).Byte(value & 0xFF);

    public OctetWriter UInt32(uint value) => UInt16((int)(value >> 16)).UInt16((int)(value & 0xFFFF));
}
