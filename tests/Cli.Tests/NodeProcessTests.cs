using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests;

public sealed class NodeProcessTests
{
    private const string Hlr = """
        number: "9990001"
        point_code: 1
        data: hlr-data
        links: [{ name: core, transport: tcp, listen: "127.0.0.1:0", point_code: 2 }]
        """;

    [Test]
    [CancelAfter(120_000)]
    public async Task A_signal_stops_a_node_in_order_with_exit_code_0(
        [Values("TERM", "INT")] string signal, CancellationToken patience)
    {
        using var folder = new TemporaryFolder();

        // A test run in the background of a shell would pass on that SIGINT is ignored.
        string[] arguments = ["--default-signal", Scmap.Program, "hlr", "--config", folder.Write("hlr.yaml", Hlr)];
        using var node = Process.Start(new ProcessStartInfo("env", arguments) { RedirectStandardError = true })!;
        try
        {
            while (await node.StandardError.ReadLineAsync(patience) is { } line && !line.Contains("INF Started hlr"))
            {
                await TestContext.Out.WriteLineAsync(line);
            }

            await Programs.RunAsync("sh", ["-c", $"kill -{signal} {node.Id}"]);
            await node.WaitForExitAsync(patience);

            Assert.That(node.ExitCode, Is.Zero);
            Assert.That(await node.StandardError.ReadToEndAsync(patience), Does.Contain("INF Stopping"));
        }
        finally
        {
            node.Kill();
        }
    }

    [Test]
    [CancelAfter(120_000)]
    public async Task A_node_reports_to_systemd_without_seeing_its_process(CancellationToken patience)
    {
        using var folder = new TemporaryFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        using var node = Process.Start(
            new ProcessStartInfo(Scmap.Program, ["hlr", "--config", folder.Write("hlr.yaml", Hlr)])
            {
                Environment = { ["NOTIFY_SOCKET"] = folder["notify"] },
                RedirectStandardError = true,
            })!;
        try
        {
            Assert.That(await ReceiveAsync(), Is.EqualTo("READY=1"));
            await Programs.RunAsync("sh", ["-c", $"kill {node.Id}"]);
            Assert.That(await ReceiveAsync(), Is.EqualTo("STOPPING=1"));
            await node.WaitForExitAsync(patience);
        }
        finally
        {
            node.Kill();
        }

        async Task<string> ReceiveAsync()
        {
            var buffer = new byte[64];
            return Encoding.ASCII.GetString(buffer, 0, await systemd.ReceiveAsync(buffer, patience));
        }
    }

    [Test]
    public async Task A_wrong_file_ends_the_process_with_one_line()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("hlr.yaml", $"{Hlr}\nroutes: [{{ prefix: '', link: stp }}]");

        var result = await Scmap.RunAsync("hlr", "--config", file);

        var message = $"{file}:5: routes[0] names link \"stp\", but the links are: core\n";
        Assert.That(result, Is.EqualTo(new ProgramResult(1, "", message)));
    }
}
