using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// One M3UA message (RFC 4666 clause 3) with its parameters in their order on the wire. Its type and its tags need not
/// be known ones, and whether a mandatory parameter is there is left to whoever acts on it.
/// </summary>
public sealed record M3uaMessage(M3uaType Type, IReadOnlyList<M3uaParameter> Parameters)
{
    public const byte Version = 1;
    public const int HeaderLength = 8;

    public M3uaClass Class => (M3uaClass)((int)Type >> 8);

    /// <summary>A message with those of the parameters that are not null.</summary>
    public static M3uaMessage Of(M3uaType type, params ReadOnlySpan<M3uaParameter?> parameters) =>
        new(type, M3uaParameter.Present(parameters));

    /// <summary>Reads a message. The values of its parameters remain slices of the input.</summary>
    /// <exception cref="M3uaException">The version or a length is wrong.</exception>
    public static M3uaMessage Decode(ReadOnlyMemory<byte> encoded)
    {
        var octets = encoded.Span;
        if (octets.Length < HeaderLength)
        {
            throw new M3uaException(
                M3uaError.ProtocolError,
                $"the M3UA message has {octets.Length} octets, but its header alone needs {HeaderLength}");
        }

        if (octets[0] != Version)
        {
            throw new M3uaException(M3uaError.InvalidVersion, $"the M3UA version is {octets[0]} instead of {Version}");
        }

        // RFC 4666 3.1.4: the final padding may be missing from the length. Some stacks do not send it either.
        var length = BinaryPrimitives.ReadInt32BigEndian(octets[4..]);
        if (length < HeaderLength || M3uaParameter.Padded(length) != M3uaParameter.Padded(octets.Length))
        {
            throw new M3uaException(
                M3uaError.ProtocolError,
                $"the M3UA header gives the length {(uint)length}, but the message has {octets.Length} octets");
        }

        var type = (M3uaType)BinaryPrimitives.ReadUInt16BigEndian(octets[2..]);
        return new M3uaMessage(type, M3uaParameter.DecodeAll(encoded[HeaderLength..Math.Min(length, octets.Length)]));
    }

    public byte[] Encode()
    {
        var encoded = new byte[HeaderLength + M3uaParameter.LengthOf(Parameters)];
        var writer = M3uaWriter.Begin(encoded, Type);
        writer.Write(Parameters);
        writer.End();
        return encoded;
    }

    /// <summary>The first parameter with a tag.</summary>
    public M3uaParameter? Find(M3uaTag tag) => M3uaParameter.Find(Parameters, tag);

    /// <exception cref="M3uaException">The message has no such parameter.</exception>
    public M3uaParameter Require(M3uaTag tag) =>
        Find(tag) ?? throw new M3uaException(M3uaError.MissingParameter, $"{Type} lacks the parameter {tag}");
}
