using System.Net;
using System.Text;

namespace SuperChargerMap.Cli.Lab;

/// <summary>One node of the lab as it is planned: its names, its links, and the rest of its configuration.</summary>
internal sealed class LabNode(string name, string role, string number, int pointCode)
{
    private readonly List<string> links = [];
    private readonly List<string> routes = [];
    private readonly List<string> settings = [];

    /// <summary>Its column in the ladder, such as "VLR-A".</summary>
    public string Name => name;

    /// <summary>The scmap command that runs it.</summary>
    public string Role => role;

    public string Number => number;

    public int PointCode => pointCode;

    public string FileName => name.ToLowerInvariant();

    public int AdminPort { get; } = FreePorts.Take();

    public Uri Admin => new($"http://127.0.0.1:{AdminPort}");

    /// <summary>The area that a VLR or an SGSN serves.</summary>
    public string? Area { get; init; }

    /// <summary>Where an SGSN speaks GTP.</summary>
    public IPEndPoint? Gtp { get; init; }

    /// <summary>Where a node from outside the lab can connect, if anywhere.</summary>
    public int? GuestPort { get; private set; }

    public LabNode Set(string line)
    {
        settings.Add(line);
        return this;
    }

    /// <summary>Gives the two nodes a link, on which the server listens, and routes to each other's number.</summary>
    public void ConnectTo(LabNode server, string transport)
    {
        var port = FreePorts.Take();
        server.AddLink(this, transport, $"listen: \"127.0.0.1:{port}\"");
        AddLink(server, transport, $"connect: \"127.0.0.1:{port}\"");
    }

    /// <summary>Listens for the user's own node, which gets point code 100 and every title not of the lab.</summary>
    public void AcceptGuest(string transport)
    {
        GuestPort = FreePorts.Take();
        links.Add(
            $"{{ name: {LabPlan.GuestLink}, transport: {transport}, listen: \"127.0.0.1:{GuestPort}\", "
            + $"point_code: {LabPlan.GuestPointCode} }}");
        routes.Add($"{{ prefix: \"\", link: {LabPlan.GuestLink} }}");
    }

    public void Route(string prefix, LabNode peer) => routes.Add($"{{ prefix: \"{prefix}\", link: {peer.FileName} }}");

    public string Configuration(bool superCharger)
    {
        string[] lines =
        [
            $"number: \"{number}\"",
            $"point_code: {pointCode}",
            $"admin: 127.0.0.1:{AdminPort}",
            $"super_charger: {(superCharger ? "true" : "false")}",
            $"capture: {FileName}.pcap",
            .. settings,
            "links:",
            .. links.Select(link => $"  - {link}"),
            "routes:",
            .. routes.Select(route => $"  - {route}"),
        ];
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    private void AddLink(LabNode peer, string transport, string end)
    {
        links.Add($"{{ name: {peer.FileName}, transport: {transport}, {end}, point_code: {peer.PointCode} }}");
        Route(peer.Number, peer);
    }
}
