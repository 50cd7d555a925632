using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>Writes a message into a buffer that is long enough, without allocating.</summary>
internal ref struct M3uaWriter(Span<byte> buffer)
{
    private readonly Span<byte> buffer = buffer;
    private int at;

    public static M3uaWriter Begin(Span<byte> buffer, M3uaType type)
    {
        buffer[0] = M3uaMessage.Version;
        buffer[1] = 0;
        BinaryPrimitives.WriteUInt16BigEndian(buffer[2..], (ushort)type);
        return new M3uaWriter(buffer) { at = M3uaMessage.HeaderLength };
    }

    /// <summary>Adds a padded parameter, and gives the place for its value.</summary>
    public Span<byte> Reserve(M3uaTag tag, int length)
    {
        var parameter = buffer.Slice(at, M3uaParameter.HeaderLength + M3uaParameter.Padded(length));
        parameter[^sizeof(uint)..].Clear();
        BinaryPrimitives.WriteUInt16BigEndian(parameter, (ushort)tag);
        BinaryPrimitives.WriteUInt16BigEndian(parameter[2..], checked((ushort)(M3uaParameter.HeaderLength + length)));
        at += parameter.Length;
        return parameter.Slice(M3uaParameter.HeaderLength, length);
    }

    public void WriteIfSet(M3uaTag tag, uint? number)
    {
        if (number is { } value)
        {
            BinaryPrimitives.WriteUInt32BigEndian(Reserve(tag, sizeof(uint)), value);
        }
    }

    public void Write(IEnumerable<M3uaParameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            parameter.Value.Span.CopyTo(Reserve(parameter.Tag, parameter.Value.Length));
        }
    }

    /// <summary>Fills in the length of a message that <see cref="Begin"/> started, and gives the message.</summary>
    public readonly Span<byte> End()
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer[4..], at);
        return buffer[..at];
    }
}
