using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>
/// Asks a front end that has a way to the previous node to send the cancel that follows a move. The one that took the
/// update stays responsible until it hears that this was done.
/// </summary>
internal sealed class CancelHandOver
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Dictionary<long, TaskCompletionSource<bool>> asked = [];
    private readonly FrontEnds frontEnds;
    private readonly EventLoop loop;
    private long lastTicket;

    /// <param name="trySend">Sends a cancel for another front end, and says whether that settled it.</param>
    public CancelHandOver(FrontEnds frontEnds, EventLoop loop, Func<ServingNode, Cancellation, Task<bool>> trySend)
    {
        // Tickets begin at a random number, so that no other front end's answer is taken for ours.
        (this.frontEnds, this.loop, lastTicket) = (frontEnds, loop, frontEnds.Id);
        frontEnds.On(Notice.Cancelled, notice => Finish((long)notice.Fixed(), isDone: true));
        frontEnds.On(Notice.Cancel, notice =>
        {
            var (ticket, isForAll, node) = (notice.Fixed(), notice.Number() == 1, HomeRecordFormat.ReadNode(notice));
            var cancellation = Read(notice);
            loop.Spawn(async () =>
            {
                if ((isForAll || node.Via == frontEnds.Name) && await trySend(node, cancellation))
                {
                    frontEnds.Tell(Notice.Cancelled, answer => answer.Fixed(ticket));
                }
            });
        });
    }

    public bool HasOwner(ServingNode node) => frontEnds.IsAnothers(node);

    /// <summary>Asks the front end through which the node registered.</summary>
    public Task<bool> AskOwnerAsync(ServingNode node, Cancellation cancellation) =>
        AskAsync(isForAll: false, node, cancellation);

    public async Task<bool> AskAllAsync(ServingNode node, Cancellation cancellation) =>
        frontEnds.HasOthers && await AskAsync(isForAll: true, node, cancellation);

    private static Cancellation Read(PageReader notice) =>
        new(notice.Imsi(), (CancellationType)notice.Number(), HomeRecordFormat.ReadNode(notice))
        {
            MtrfAuthorised = notice.Number() is not 0 and var authorised ? authorised == 2 : null,
            NewLmsi = notice.Octets() is { IsEmpty: false } lmsi ? lmsi : default(Octets?),
        };

    private async Task<bool> AskAsync(bool isForAll, ServingNode node, Cancellation cancellation)
    {
        var ticket = unchecked(++lastTicket);
        var answer = asked[ticket] = new TaskCompletionSource<bool>();
        frontEnds.Tell(Notice.Cancel, notice =>
        {
            notice.Fixed((ulong)ticket);
            notice.Number(isForAll ? 1 : 0);
            HomeRecordFormat.WriteNode(notice, node);
            notice.Imsi(cancellation.Imsi);
            notice.Number((int)cancellation.Type);
            HomeRecordFormat.WriteNode(notice, cancellation.NewNode!);
            notice.Number(cancellation.MtrfAuthorised switch { null => 0, false => 1, true => 2 });
            notice.Octets((cancellation.NewLmsi ?? []).Span);
        });
        using var timeout = loop.After(Patience, () => Finish(ticket, isDone: false));
        return await answer.Task;
    }

    private void Finish(long ticket, bool isDone)
    {
        if (asked.Remove(ticket, out var answer))
        {
            answer.SetResult(isDone);
        }
    }
}
