using SuperChargerMap.Glr;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>
/// A GLR on a test network. It is "glr", has point code 50, the IM-MSC number 9990051 and the IM-GSN 127.0.0.50. The
/// nodes behind it are started with <c>home: TestGlr.Code</c>.
/// </summary>
internal static class TestGlr
{
    public const int Code = 50;
    public const int ImMscCode = 51;

    /// <summary>Besides 001-01 it serves 001-02, whose titles begin with this node's number.</summary>
    public const int SecondHlrCode = 2;

    public static NodeNumber Number => TestNetwork.NumberOf(Code);

    public static NodeNumber ImMscNumber => TestNetwork.NumberOf(ImMscCode);

    /// <param name="disk">Keeps its cache; that of an earlier GLR restarts it.</param>
    /// <param name="home">The point code of the HLR of 001-01.</param>
    public static async Task<GlrRole> StartGlrAsync(
        this TestNetwork network, string settings = "", MemoryDisk? disk = null, int home = TestNetwork.HlrCode)
    {
        var options = TestNetwork.Options<GlrOptions>(
            Code,
            "home_networks:",
            "  - { imsi: \"00101\", title: \"99901\" }",
            $"  - {{ imsi: \"00102\", title: \"{TestNetwork.NumberOf(SecondHlrCode)}\" }}",
            $"im_msc_number: \"{ImMscNumber}\"",
            $"gtp: {TestSgsn.GtpOf(Code)}",
            settings);
        var context = network.Attach("glr", options, GlrRole.Subsystems, home);
        var role = new GlrRole(options, context, disk?.Open(), network.Datagrams.Attach(options.Gtp!));
        await role.StartAsync();
        return role;
    }
}
