using System.Net;
using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Sgsn;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>
/// SGSNs on a test network. SGSN 1 is "sgsn1", has point code 31 and the GSN address 127.0.0.31, and serves the areas
/// 001-01-1-1 and 001-01-11-1. Every APN leads to the GGSN at 127.0.0.39.
/// </summary>
internal static class TestSgsn
{
    public const int GgsnCode = 39;

    private const int Sgsns = 4;

    public static int CodeOf(int sgsn) => 30 + sgsn;

    public static IPEndPoint GtpOf(int pointCode) => new(new IPAddress([127, 0, 0, (byte)pointCode]), GtpOptions.Port);

    /// <param name="disk">Keeps its retained data; that of an earlier SGSN restarts it.</param>
    public static async Task<SgsnRole> StartSgsnAsync(
        this TestNetwork network,
        int sgsn,
        string settings = "",
        int home = TestNetwork.HlrCode,
        MemoryDisk? disk = null)
    {
        var neighbours = Enumerable.Range(1, Sgsns).Where(other => other != sgsn)
            .Select(other => $"{{ areas: {AreasOf(other)}, gtp: \"{GtpOf(CodeOf(other))}\" }}");
        var options = TestNetwork.Options<SgsnOptions>(
            CodeOf(sgsn),
            "home_networks: [{ imsi: \"00101\", title: \"99901\" }, { imsi: \"00102\", title: \"99901\" }]",
            $"areas: {AreasOf(sgsn)}",
            $"gtp: {GtpOf(CodeOf(sgsn))}",
            $"neighbours: [{string.Join(", ", neighbours)}]",
            $"ggsns: [{{ apn: \"*\", gtp: \"{GtpOf(GgsnCode)}\" }}]",
            settings);
        var context = network.Attach($"sgsn{sgsn}", options, SgsnRole.Subsystems, home);
        var role = new SgsnRole(options, context, network.Datagrams.Attach(options.Gtp), disk?.Open());
        await role.StartAsync();
        return role;
    }

    public static Ggsn StartGgsn(this TestNetwork network)
    {
        var options = TestNetwork.Options<GgsnOptions>(
            GgsnCode, $"gtp: {GtpOf(GgsnCode)}", "home_networks: [{ imsi: \"00101\", title: \"99901\" }]");
        var context = network.Attach("ggsn", options, PeerNode.Subsystems);
        return new Ggsn(context, options, network.Datagrams.Attach(options.Gtp), say: _ => { });
    }

    private static string AreasOf(int sgsn) => $"[001-01-{sgsn}-1, 001-01-1{sgsn}-1]";
}
