using System.Net;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's nodes and the links between them.</summary>
internal sealed class LabPlan
{
    public const string GuestLink = "guest";
    public const string GgsnName = "GGSN";
    public const int GuestPointCode = 100;

    /// <summary>The column, the number and the capture of whatever connects to the guest links.</summary>
    public const string Peers = "Peers";
    public const string PeerNumber = "9990090";
    public const string PeerCapture = "peers.pcap";

    private const string HomeTitle = "99901";
    private const string RoamingTitle = "99902";
    private const string ImMscNumber = "9990051";

    private readonly string transport;

    public LabPlan(string transport, Population population)
    {
        (this.transport, Population) = (transport, population);
        Hlr = new LabNode("HLR", "hlr", "9990001", 1).Set("data: hlr-data");
        VlrA = new LabNode("VLR-A", "vlr", "9990021", 21) { Area = "001-01-1" };
        VlrB = new LabNode("VLR-B", "vlr", "9990022", 22) { Area = "001-01-2" };
        SgsnA = new LabNode("SGSN-A", "sgsn", "9990031", 31) { Area = "001-01-1-1", Gtp = FreePorts.TakeForGtp(31) };
        SgsnB = new LabNode("SGSN-B", "sgsn", "9990032", 32) { Area = "001-01-2-1", Gtp = FreePorts.TakeForGtp(32) };
        Glr = new LabNode("GLR", "glr", "9990050", 50);
        Nodes = [VlrA, SgsnA, Hlr, Glr, VlrB, SgsnB];

        var homeNetworks = string.Join(
            ", ", population.ImsiPrefixes.Select(imsi => $"{{ imsi: \"{imsi}\", title: \"{HomeTitle}\" }}"));
        var roamers = $"{{ imsi: \"{population.GlrNetwork}\", title: \"{RoamingTitle}\" }}";
        foreach (var (node, neighbour) in new[] { (VlrA, VlrB), (VlrB, VlrA), (SgsnA, SgsnB), (SgsnB, SgsnA) })
        {
            var address = neighbour.Gtp is { } gtp ? $"gtp: \"{gtp}\"" : $"number: \"{neighbour.Number}\"";
            node.Set($"home_networks: [{homeNetworks}{(node.Gtp is null ? $", {roamers}" : "")}]")
                .Set($"areas: [\"{node.Area}\"]")
                .Set($"neighbours: [{{ areas: [\"{neighbour.Area}\"], {address} }}]");
            node.ConnectTo(Hlr, transport);
            node.Route(HomeTitle, Hlr);
        }

        foreach (var sgsn in new[] { SgsnA, SgsnB })
        {
            // A node can be slow to answer its first message, which would then be sent twice.
            sgsn.Set($"gtp: {sgsn.Gtp}").Set("gtp_timeout: 10s").Set($"ggsns: [{{ apn: \"*\", gtp: \"{Ggsn}\" }}]");
        }

        VlrB.ConnectTo(VlrA, transport);
        Glr.Set($"home_networks: [{roamers}]").Set($"im_msc_number: \"{ImMscNumber}\"").Set("data: glr-data");
        Glr.ConnectTo(Hlr, transport);
        Glr.Route(RoamingTitle, Hlr);
        foreach (var vlr in new[] { VlrA, VlrB })
        {
            vlr.ConnectTo(Glr, transport);
            vlr.Route(RoamingTitle, Glr);
        }

        foreach (var node in Nodes)
        {
            node.AcceptGuest(transport);
            if (node.Area is not null && population.AllHaveKeys)
            {
                node.Set("authenticate: true");
            }
        }
    }

    public Population Population { get; }

    public LabNode Hlr { get; }

    public LabNode VlrA { get; }

    public LabNode VlrB { get; }

    public LabNode SgsnA { get; }

    public LabNode SgsnB { get; }

    public LabNode Glr { get; }

    public IPEndPoint Ggsn { get; } = FreePorts.TakeForGtp(39);

    /// <summary>In the order of the ladder's columns.</summary>
    public IReadOnlyList<LabNode> Nodes { get; }

    public string NameOf(IPEndPoint gsn) => Nodes.FirstOrDefault(node => gsn.Equals(node.Gtp))?.Name ?? GgsnName;

    public string NameOf(Party party) =>
        Nodes.FirstOrDefault(node => node.PointCode == party.PointCode.Value)?.Name ?? Peers;

    /// <summary>A configuration for <c>scmap call</c> and its kin, with a link to each node.</summary>
    public string PeerConfiguration()
    {
        string[] lines =
        [
            $"number: \"{PeerNumber}\"",
            $"point_code: {GuestPointCode}",
            "links:",
            .. Nodes.Select(node => $"  - {{ name: {node.FileName}, transport: {transport}, "
                + $"connect: \"127.0.0.1:{node.GuestPort}\", point_code: {node.PointCode} }}"),
            "routes:",
            .. Nodes.Select(node => $"  - {{ prefix: \"{(node == Hlr ? "" : node.Number)}\", link: {node.FileName} }}"),
            $"  - {{ prefix: \"{ImMscNumber}\", link: {Glr.FileName} }}",
        ];
        return string.Join('\n', lines) + '\n';
    }
}
