using System.Net;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>A started link at point code 1, in virtual time, whose peers the test plays.</summary>
internal sealed class LinkRig : Transport
{
    public static readonly LinkOptions Listening = new() { Name = "core", Listen = Address };
    public static readonly LinkOptions Connecting = new() { Name = "core", Connect = Address };

    private Action<IAssociation>? accept;

    public LinkRig(LinkOptions options, PcapWriter? capture = null, bool refusing = false)
    {
        Refusing = refusing;
        Link = new M3uaLink(options, new PointCode(1), Loop, Log, capture, () => this);
        Link.Received = (_, message) => Delivered.Add(message);
        Loop.Do(Link.Start);
    }

    public override string Description => "a script";

    public SimulatedEventLoop Loop { get; } = new();

    public LogLines Log { get; } = [];

    public M3uaLink Link { get; }

    public List<MtpMessage> Delivered { get; } = [];

    /// <summary>The other end of the newest association.</summary>
    public ScriptedPeer Peer { get; private set; } = null!;

    public bool Refusing { get; set; }

    /// <summary>When the link tried to connect, in milliseconds.</summary>
    public List<double> Attempts { get; } = [];

    private static TransportAddress Address => new([IPAddress.Loopback], 2905);

    /// <summary>A link with one association whose ASP is in a state, and nothing left unread.</summary>
    public static LinkRig In(AspState state, LinkOptions options)
    {
        var rig = new LinkRig(options);
        var listens = options.Listen is not null;
        var peer = listens ? rig.Accept() : rig.Peer;
        M3uaType[] steps = listens ? [M3uaType.AspUp, M3uaType.AspActive] : [M3uaType.AspUpAck, M3uaType.AspActiveAck];
        Array.ForEach(steps[..(int)state], step => peer.Say(step));
        peer.Take();
        return rig;
    }

    public ScriptedPeer Accept()
    {
        Loop.Do(() => accept!(Peer = new ScriptedPeer(Loop)));
        return Peer;
    }

    public ScriptedPeer AcceptActive(params M3uaParameter?[] parameters)
    {
        Accept().Say(M3uaType.AspUp);
        Peer.Say(M3uaType.AspActive, parameters);
        return Peer;
    }

    public bool Send(int destination, byte sls = 0, int association = 0) =>
        Link.TrySend(new MtpMessage(new(1), new(destination), sls, Messages.Udt) { Association = association });

    public Task Stop()
    {
        Task stopped = null!;
        Loop.Do(() => stopped = Link.StopAsync());
        return stopped;
    }

    public override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted)
    {
        accept = accepted;
        return Stream.Null;
    }

    public override Task<IAssociation> ConnectAsync(TransportAddress address, CancellationToken cancellation)
    {
        Attempts.Add(Loop.Elapsed.TotalMilliseconds);
        return Refusing
            ? Task.FromException<IAssociation>(new TransportException("connection refused"))
            : Task.FromResult<IAssociation>(Peer = new ScriptedPeer(Loop));
    }
}
