using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>A load on one association of the product's own transports.</summary>
internal abstract class AssociationLoad : Load, IAssociationUser
{
    private readonly IAssociation association;

    protected AssociationLoad(EventLoop loop, int subscribers, IAssociation association)
        : base(loop, subscribers)
    {
        this.association = association;
        association.Start(this);
    }

    public abstract void OnMessage(ushort stream, ReadOnlyMemory<byte> message);

    public void OnClosed(string reason) => Fail(reason);

    public override void Dispose() => association.Close();

    protected void Transmit(ReadOnlySpan<byte> message, ushort stream = 1)
    {
        if (!association.TrySend(stream, message))
        {
            Fail("the association takes no more messages");
        }
    }
}
