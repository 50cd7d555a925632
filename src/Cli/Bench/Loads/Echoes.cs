using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>The messages of <see cref="MapUpdates"/>, for a server that only sends them back.</summary>
internal sealed class Echoes(EventLoop loop, int subscribers, IAssociation association)
    : AssociationLoad(loop, subscribers, association)
{
    private readonly Template request = Template.UpdateLocation(Numbering.Vlrs[0], superCharged: true);

    public override Work Work => default;

    public override void OnMessage(ushort stream, ReadOnlyMemory<byte> message)
    {
        var subscriber = request.SubscriberIn(message.Span);
        if (message.Span.SequenceEqual(request.For(subscriber)))
        {
            Complete(subscriber);
        }
        else
        {
            Refuse(message.Span);
        }
    }

    protected override void Send(int subscriber, int node) => Transmit(request.For(subscriber));
}
