using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>Several processes on one machine, each of which may have an SCTP stack of its own.</summary>
public class NeighbourProcessTests
{
    private static readonly string Peer = Guest.DotNet("SuperChargerMap.EchoPeer.dll");

    [Test]
    public Task A_port_that_another_process_holds_is_refused([Values] TransportKind kind) =>
        TransportRig.RunAsync(new TransportOptions { Kind = kind }, "127.0.0.1", async rig =>
        {
            rig.Listen();

            var second = await Programs.RunAsync("sh", ["-c", $"exec {Peer} serve {kind} {rig.Address}"]);

            Assert.That(second.Output, Does.Contain($"cannot listen on {rig.Address}").And.Contain("already in use"));
        });

    [Test]
    public Task Neighbours_leave_the_associations_of_others_alone() =>
        TransportRig.RunAsync(new TransportOptions { Kind = TransportKind.Sctp }, "127.0.0.1", async rig =>
        {
            rig.Listen();
            var senders = Task.WhenAll(Enumerable.Range(0, 3).Select(_ =>
                Programs.RunAsync("sh", ["-c", $"exec {Peer} send Sctp {rig.Address}"])));
            for (var count = 0; count < 3; count++)
            {
                var association = await rig.AcceptAsync();
                association.Start(new EchoPeer.Echo(association));
            }

            Assert.That((await senders).Select(sender => sender.Output), Is.All.EndsWith("streams\nended: closed\n"));
        });

    [Test]
    public async Task Without_the_privilege_for_raw_sockets_the_mend_is_SCTP_over_UDP()
    {
        if (Sigtran.Sctp.Kernel.KernelSocket.IsSupported())
        {
            Assert.Ignore("this kernel has SCTP, which needs no privilege");
        }

        var unprivileged = Environment.IsPrivilegedProcess ? "setpriv --bounding-set -net_raw --inh-caps -net_raw" : "";

        var result = await Programs.RunAsync("sh", ["-c", $"exec {unprivileged} {Peer} send Sctp 127.0.0.1:0"]);

        Assert.That(result.Output, Does.Contain("CAP_NET_RAW").And.Contain("use transport sctp-udp"));
    }

    [Test]
    public void A_missing_library_names_its_package() => Assert.That(
        () => Linux.Load("libabsent.so.1", package: "libabsent1"),
        Throws.TypeOf<TransportException>().With.Message.Contains("apt install libabsent1"));
}
