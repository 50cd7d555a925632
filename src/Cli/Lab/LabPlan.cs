namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's nodes and the links between them.</summary>
internal sealed class LabPlan
{
    public const string GuestLink = "guest";
    public const int GuestPointCode = 100;

    private const string HomeTitle = "99901";

    /// <param name="imsiPrefixes">The networks whose subscribers the HLR holds.</param>
    public LabPlan(string transport, IEnumerable<string> imsiPrefixes)
    {
        Hlr = new LabNode("HLR", "hlr", "9990001", 1).Set("data: hlr-data");
        VlrA = new LabNode("VLR-A", "vlr", "9990021", 21) { Area = "001-01-1" };
        VlrB = new LabNode("VLR-B", "vlr", "9990022", 22) { Area = "001-01-2" };
        Nodes = [VlrA, Hlr, VlrB];

        var homeNetworks = string.Join(", ", imsiPrefixes.Select(imsi => $"{{ imsi: \"{imsi}\", title: \"{HomeTitle}\" }}"));
        foreach (var (vlr, neighbour) in new[] { (VlrA, VlrB), (VlrB, VlrA) })
        {
            vlr.Set($"home_networks: [{homeNetworks}]")
                .Set($"areas: [\"{vlr.Area}\"]")
                .Set($"neighbours: [{{ areas: [\"{neighbour.Area}\"], number: \"{neighbour.Number}\" }}]");
            vlr.ConnectTo(Hlr, transport);
            vlr.Route(HomeTitle, Hlr);
        }

        VlrB.ConnectTo(VlrA, transport);
        Hlr.AcceptGuest(transport);
    }

    public LabNode Hlr { get; }

    public LabNode VlrA { get; }

    public LabNode VlrB { get; }

    /// <summary>In the order of the ladder's columns.</summary>
    public IReadOnlyList<LabNode> Nodes { get; }

    public string NameOf(Party party) => Nodes.First(node => node.PointCode == party.PointCode.Value).Name;
}
