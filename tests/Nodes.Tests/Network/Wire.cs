using System.Net;
using SuperChargerMap.Cli.Ladders;
using SuperChargerMap.Gtp;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Simulation;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>What has crossed a simulated network, as a ladder would show it.</summary>
internal sealed class Wire
{
    private const int M3uaPort = 2905;

    private readonly List<(DateTimeOffset Time, MtpMessage Message)> carried = [];
    private readonly List<CapturedMessage> datagrams = [];
    private readonly LadderReader reader = new();
    private readonly Func<PointCode, string> nameOf;
    private int taken;
    private int datagramsTaken;

    public Wire(EventLoop loop, SimulatedNetwork network, SimulatedDatagramNetwork gtp, Func<PointCode, string> nameOf)
    {
        this.nameOf = nameOf;
        network.Carried += message => carried.Add((loop.Time.GetUtcNow(), message));
        gtp.Carried += (from, to, bytes) =>
            datagrams.Add(new CapturedMessage(0, loop.Time.GetUtcNow(), from, to, CapturedProtocol.Udp, 0, bytes));
    }

    /// <summary>The GTP messages since the last look.</summary>
    public IReadOnlyList<GtpStep> TakeGtp()
    {
        var fresh = datagrams[datagramsTaken..];
        datagramsTaken = datagrams.Count;
        return [.. fresh.Select(GtpStep.Of).OfType<GtpStep>()];
    }

    /// <summary>The messages since the last look.</summary>
    public IReadOnlyList<LadderStep> TakeSteps()
    {
        var fresh = carried[taken..];
        taken = carried.Count;
        return [.. reader.Steps(fresh.Select(Captured))];
    }

    /// <summary>
    /// The operations since the last look, each like "vlr1>hlr updateLocation (sendSubscriberData)". A message without
    /// one shows only if it is an abort. GTP messages are among them, by their names.
    /// </summary>
    public IReadOnlyList<string> Take()
    {
        var gtp = TakeGtp().Select(step =>
            (step.Time, Line: $"{NameOf(step.From)}>{NameOf(step.To)} {TextOf(step.Name, step.Note)}"));
        var map = TakeSteps().SelectMany(step => step.Components
            .Select(component => TextOf(component.Name, component.Note))
            .Concat(step.Kind == TcapKind.Abort ? ["abort"] : [])
            .Select(text => (step.Time, Line: $"{nameOf(step.From.PointCode)}>{nameOf(step.To.PointCode)} {text}")));
        return [.. gtp.Concat(map).OrderBy(entry => entry.Time).Select(entry => entry.Line)];
    }

    /// <summary>Writes everything that has crossed, for tshark.</summary>
    public string WriteCapture(string path)
    {
        using var capture = new PcapWriter(path);
        foreach (var message in datagrams.Concat(carried.Select(Captured)).OrderBy(message => message.Time))
        {
            if (message.Protocol == CapturedProtocol.Udp)
            {
                capture.WriteUdp(message.Time, message.From, message.To, message.Payload.Span);
            }
            else
            {
                capture.Write(message.Time, message.From, message.To, message.Stream, message.Payload.Span);
            }
        }

        return path;
    }

    private static string TextOf(string name, string? note) => note is null ? name : $"{name} ({note})";

    private static CapturedMessage Captured((DateTimeOffset Time, MtpMessage Message) carried)
    {
        var (time, message) = carried;
        var data = new ProtocolData(message.Origin, message.Destination, message.Data) { Sls = message.Sls };
        var m3ua = M3uaMessage.Of(M3uaType.Data, data.ToParameter()).Encode();
        return new CapturedMessage(
            0, time, At(message.Origin), At(message.Destination), CapturedProtocol.M3ua, 1, m3ua);
    }

    private static IPEndPoint At(PointCode node) => new(new IPAddress([127, 0, 0, (byte)node.Value]), M3uaPort);

    private string NameOf(IPEndPoint node) => nameOf(new PointCode(node.Address.GetAddressBytes()[^1]));
}
