using System.Diagnostics.CodeAnalysis;
using System.Net;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>An association of a link, for display.</summary>
public sealed record AssociationStatus(IPEndPoint Remote, AspState State, uint? RoutingContext);

/// <summary>
/// An M3UA link (RFC 4666). One that connects is an ASP towards an STP, or the IPSP that opens the exchange. One that
/// listens answers any number of those. Use it on the event loop.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer holds nothing to release.")]
public sealed class M3uaLink : IMtpLink
{
    private readonly LinkContext link;
    private readonly Func<Transport> createTransport;
    private readonly CancellationTokenSource stop = new();
    private readonly List<M3uaAssociation> candidates = [];
    private IDisposable? listener;
    private int lastNumber;

    /// <exception cref="ArgumentException">The options contradict each other.</exception>
    public M3uaLink(LinkOptions options, PointCode own, EventLoop loop, ILoggerFactory logs, PcapWriter? capture = null)
        : this(options, own, loop, logs, capture, () => Transport.Create(options.TransportOptions, loop, logs))
    {
    }

    internal M3uaLink(
        LinkOptions options,
        PointCode own,
        EventLoop loop,
        ILoggerFactory logs,
        PcapWriter? capture,
        Func<Transport> createTransport)
    {
        if (options.Faults().FirstOrDefault() is ({ } key, var message))
        {
            throw new ArgumentException($"link \"{options.Name}\"{key}: {message}", nameof(options));
        }

        this.createTransport = createTransport;
        link = new LinkContext(options, own, loop, logs.CreateLogger<M3uaLink>(), capture)
        {
            Deliver = received => Received?.Invoke(this, received),
        };
    }

    public string Name => link.Name;

    public PointCode? Peer => link.Options.PointCode;

    public Action<IMtpLink, MtpMessage>? Received { get; set; }

    /// <summary>Sees each message that the link sends or receives, while it is set.</summary>
    public MessageTap? Tap
    {
        get => link.Tap;
        set => link.Tap = value;
    }

    /// <summary>The transport in use once the link has started, such as "kernel SCTP".</summary>
    public string? TransportDescription { get; private set; }

    /// <summary>The state of its most advanced association.</summary>
    public AspState State => link.Associations.Select(each => each.State).DefaultIfEmpty(AspState.Down).Max();

    public bool IsActive => State == AspState.Active;

    public IReadOnlyList<AssociationStatus> Associations =>
        [.. link.Associations.Select(each => new AssociationStatus(each.Remote, each.State, each.Transfer.Context))];

    internal BadInputLog BadInput => link.BadInput;

    /// <summary>Begins to listen, or to connect in the background for as long as it takes.</summary>
    /// <exception cref="TransportException">The transport is not to be had, or the address cannot be bound.</exception>
    public void Start()
    {
        var transport = createTransport();
        TransportDescription = transport.Description;
        link.Metrics.CountActive(0);
        if (link.Options.Listen is { } address)
        {
            listener = transport.Listen(address, accepted => Adopt(accepted));
            link.Logger.Listening(Name, address, transport.Description);
        }
        else
        {
            link.Logger.Connecting(Name, link.Options.Connect!, transport.Description);
            link.Loop.Spawn(() => Connector.RunAsync(link, transport, Adopt, stop.Token));
        }
    }

    /// <summary>Takes the ASPs down in order and closes. A stopped link cannot be started again.</summary>
    public Task StopAsync()
    {
        stop.Cancel();
        listener?.Dispose();
        listener = null;
        M3uaAssociation[] open = [.. link.Associations];
        foreach (var association in open)
        {
            association.Stop();
        }

        return Task.WhenAll(open.Select(association => association.Closed));
    }

    public bool CanReach(PointCode destination) => FindCandidates(destination, 0);

    public bool TrySend(in MtpMessage message)
    {
        if (!FindCandidates(message.Destination, message.Association))
        {
            return false;
        }

        // Of two strangers with one point code, the older is likely to be what a restart left behind.
        var newest = candidates[^1];
        if (newest.Theirs.Mode == TrafficMode.Broadcast)
        {
            return Broadcast(message);
        }

        var shares = newest.Theirs.Mode == TrafficMode.LoadShare || newest.Theirs.Server is not null;
        return (shares ? candidates[message.Sls % candidates.Count] : newest).Transfer.TrySend(message);
    }

    private bool Broadcast(in MtpMessage message)
    {
        var sent = false;
        foreach (var association in candidates)
        {
            sent |= association.Transfer.TrySend(message);
        }

        return sent;
    }

    /// <summary>Leaves in the list the association that asked, or else the active ones with the best grounds.</summary>
    private bool FindCandidates(PointCode destination, int asker)
    {
        candidates.Clear();
        var best = Reach.Possible;
        foreach (var association in link.Associations)
        {
            var reach = association.State == AspState.Active ? association.Transfer.ReachOf(destination) : Reach.None;
            if (reach < best)
            {
                continue;
            }

            if (reach > best || association.Number == asker)
            {
                candidates.Clear();
                best = reach;
            }

            candidates.Add(association);
            if (association.Number == asker)
            {
                break;
            }
        }

        return candidates.Count > 0;
    }

    private M3uaAssociation Adopt(IAssociation transport)
    {
        var association = new M3uaAssociation(link, transport, ++lastNumber);
        if (stop.IsCancellationRequested)
        {
            association.Stop();
        }

        return association;
    }
}
