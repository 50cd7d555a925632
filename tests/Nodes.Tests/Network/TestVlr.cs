using SuperChargerMap.Vlr;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>VLRs on a test network. VLR 1 is "vlr1", with point code 21 and the areas 001-01-1 and 001-01-11.</summary>
internal static class TestVlr
{
    private const int Vlrs = 4;

    public static int CodeOf(int vlr) => 20 + vlr;

    /// <param name="disk">Keeps its retained data; that of an earlier VLR restarts it.</param>
    public static async Task<VlrRole> StartVlrAsync(
        this TestNetwork network,
        int vlr,
        string settings = "",
        int home = TestNetwork.HlrCode,
        MemoryDisk? disk = null)
    {
        var neighbours = Enumerable.Range(1, Vlrs).Where(other => other != vlr)
            .Select(other => $"{{ areas: {AreasOf(other)}, number: \"{TestNetwork.NumberOf(CodeOf(other))}\" }}");
        var options = TestNetwork.Options<VlrOptions>(
            CodeOf(vlr),
            "home_networks: [{ imsi: \"00101\", title: \"99901\" }]",
            $"areas: {AreasOf(vlr)}",
            $"neighbours: [{string.Join(", ", neighbours)}]",
            settings);
        var role = new VlrRole(options, network.Attach($"vlr{vlr}", options, VlrRole.Subsystems, home), disk?.Open());
        await role.StartAsync();
        return role;
    }

    private static string AreasOf(int vlr) => $"[001-01-{vlr}, 001-01-1{vlr}]";
}
