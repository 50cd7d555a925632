using NUnit.Framework.Interfaces;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Interop;

/// <summary>Where the nodes run. osmo-stp is always inside the guest.</summary>
public enum Placement
{
    /// <summary>On the guest's kernel SCTP, with the addresses of the example.</summary>
    Inside,

    /// <summary>The HLR and VLR A over IP on both paths, and VLR B over UDP on the first.</summary>
    Outside,
}

/// <summary>The example in <c>deploy/osmo-stp</c>, running.</summary>
internal sealed class StpNetwork
{
    private const string Loopback = "127.0.0.1";

    /// <summary>The guest can stand still for longer than the usual timers allow.</summary>
    private static readonly (string Old, string New)[] WithPatience =
    [
        ("{ name: stp,", "{ name: stp, ack_timeout: 30s, sctp: { retransmissions: 100 },"),
        ("\nlinks:", "\nmap: { short_timer: 2m, medium_timer: 2m, idle_timeout: 2m }\nlinks:"),
    ];

    private static readonly (string Old, string New)[] AcrossThePaths =
    [
        ($"local-ip {Loopback}", "local-ip 10.99.0.2\n  local-ip 10.99.1.2"),
        ($"remote-ip {Loopback}", "remote-ip 10.99.0.1\n  remote-ip 10.99.1.1"),
        ($"{Loopback}:2905\", local: \"{Loopback}", "10.99.0.2,10.99.1.2:2905\", local: \"10.99.0.1,10.99.1.1"),
        ($"{Loopback}:2905\", register", "10.99.0.2:2905\", transport: sctp-udp, remote_udp_port: 9899, register"),
    ];

    private readonly Guest guest;
    private readonly string folder;
    private Job? stp;

    public StpNetwork(Guest guest, Placement placement)
    {
        this.guest = guest;
        folder = Directory.CreateDirectory(guest.Folder[TestContext.CurrentContext.Test.ID]).FullName;
        var changes = placement == Placement.Outside ? [.. WithPatience, .. AcrossThePaths] : WithPatience;
        foreach (var file in (string[])["osmo-stp.cfg", "hlr.yaml", "vlr-a.yaml", "vlr-b.yaml"])
        {
            var text = changes.Aggregate(
                File.ReadAllText(Path.Combine(Checkout.Root, "deploy", "osmo-stp", file)),
                (before, change) => before.Replace(change.Old, change.New, StringComparison.Ordinal));
            File.WriteAllText(Path.Combine(folder, file), text);
        }

        var side = placement == Placement.Outside ? guest.Outside : guest.Inside;
        Hlr = new GuestNode(side, "hlr", Path.Combine(folder, "hlr.yaml"), 8080);
        VlrA = new GuestNode(side, "vlr", Path.Combine(folder, "vlr-a.yaml"), 8081);
        VlrB = new GuestNode(side, "vlr", Path.Combine(folder, "vlr-b.yaml"), 8082);
    }

    public GuestNode Hlr { get; }

    public GuestNode VlrA { get; }

    public GuestNode VlrB { get; }

    public GuestNode[] Nodes => [Hlr, VlrA, VlrB];

    public async Task StartAsync()
    {
        StartStp();
        foreach (var node in Nodes)
        {
            node.Start();
            await node.LogsAsync("Link stp is active");
        }

        await WaitForLinksAsync("active");
    }

    public void StartStp() => stp = guest.Inside.Start($"exec osmo-stp -c '{folder}/osmo-stp.cfg'");

    public Task KillStpAsync()
    {
        stp!.Signal("KILL");
        return stp.EndsAsync();
    }

    public Task WaitForLinksAsync(string state) => Task.WhenAll(Nodes.Select(node => node.WaitForLinkAsync(state)));

    /// <summary>Ends whatever still runs, and shows the logs of a test that failed.</summary>
    public async Task TearDownAsync()
    {
        await Task.WhenAll(Nodes.Select(node => node.KillAsync()).Append(KillStpAsync()));
        if (TestContext.CurrentContext.Result.Outcome.Status == TestStatus.Failed)
        {
            await TestContext.Out.WriteLineAsync(string.Join('\n', Nodes.Select(node => node.Log).Append(stp!.Output)));
        }
    }
}
