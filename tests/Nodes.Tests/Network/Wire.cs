using System.Net;
using SuperChargerMap.Cli.Decode;
using SuperChargerMap.Cli.Ladders;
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
    private readonly LadderReader reader = new();
    private readonly Func<PointCode, string> nameOf;
    private int taken;

    public Wire(EventLoop loop, SimulatedNetwork network, Func<PointCode, string> nameOf)
    {
        this.nameOf = nameOf;
        network.Carried += message => carried.Add((loop.Time.GetUtcNow(), message));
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
    /// one shows only if it is an abort.
    /// </summary>
    public IReadOnlyList<string> Take() => [.. TakeSteps().SelectMany(step =>
        step.Components.Select(component => component.Note is null ? component.Name : $"{component.Name} ({component.Note})")
            .Concat(step.Kind == TcapKind.Abort ? ["abort"] : [])
            .Select(text => $"{nameOf(step.From.PointCode)}>{nameOf(step.To.PointCode)} {text}"))];

    /// <summary>Writes everything that has crossed, for tshark.</summary>
    public string WriteCapture(string path)
    {
        using var capture = new PcapWriter(path);
        foreach (var message in carried.Select(Captured))
        {
            capture.Write(message.Time, message.From, message.To, message.Stream, message.Payload.Span);
        }

        return path;
    }

    private static CapturedMessage Captured((DateTimeOffset Time, MtpMessage Message) carried)
    {
        var (time, message) = carried;
        var data = new ProtocolData(message.Origin, message.Destination, message.Data) { Sls = message.Sls };
        var m3ua = M3uaMessage.Of(M3uaType.Data, data.ToParameter()).Encode();
        return new CapturedMessage(0, time, At(message.Origin), At(message.Destination), CapturedProtocol.M3ua, 1, m3ua);
    }

    private static IPEndPoint At(PointCode node) => new(new IPAddress([127, 0, 0, (byte)node.Value]), M3uaPort);
}
