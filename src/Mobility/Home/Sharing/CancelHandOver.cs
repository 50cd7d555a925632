using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>Gets the cancel that follows a move to a front end that has a way to the previous node.</summary>
internal sealed class CancelHandOver
{
    private readonly FrontEnds frontEnds;
    private readonly NodeChannels channels;

    /// <param name="take">Sends a cancel that was passed on. It is also told whether all the others got it.</param>
    public CancelHandOver(FrontEnds frontEnds, NodeChannels channels, Action<ServingNode, Cancellation, bool> take)
    {
        (this.frontEnds, this.channels) = (frontEnds, channels);
        frontEnds.On(Notice.Cancel, notice =>
        {
            var (isForAll, node) = (notice.Number() == 1, HomeRecordFormat.ReadNode(notice));
            if ((isForAll || node.Via == frontEnds.Name) && MayReach(node))
            {
                take(node, Read(notice), isForAll);
            }
        });
    }

    /// <summary>Passes it on if the node registered through another front end, or is a client of another.</summary>
    public bool TryPassToOwner(ServingNode node, Cancellation cancellation) => frontEnds.IsAnothers(node)
        ? Tell(isForAll: false, node, cancellation)
        : !MayReach(node) && TryPassToAll(node, cancellation);

    public bool TryPassToAll(ServingNode node, Cancellation cancellation) =>
        frontEnds.HasOthers && Tell(isForAll: true, node, cancellation);

    private static Cancellation Read(PageReader notice) =>
        new(notice.Imsi(), (CancellationType)notice.Number(), HomeRecordFormat.ReadNode(notice))
        {
            MtrfAuthorised = notice.Number() is not 0 and var authorised ? authorised == 2 : null,
            NewLmsi = notice.Octets() is { IsEmpty: false } lmsi ? lmsi : default(Octets?),
        };

    private bool MayReach(ServingNode node) => channels.To(node)?.MayReach(node) == true;

    private bool Tell(bool isForAll, ServingNode node, Cancellation cancellation)
    {
        frontEnds.Tell(Notice.Cancel, notice =>
        {
            notice.Number(isForAll ? 1 : 0);
            HomeRecordFormat.WriteNode(notice, node);
            notice.Imsi(cancellation.Imsi);
            notice.Number((int)cancellation.Type);
            HomeRecordFormat.WriteNode(notice, cancellation.NewNode!);
            notice.Number(cancellation.MtrfAuthorised switch { null => 0, false => 1, true => 2 });
            notice.Octets((cancellation.NewLmsi ?? []).Span);
        });
        return true;
    }
}
