using System.Net;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// M3UA on one association: hands each message to the procedure that it belongs to, and answers with an Error what
/// none of them accepts. No input closes the association.
/// </summary>
internal sealed class M3uaAssociation : IAssociationUser
{
    /// <summary>How long a connection whose ASP is down may stay silent and keep its place at a listener.</summary>
    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(1);

    private readonly LinkContext link;
    private readonly M3uaChannel channel;
    private readonly LocalAsp? ours;
    private readonly Destinations destinations;
    private readonly List<ITimer> timers = [];
    private readonly TaskCompletionSource closed = new();
    private TimeSpan lastHeard;
    private string? endReason;
    private bool stopping;

    public M3uaAssociation(LinkContext link, IAssociation transport, int number)
    {
        this.link = link;
        Number = number;
        channel = new M3uaChannel(link, transport);
        ours = link.Listens ? null : new LocalAsp(link, channel, NoteState);
        Theirs = new RemoteAsp(link, channel, NoteState);
        destinations = new Destinations(link, channel);
        Transfer = new DataTransfer(link, channel, ours, Theirs, destinations);
        lastHeard = link.Loop.Elapsed;
        timers.Add(link.Loop.Every(Destinations.AuditInterval, Supervise));
        if (link.Options.Heartbeat is { } period)
        {
            timers.Add(link.Loop.Every(period, () => Beat(period)));
        }

        link.Associations.Add(this);
        transport.Start(this);
        ours?.Start();
    }

    public int Number { get; }

    public RemoteAsp Theirs { get; }

    public DataTransfer Transfer { get; }

    public IPEndPoint Remote => channel.Remote;

    /// <summary>The further of the two ASPs, since either side's exchange lets traffic flow.</summary>
    public AspState State { get; private set; }

    public bool HasBeenActive { get; private set; }

    public Task Closed => closed.Task;

    public void Stop()
    {
        stopping = true;
        if (ours is not null)
        {
            ours.Stop();
            return;
        }

        // RFC 4666 4.3.4.2: an acknowledgement that was not asked for takes the peer's ASP down.
        if (State != AspState.Down)
        {
            channel.Send(M3uaType.AspDownAck);
        }

        Close("the node stops");
    }

    public void OnMessage(ushort stream, ReadOnlyMemory<byte> message)
    {
        lastHeard = link.Loop.Elapsed;
        channel.Record(sent: false, stream, message.Span);
        MtpMessage? data;
        try
        {
            data = Dispatch(M3uaMessage.Decode(message));
        }
        catch (M3uaException fault)
        {
            channel.Refuse(message, fault);
            return;
        }

        if (data is { } transferred)
        {
            link.Deliver(transferred with { Association = Number });
        }
    }

    public void OnClosed(string reason)
    {
        End(reason);
        link.Associations.Remove(this);
        closed.SetResult();
    }

    private MtpMessage? Dispatch(M3uaMessage message)
    {
        switch (message.Type)
        {
            case M3uaType.Data:
                return Transfer.Receive(message, State);
            case M3uaType.Heartbeat:
                channel.Send(message with { Type = M3uaType.HeartbeatAck });
                break;
            case M3uaType.HeartbeatAck:
                break;
            case M3uaType.Error:
                var error = (M3uaError)message.Require(M3uaTag.ErrorCode).Number;
                channel.Report("refused", $"the peer reports {error}: compare the two ends' settings for this link");
                ours?.OnError(error);
                break;
            case M3uaType.Notify:
                var status = (NotifyStatus)message.Require(M3uaTag.Status).Number;
                ours?.OnNotify(status);
                break;
            case M3uaType.AspUp or M3uaType.AspDown or M3uaType.AspActive or M3uaType.AspInactive:
            case M3uaType.RegistrationRequest or M3uaType.DeregistrationRequest:
                Answer(message);
                break;
            case var type when !Enum.IsDefined(type):
                var knownClass = Enum.IsDefined(message.Class);
                throw new M3uaException(
                    knownClass ? M3uaError.UnsupportedMessageType : M3uaError.UnsupportedMessageClass,
                    $"M3UA has no message of class {(int)message.Class} and type {(byte)type}");
            case var _ when message.Class == M3uaClass.NetworkManagement && State != AspState.Down:
                Transfer.CheckAppearance(message);
                destinations.Receive(message);
                break;
            default:
                (ours ?? throw M3uaException.Unexpected(message, State)).Receive(message);
                break;
        }

        return null;
    }

    private void Answer(M3uaMessage request)
    {
        // Between IPSPs either side may move the one state that a single exchange has (RFC 4666 5.6.1).
        if (ours is { State: not AspState.Down } && request.Type is M3uaType.AspActive or M3uaType.AspInactive)
        {
            Theirs.ComeUpWithOurs();
        }

        Theirs.Receive(request);
        if (request.Type is M3uaType.AspDown or M3uaType.AspInactive)
        {
            ours?.FallTo(Theirs.State);
        }
    }

    private void Supervise()
    {
        if (State == AspState.Active)
        {
            destinations.Audit(Transfer.Appearance, Transfer.Context);
        }
        else if (link.Listens && State == AspState.Down && link.Loop.Elapsed - lastHeard >= IdleLimit)
        {
            channel.Report("idle", "the connection is closed, as no ASP Up came: the side that connects must send it");
            Close("idle");
        }
    }

    /// <summary>RFC 4666 4.3.4.6: a peer that is silent for twice T(beat) is taken to be gone.</summary>
    private void Beat(TimeSpan period)
    {
        if (link.Loop.Elapsed - lastHeard >= 2 * period)
        {
            Close("the peer does not answer BEAT");
        }
        else
        {
            channel.Send(M3uaType.Heartbeat, M3uaParameter.Of(M3uaTag.HeartbeatData, (uint)link.Loop.Elapsed.Ticks));
        }
    }

    private void Close(string reason)
    {
        End(reason);
        channel.Close();
    }

    private void End(string reason)
    {
        endReason ??= reason;
        timers.ForEach(timer => timer.Dispose());
        ours?.OnClosed();
        Theirs.GoDown();
    }

    private void NoteState()
    {
        var before = State;
        State = endReason is not null ? AspState.Down : ours?.State > Theirs.State ? ours.State : Theirs.State;
        if (before != AspState.Active && State == AspState.Active)
        {
            HasBeenActive = true;
            link.Metrics.CountActive(+1);
            link.Logger.Activated(link.Name, Remote);
        }
        else if (before == AspState.Active && State != AspState.Active)
        {
            link.Metrics.CountActive(-1);
            var orderly = stopping || (link.Listens && endReason is null);
            var reason = stopping ? "the node stops" : endReason ?? "the peer took the ASP out of traffic";
            link.Logger.Deactivated(orderly ? LogLevel.Information : LogLevel.Warning, link.Name, Remote, reason);
        }
    }
}
