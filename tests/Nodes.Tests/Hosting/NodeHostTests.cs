using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Hosting;

[NonParallelizable]
public sealed class NodeHostTests
{
    private const string GoodLink = "{ name: good, transport: tcp, listen: '127.0.0.1:0' }";

    [TestCase("admni: TAKEN", "hlr.yaml:3: unknown key \"admni\"; did you mean \"admin\"?")]
    [TestCase($"links: [{GoodLink}]\nadmin: TAKEN", "admin cannot listen on TAKEN: the port is already in use; stop")]
    [TestCase(
        $"links: [{GoodLink}, {{ name: core, transport: tcp, listen: 'TAKEN' }}]",
        "link \"core\": cannot listen on TAKEN")]
    [TestCase("capture: absent/hlr.pcap", "capture absent/hlr.pcap cannot be written; choose")]
    [TestCase("data: refused", "the role refuses its data")]
    public async Task A_start_that_fails_says_one_thing_and_exits_1(string keys, string message)
    {
        using var folder = new TemporaryFolder();
        using var taken = SampleRole.TakePort();
        var address = taken.LocalEndpoint.ToString()!;
        var file = folder.Write("hlr.yaml", $"number: 9990001\npoint_code: 1\n{keys.Replace("TAKEN", address)}");
        using var error = new StringWriter();
        var realError = Console.Error;
        Console.SetError(error);
        try
        {
            Assert.That(await NodeHost.RunAsync<NodeOptions>("hlr", file, [Subsystem.Hlr], CreateRole), Is.EqualTo(1));
        }
        finally
        {
            Console.SetError(realError);
        }

        var said = error.ToString().Replace(folder.Path + "/", "").Replace(address, "TAKEN");
        Assert.That(said.TrimEnd().Split('\n'), Has.Length.EqualTo(1).And.All.StartsWith(message), said);
    }

    private static SampleRole CreateRole(NodeOptions options, NodeContext context) =>
        options.Data is null ? new SampleRole() : throw new StartupException("the role refuses its data");
}
