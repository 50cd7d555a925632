using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>
/// Our transport on the SCTP of a real Linux kernel, against itself and against our transport outside the guest, which
/// is in user space unless this machine's kernel has SCTP too.
/// </summary>
[Category("Interop")]
public class KernelSctpTests
{
    private const string GracefulEnd = "ended: the peer closed the connection";
    private static readonly string Peer = "exec " + Guest.DotNet("SuperChargerMap.EchoPeer.dll");

    private Guest guest;
    private Job kernelServer;

    [OneTimeSetUp]
    public async Task Boot()
    {
        guest = await Guest.StartAsync();
        await guest.Inside.RunAsync("echo 9899 >/proc/sys/net/sctp/udp_port");
        kernelServer = await ServeAsync(guest.Inside, "Sctp 10.99.0.2,10.99.1.2:2905");
    }

    [OneTimeTearDown]
    public async Task PowerOff() => await (guest?.DisposeAsync() ?? ValueTask.CompletedTask);

    [Test]
    public async Task The_kernel_talks_to_the_kernel()
    {
        var output = await SendAsync(guest.Inside, "Sctp 10.99.0.2:2905");

        Assert.That(output, Does.Contain("connected with kernel SCTP"));
        await kernelServer.PrintsAsync(GracefulEnd);
    }

    [Test]
    public async Task The_kernel_refuses_a_taken_port_and_a_port_where_nobody_listens()
    {
        var second = guest.Inside.Start($"{Peer} serve Sctp 10.99.0.2:2905");
        var caller = guest.Inside.Start($"{Peer} send Sctp 10.99.0.2:2999");

        await second.PrintsAsync("cannot listen on 10.99.0.2:2905 (kernel SCTP): the port is already in use");
        await caller.PrintsAsync("cannot connect to 10.99.0.2:2999 (kernel SCTP): connection refused");
    }

    [TestCase("Sctp 10.99.0.2:2905")]
    [TestCase("SctpUdp 10.99.0.2:2905 9899")]
    public Task The_kernel_accepts_us(string link) => SendAsync(guest.Outside, link);

    [Test]
    public async Task We_accept_the_kernel_over_IP()
    {
        var server = await ServeAsync(guest.Outside, "Sctp 0.0.0.0:2906");

        await SendAsync(guest.Inside, "Sctp 10.99.0.1:2906");
        await server.PrintsAsync(GracefulEnd);
    }

    [Test]
    public async Task A_listener_on_the_wildcard_serves_its_neighbours_on_any_address()
    {
        await ServeAsync(guest.Outside, "Sctp 0.0.0.0:2909");

        await Task.WhenAll(
            SendAsync(guest.Outside, "Sctp 127.0.0.1:2909"), SendAsync(guest.Outside, "Sctp 10.99.0.1:2909"));
    }

    [Test]
    public async Task The_kernel_notices_a_peer_that_was_killed()
    {
        var server = await ServeAsync(guest.Inside, "Sctp 10.99.0.2:2910");
        var client = guest.Outside.Start($"{Peer} stream Sctp 10.99.0.2:2910");
        await client.PrintsAsync("round 1 ");

        client.Signal("KILL");

        await server.PrintsAsync("ended: the peer");
    }

    [Test]
    public async Task We_accept_the_kernel_over_UDP()
    {
        var server = await ServeAsync(guest.Outside, "SctpUdp 10.99.0.1:2907");

        await SendAsync(guest.Inside, "Sctp 10.99.0.1:2907", before: "echo 2907 >/proc/sys/net/sctp/encap_port\n");
        await guest.Inside.RunAsync("echo 0 >/proc/sys/net/sctp/encap_port");
        await server.PrintsAsync(GracefulEnd);
    }

    [Test]
    public async Task A_multi_homed_association_survives_the_loss_of_each_path_in_turn()
    {
        await ServeAsync(guest.Outside, "Sctp 10.99.0.1,10.99.1.1:2908");
        var fromKernel = guest.Inside.Start($"{Peer} stream Sctp 10.99.0.1,10.99.1.1:2908");
        var toKernel = guest.Outside.Start($"{Peer} stream Sctp 10.99.0.2,10.99.1.2:2905");
        await fromKernel.PrintsAsync("round 5 ");
        await toKernel.PrintsAsync("round 5 ");

        foreach (var path in (int[])[0, 1])
        {
            await guest.CutPathAsync(path);
            try
            {
                await BothReportAsync(path, "is lost");
            }
            finally
            {
                await guest.MendPathAsync(path);
            }

            await BothReportAsync(path, "is back");
        }

        fromKernel.Signal("TERM");
        toKernel.Signal("TERM");
        Assert.That(await fromKernel.SucceedsAsync(), Does.EndWith("ended: closed\n"));
        Assert.That(await toKernel.SucceedsAsync(), Does.EndWith("ended: closed\n"));

        Task BothReportAsync(int path, string news) => Task.WhenAll(
            fromKernel.PrintsAsync($"The path to 10.99.{path}.1 of the SCTP peer 10.99.0.1:2908 {news}"),
            toKernel.PrintsAsync($"The path to 10.99.{path}.2 of the SCTP peer 10.99.0.2:2905 {news}"));
    }

    private static async Task<Job> ServeAsync(JobRunner side, string link)
    {
        var server = side.Start($"{Peer} serve {link}");
        await server.PrintsAsync("listening");
        return server;
    }

    private static async Task<string> SendAsync(JobRunner side, string link, string before = "")
    {
        var output = await side.RunAsync($"{before}{Peer} send {link}");
        Assert.That(output, Does.Contain("round 1 echoed on 17 streams\n").And.Contain("ended: closed\n"));
        return output;
    }
}
