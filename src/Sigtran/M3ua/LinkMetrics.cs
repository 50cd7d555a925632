using System.Diagnostics.Metrics;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The metrics of one link.</summary>
internal sealed class LinkMetrics(string name)
{
    private static readonly Meter Meter = new("SuperChargerMap.M3ua");
    private static readonly UpDownCounter<long> Active = Meter.CreateUpDownCounter<long>(
        "scmap.m3ua.active_associations", description: "Associations that carry traffic; 0 while the link is down");
    private static readonly Counter<long> Messages =
        Meter.CreateCounter<long>("scmap.m3ua.messages", description: "M3UA messages, by link, direction and kind");
    private static readonly Counter<long> Bytes =
        Meter.CreateCounter<long>("scmap.m3ua.bytes", description: "The octets of those messages");
    private static readonly Counter<long> Congestion = Meter.CreateCounter<long>(
        "scmap.m3ua.congestion", description: "Messages that found the send queue full, and SCON messages received");

    private readonly KeyValuePair<string, object?> link = new("link", name);

    public void CountActive(int change) => Active.Add(change, link);

    public void CountCongestion(string where) => Congestion.Add(1, link, new("where", where));

    public void CountMessage(bool sent, bool data, int length)
    {
        KeyValuePair<string, object?> direction = new("direction", sent ? "sent" : "received");
        KeyValuePair<string, object?> kind = new("kind", data ? "data" : "management");
        Messages.Add(1, link, direction, kind);
        Bytes.Add(length, link, direction, kind);
    }
}
