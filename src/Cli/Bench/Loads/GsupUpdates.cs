using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>Location updates, each with its Insert Data and, where the server sends one, its cancel.</summary>
internal sealed class GsupUpdates(EventLoop loop, int subscribers) : GsupLoad(loop, subscribers)
{
    private readonly byte[] update = Encode(GsupMessageType.UpdateLocationRequest);
    private readonly byte[] insertionResult = Encode(GsupMessageType.InsertDataResult);
    private readonly byte[] cancelResult = Encode(GsupMessageType.LocationCancelResult);
    private readonly byte[] msisdn = Tbcd.Encode($"{Numbering.MsisdnOf(0)}").ToArray();
    private readonly HashSet<int> downloaded = [];

    public override Work Work => new(Downloads: 1, CancelsSent: 1, 0);

    protected override void Send(int subscriber, int node) => Transmit(update, subscriber, node);

    protected override bool Take(int subscriber, int node, ReadOnlyMemory<byte> message)
    {
        switch ((GsupMessageType)message.Span[0])
        {
            case GsupMessageType.InsertDataRequest:
                Numbering.WriteIndex(msisdn, subscriber);
                Transmit(insertionResult, subscriber, node);
                return message.Span.IndexOf(msisdn) >= 0 && downloaded.Add(subscriber);
            case GsupMessageType.UpdateLocationResult when downloaded.Remove(subscriber):
                Complete(subscriber);
                return true;
            case GsupMessageType.LocationCancelRequest:
                Transmit(cancelResult, subscriber, node);
                return true;
            default:
                return false;
        }
    }
}
