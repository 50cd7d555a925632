using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The Protocol Data parameter of DATA (RFC 4666 3.3.1): a routing label and a user part's message.</summary>
public readonly record struct ProtocolData(PointCode Origin, PointCode Destination, ReadOnlyMemory<byte> UserData)
{
    public const byte SccpIndicator = 3;
    internal const int LabelLength = 12;

    public byte ServiceIndicator { get; init; } = SccpIndicator;

    public NetworkIndicator NetworkIndicator { get; init; }

    public byte Priority { get; init; }

    public byte Sls { get; init; }

    internal int Length => LabelLength + UserData.Length;

    /// <summary>The protocol data of a decoded message.</summary>
    /// <exception cref="M3uaException">The message has none.</exception>
    public static ProtocolData From(M3uaMessage message)
    {
        var value = message.Require(M3uaTag.ProtocolData).Value;
        var label = value.Span;
        var origin = new PointCode(BinaryPrimitives.ReadInt32BigEndian(label));
        var destination = new PointCode(BinaryPrimitives.ReadInt32BigEndian(label[4..]));
        return new ProtocolData(origin, destination, value[LabelLength..])
        {
            ServiceIndicator = label[8],
            NetworkIndicator = (NetworkIndicator)label[9],
            Priority = label[10],
            Sls = label[11],
        };
    }

    public M3uaParameter ToParameter()
    {
        var value = new byte[Length];
        Encode(value);
        return new M3uaParameter(M3uaTag.ProtocolData, value);
    }

    internal void Encode(Span<byte> value)
    {
        BinaryPrimitives.WriteInt32BigEndian(value, Origin.Value);
        BinaryPrimitives.WriteInt32BigEndian(value[4..], Destination.Value);
        value[8] = ServiceIndicator;
        value[9] = (byte)NetworkIndicator;
        value[10] = Priority;
        value[11] = Sls;
        UserData.Span.CopyTo(value[LabelLength..]);
    }
}
