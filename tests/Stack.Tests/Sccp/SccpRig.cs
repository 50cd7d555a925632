using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Sccp;

/// <summary>The SCCP of an HLR at point code 1, with link "a" to point code 2 and link "b" to point code 3.</summary>
internal sealed class SccpRig : ISccpUser
{
    public static readonly SccpAddress Hlr = SccpAddress.E164("9990001", Subsystem.Hlr);
    public static readonly SccpAddress Vlr = SccpAddress.E164("9990021", Subsystem.Vlr);

    public SccpRig(RouteOptions[]? routes = null, SccpOptions? options = null)
    {
        Layer = new SccpLayer(new PointCode(1), [A, B], routes ?? [], Loop, new LogLines(), options);
        Layer.Attach(Subsystem.Hlr, this);
    }

    public SimulatedEventLoop Loop { get; } = new();

    public Link A { get; } = new("a", new PointCode(2));

    public Link B { get; } = new("b", new PointCode(3));

    public SccpLayer Layer { get; }

    public List<SccpMessage> Delivered { get; } = [];

    public List<(SccpMessage Message, ReturnCause Cause)> Returned { get; } = [];

    public static SccpRig WithDefaultRoute() => new([new RouteOptions { Prefix = "", Link = "a" }]);

    public static byte[] Octets(int count) => [.. Enumerable.Range(0, count).Select(i => (byte)(i % 251))];

    public static SccpPacket Udt(SccpAddress called, SccpAddress? calling = null) =>
        new(SccpMessageType.Udt, called, calling ?? Vlr, Octets(3)) { ReturnOnError = true };

    public void Receive(SccpPacket packet, int origin = 2) => Receive(packet.Encode(), origin);

    public void Receive(byte[] encoded, int origin = 2, int destination = 1) => Loop.Do(() =>
        A.Received!(A, new MtpMessage(new(origin), new(destination), 5, encoded) { Association = 7 }));

    public void Send(SccpAddress called, int length = 3, byte sls = 0, SccpPath? path = null) =>
        Layer.Send(new SccpMessage(called, Hlr, Octets(length)) { Sls = sls, Path = path });

    public void OnMessage(in SccpMessage message) => Delivered.Add(message);

    public void OnReturned(in SccpMessage message, ReturnCause cause) => Returned.Add((message, cause));

    internal sealed class Link(string name, PointCode peer) : IMtpLink
    {
        public string Name => name;

        public PointCode? Peer => peer;

        public Action<IMtpLink, MtpMessage>? Received { get; set; }

        public bool Active { get; set; } = true;

        public bool Full { get; set; }

        public List<MtpMessage> Sent { get; } = [];

        public SccpPacket[] Packets => [.. Sent.Select(message => SccpPacket.Decode(message.Data))];

        public bool CanReach(PointCode destination) => Active;

        public bool TrySend(in MtpMessage message)
        {
            if (!Active || Full)
            {
                return false;
            }

            Sent.Add(message);
            return true;
        }
    }
}
