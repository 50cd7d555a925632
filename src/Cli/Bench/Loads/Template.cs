using System.Buffers.Binary;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>
/// An M3UA message from a VLR that is encoded once, with marks in the places that change, and then patched for each
/// use. The load shares the processors with the HLR, and so must cost as little as it can.
/// </summary>
internal sealed class Template
{
    private const int SubscriberMark = 0x5A5B5C5D;
    private const int PeerMark = 0x6A6B6C6D;

    private readonly byte[] octets;
    private readonly int originAt;
    private readonly int destinationAt;
    private readonly int imsiAt;
    private readonly int ageAt;

    private Template(NodeNumber vlr, TransactionMessage message, Component component)
    {
        var (called, calling) = (Address(Numbering.Hlr, Subsystem.Hlr), Address(vlr, Subsystem.Vlr));
        var sccp = new SccpPacket(SccpMessageType.Udt, called, calling, message.Write([component.Encode()])).Encode();
        octets = M3uaMessage.Of(M3uaType.Data, new ProtocolData(new(2), new(1), sccp).ToParameter()).Encode();
        originAt = octets.AsSpan().IndexOf(Octets.FromHex($"{SubscriberMark:x8}").Span);
        ageAt = octets.AsSpan().LastIndexOf(Octets.FromHex($"{SubscriberMark:x8}").Span);
        destinationAt = octets.AsSpan().IndexOf(Octets.FromHex($"{PeerMark:x8}").Span);
        imsiAt = octets.AsSpan().IndexOf(Tbcd.Encode($"{Numbering.ImsiOf(SubscriberMark)}").Span);
    }

    public static Template UpdateLocation(NodeNumber vlr, bool superCharged)
    {
        var retained = new SuperChargerInfo { SubscriberDataStored = Numbering.AgeOf(SubscriberMark) };
        var argument = new UpdateLocationArg
        {
            Imsi = Numbering.ImsiOf(SubscriberMark),
            MscNumber = vlr,
            VlrNumber = vlr,
            VlrCapability = superCharged ? new() { SuperChargerSupportedInServingNetworkEntity = retained } : null,
        };
        var begin = new TransactionMessage(MessageType.Begin)
        {
            Origin = new TransactionId(SubscriberMark),
            Dialogue = DialoguePortion.Request(Version3(ApplicationContexts.NetworkLocUp), information: null),
        };
        return new(vlr, begin, Component.Invoke(1, Operations.UpdateLocation.Code, new(Ber.Encode(argument))));
    }

    public static Template InsertionResult(NodeNumber vlr) => new(
        vlr,
        new(MessageType.Continue)
        {
            Origin = new TransactionId(SubscriberMark),
            Destination = new TransactionId(PeerMark),
        },
        Component.Result(1, Operations.InsertSubscriberData.Code, default));

    public static Template CancelResult(NodeNumber vlr) => new(
        vlr,
        new(MessageType.End)
        {
            Destination = new TransactionId(PeerMark),
            Dialogue = DialoguePortion.Acceptance(Version3(ApplicationContexts.LocationCancellation)),
        },
        Component.Result(1, Operations.CancelLocation.Code, default));

    public static SccpAddress Address(NodeNumber node, Subsystem subsystem) => SccpAddress.E164($"{node}", subsystem);

    /// <summary>The message for a subscriber, whose index is our transaction id. The next call changes it.</summary>
    public ReadOnlySpan<byte> For(int subscriber, uint peerTransaction = 0)
    {
        Patch(originAt, (uint)subscriber);
        Patch(ageAt, (uint)subscriber);
        Patch(destinationAt, peerTransaction);
        if (imsiAt >= 0)
        {
            Numbering.WriteIndex(octets.AsSpan(imsiAt), subscriber);
        }

        return octets;
    }

    /// <summary>The subscriber in a message that this template made.</summary>
    public int SubscriberIn(ReadOnlySpan<byte> message) => BinaryPrimitives.ReadInt32BigEndian(message[originAt..]);

    private static Octets Version3(ApplicationContext context) => [0x04, 0x00, 0x00, 0x01, 0x00, (byte)context.Arc, 3];

    private void Patch(int at, uint value)
    {
        if (at >= 0)
        {
            BinaryPrimitives.WriteUInt32BigEndian(octets.AsSpan(at), value);
        }
    }
}
