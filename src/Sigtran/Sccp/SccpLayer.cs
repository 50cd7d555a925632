using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>
/// Connectionless SCCP for a signalling end point (Q.714). It delivers what comes for its own point code by subsystem
/// number, whatever the title, and relays nothing. Use it on the event loop.
/// </summary>
public sealed class SccpLayer
{
    private const int ItuSlsBits = 0xF;

    private readonly PointCode own;
    private readonly ISccpUser?[] users = new ISccpUser?[256];
    private readonly SubsystemManagement management;
    private readonly SccpRouter router;
    private readonly Segmenter segmenter;
    private readonly Reassembler reassembler;
    private ISccpUser? firstUser;

    /// <exception cref="ArgumentException">A route does not suit the links.</exception>
    public SccpLayer(
        PointCode own,
        IReadOnlyList<IMtpLink> links,
        IReadOnlyList<RouteOptions> routes,
        EventLoop loop,
        ILoggerFactory logs,
        SccpOptions? options = null)
    {
        options ??= new SccpOptions();
        var logger = logs.CreateLogger<SccpLayer>();
        this.own = own;
        BadInput = new BadInputLog(loop, logger, "SCCP");
        management = new SubsystemManagement(own, IsEquipped, loop, new StateLog(loop, logger), BadInput);
        router = new SccpRouter(links, routes, management);
        segmenter = new Segmenter(options.MaxMessageSize);
        reassembler = new Reassembler(loop, options, (first, cause, why) => Refuse(first, cause, "reassembly", why));
        foreach (var link in links)
        {
            link.Received = Receive;
        }
    }

    /// <summary>The messages of which some segments have come.</summary>
    public int OpenReassemblies => reassembler.Count;

    internal BadInputLog BadInput { get; }

    /// <summary>Puts a subsystem in service. The first also gets the messages that name no subsystem.</summary>
    public void Attach(Subsystem subsystem, ISccpUser user)
    {
        users[(int)subsystem] = user;
        firstUser ??= user;
    }

    /// <summary>The most data that goes between two addresses in one UDT.</summary>
    public int UnsegmentedRoom(SccpAddress called, SccpAddress calling) => segmenter.UnsegmentedRoom(called, calling);

    /// <summary>
    /// Sends in protocol class 1 with the return option. A message with a path goes that way while it is open, and
    /// otherwise by the routes.
    /// </summary>
    /// <exception cref="SccpRoutingException">No way is open, or the data is too long even for segments.</exception>
    public void Send(in SccpMessage message)
    {
        var sls = (byte)(message.Sls & ItuSlsBits);
        var path = router.Choose(message with { Sls = sls });
        if (message.Data.Length <= UnsegmentedRoom(message.Called, message.Calling))
        {
            Transfer(Segmenter.Whole(message), path, sls, message.Called);
            return;
        }

        foreach (var segment in segmenter.Split(message))
        {
            Transfer(segment, path, sls, message.Called);
        }
    }

    private void Transfer(byte[] packet, SccpPath path, byte sls, SccpAddress called)
    {
        if (!path.TrySend(own, sls, packet))
        {
            throw new SccpRoutingException(
                ReturnCause.NetworkCongestion,
                $"cannot send to {called}: the queue towards {path} is full");
        }
    }

    private void Receive(IMtpLink link, MtpMessage message)
    {
        var path = new SccpPath(link, message.Origin, message.Association);
        if (message.Destination != own)
        {
            BadInput.Report("misrouted", $"from {path}: it is for point code {message.Destination}, but ours is {own}");
            return;
        }

        SccpPacket packet;
        try
        {
            packet = SccpPacket.Decode(message.Data);
        }
        catch (SccpFormatException error)
        {
            // Q.714 4.3: a message with a syntax error is discarded.
            BadInput.Report("malformed", $"from {path}: {error.Message}");
            return;
        }

        var arrival = new Arrival(packet, WayBack(path, packet.Calling), message.Sls);
        if (packet.IsService)
        {
            Notify(arrival);
        }
        else if (packet.Called.Subsystem == Subsystem.Management)
        {
            Manage(arrival);
        }
        else
        {
            Deliver(arrival);
        }
    }

    /// <summary>
    /// A relay node puts its own point code in the routing label. If the calling address routes on its subsystem
    /// number, the point code in it is the sender's, and the relay would take an answer for itself (Q.714 2.7).
    /// </summary>
    private static SccpPath WayBack(SccpPath arrival, SccpAddress calling) =>
        calling is { RoutesOnSubsystem: true, PointCode: { } sender } && arrival.Link.CanReach(sender)
            ? arrival with { PointCode = sender }
            : arrival;

    private void Deliver(Arrival arrival)
    {
        var packet = arrival.Packet;

        // Q.714 2.3.1: our own reading of the title is a translation, and uses up a hop.
        if (!packet.Called.RoutesOnSubsystem && packet.HopCounter <= 1)
        {
            Refuse(arrival, ReturnCause.HopCounterViolation, "hop-counter", "its hop counter ran out");
            return;
        }

        if (UserAt(packet.Called) is not { } user)
        {
            Refuse(arrival, ReturnCause.UnequippedUser, "unequipped", "this node has no such subsystem");
            return;
        }

        management.Allow(arrival.Path.PointCode, packet.Calling.Subsystem ?? Subsystem.Unknown);
        if ((packet.Segmentation is { } segmentation ? reassembler.Add(arrival, segmentation) : packet) is { } whole)
        {
            user.OnMessage(
                new SccpMessage(whole.Called, whole.Calling, whole.Data) { Path = arrival.Path, Sls = arrival.Sls });
        }
    }

    private void Notify(Arrival arrival)
    {
        var packet = arrival.Packet;
        if (UserAt(packet.Called) is not { } user)
        {
            BadInput.Report("unequipped", $"from {arrival.Path}: a message came back to {packet.Called}, unknown here");
        }
        else if (packet.Segmentation is not { First: false })
        {
            var sent = new SccpMessage(packet.Calling, packet.Called, packet.Data);
            user.OnReturned(sent with { Path = arrival.Path, Sls = arrival.Sls }, packet.ReturnCause);
        }
    }

    private void Manage(Arrival arrival)
    {
        try
        {
            management.Receive(arrival);
        }
        catch (SccpFormatException error)
        {
            BadInput.Report("malformed", $"from {arrival.Path}: {error.Message}");
        }
    }

    private bool IsEquipped(Subsystem subsystem) => users[(int)subsystem] is not null;

    private ISccpUser? UserAt(SccpAddress called) =>
        called.Subsystem is { } number and not Subsystem.Unknown ? users[(int)number] : firstUser;

    /// <summary>The message return procedure (Q.714 4.2).</summary>
    private void Refuse(Arrival arrival, ReturnCause cause, string kind, string reason)
    {
        var (packet, path, sls) = arrival;
        BadInput.Report(kind, $"from {packet.Calling} at {path} to {packet.Called}: {reason}");
        if (!packet.ReturnOnError)
        {
            return;
        }

        try
        {
            path.TrySend(own, sls, packet.Returned(cause).Encode());
        }
        catch (SccpFormatException error)
        {
            // Its parts overlapped, or fitted their pointers only in the sender's order.
            BadInput.Report("malformed", $"from {path}: it cannot be returned: {error.Message}");
        }
    }
}
