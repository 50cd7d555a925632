using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Sigtran.Tcap;
using ComponentKind = SuperChargerMap.Sigtran.Tcap.ComponentKind;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>Two VLRs on one association that send updateLocation, and answer downloads and cancels.</summary>
internal sealed class MapUpdates(EventLoop loop, int subscribers, IAssociation association, bool superCharged)
    : AssociationLoad(loop, subscribers, association)
{
    private static readonly SccpAddress FirstVlr = Template.Address(Numbering.Vlrs[0], Subsystem.Vlr);
    private static readonly byte[] Result = Component
        .Result(1, Operations.UpdateLocation.Code, new(Ber.Encode(new UpdateLocationRes { HlrNumber = Numbering.Hlr })))
        .Encode();

    private readonly Template[] updates = [.. Numbering.Vlrs.Select(vlr => Template.UpdateLocation(vlr, superCharged))];
    private readonly Template[] insertionResults = [.. Numbering.Vlrs.Select(Template.InsertionResult)];
    private readonly Template[] cancelResults = [.. Numbering.Vlrs.Select(Template.CancelResult)];
    private readonly byte[] msisdn = Tbcd.Encode($"{Numbering.MsisdnOf(0)}").ToArray();
    private readonly TaskCompletionSource active = new();

    public override Work Work => superCharged ? new(0, 0, CancelsSkipped: 1) : new(Downloads: 1, CancelsSent: 1, 0);

    public Task ActivateAsync()
    {
        Transmit(M3uaMessage.Of(M3uaType.AspUp).Encode(), stream: 0);
        Transmit(M3uaMessage.Of(M3uaType.AspActive).Encode(), stream: 0);
        return active.Task;
    }

    public override void OnMessage(ushort stream, ReadOnlyMemory<byte> message)
    {
        var m3ua = M3uaMessage.Decode(message);
        if (m3ua.Type == M3uaType.AspActiveAck)
        {
            active.SetResult();
        }
        else if (m3ua.Type == M3uaType.Data && !Take(SccpPacket.Decode(ProtocolData.From(m3ua).UserData)))
        {
            Refuse(message.Span);
        }
    }

    protected override void Send(int subscriber, int node) => Transmit(updates[node].For(subscriber));

    private static bool Invokes(in TransactionMessage message, Operation operation)
    {
        var components = message.Components;
        return ComponentCodec.TryTake(ref components, out var component, out _)
            && component is { Kind: ComponentKind.Invoke, InvokeId: 1 }
            && component.Code == operation.Code;
    }

    private bool Take(SccpPacket packet)
    {
        var message = TransactionMessage.Read(packet.Data);
        var (subscriber, theirs) = ((int)(message.Destination?.Value ?? 0), message.Origin?.Value ?? 0);
        var node = packet.Called == FirstVlr ? 0 : 1;
        switch (message.Type)
        {
            case MessageType.End when message.Components.Span.SequenceEqual(Result):
                Complete(subscriber);
                return true;
            case MessageType.Continue when Invokes(message, Operations.InsertSubscriberData):
                Numbering.WriteIndex(msisdn, subscriber);
                Transmit(insertionResults[node].For(subscriber, theirs));
                return message.Components.Span.IndexOf(msisdn) >= 0;
            case MessageType.Begin when Invokes(message, Operations.CancelLocation):
                Transmit(cancelResults[node].For(subscriber, theirs));
                return true;
            default:
                return false;
        }
    }
}
