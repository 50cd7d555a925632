using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Stack.Tests.Capture;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>What SCTP does when things go wrong, seen over UDP, where a test can stand between the two ends.</summary>
public class SctpOverUdpTests
{
    private static readonly TransportOptions Udp = new() { Kind = TransportKind.SctpUdp };

    [Test]
    public async Task Tshark_reads_the_real_packets_as_M3UA_on_their_stream()
    {
        using var folder = new TemporaryFolder();
        await RunRelayed(async (rig, relay, relayed) =>
        {
            var client = await rig.ConnectAsync(other: relayed);
            client.Send(Samples.Bytes(Samples.Heartbeat), stream: 9);
            await new Inbox(await rig.AcceptAsync()).NextAsync();

            using var writer = new PcapWriter(folder["udp.pcap"]);
            var registered = new IPEndPoint(Samples.Server.Address, 9899);
            relay.Passed.ForEach(packet => writer.WriteUdp(Samples.Noon, Samples.Client, registered, packet));
        });

        var rows = await Tshark.FieldsAsync(folder["udp.pcap"], "m3ua", "sctp.data_payload_proto_id", "sctp.data_sid");
        Assert.That(rows, Is.Not.Empty.And.All.EqualTo(new[] { "3", "0x0009" }));
    }

    [Test]
    public Task Lost_packets_are_sent_again() => RunRelayed(async (rig, relay, relayed) =>
    {
        var client = await rig.ConnectAsync(other: relayed);
        var server = new Inbox(await rig.AcceptAsync());
        var packets = 0;
        relay.Loses = () => ++packets is 2 or 10 or 30;

        for (var number = 0; number < 100; number++)
        {
            client.Send(Inbox.Message(1000, number), stream: 1);
        }

        for (var number = 0; number < 100; number++)
        {
            Assert.That((await server.NextAsync()).Message[^1], Is.EqualTo(number));
        }
    });

    [Test]
    public Task A_silent_peer_is_noticed_by_the_heartbeat() => RunRelayed(async (rig, relay, relayed) =>
    {
        var soon = TimeSpan.FromMilliseconds(200);
        var impatient = new SctpOptions { Heartbeat = soon, RtoMin = soon, RtoMax = soon, Retransmissions = 4 };
        var client = await rig.ConnectAsync(other: relayed with { Sctp = impatient });

        relay.Loses = () => true;

        Assert.That(await client.Closed, Is.EqualTo("the peer stopped answering"));
    });

    [Test]
    public Task A_peer_that_comes_back_on_the_same_port_has_restarted() => RunRelayed(async (rig, relay, relayed) =>
    {
        var first = await rig.ConnectAsync(other: relayed);
        var server = new Inbox(await rig.AcceptAsync());
        var again = relayed with { Local = new([IPAddress.Parse("127.0.0.9")], first.Association.Local.Port) };

        await rig.ConnectAsync(other: again).ContinueWith(_ => { });

        Assert.That(await server.Closed, Is.EqualTo("the peer restarted"));
    });

    [Test]
    public Task A_listener_aborts_an_association_that_it_no_longer_knows() => RunRelayed(async (rig, relay, relayed) =>
    {
        var client = await rig.ConnectAsync(other: relayed);
        var server = (Association)await rig.AcceptAsync();
        var lost = 0;
        relay.Loses = () => lost++ == 0;

        server.End("crashed");
        client.Send(Inbox.Message(8));

        Assert.That(await client.Closed, Is.EqualTo("the peer aborted the connection"));
    });

    [Test]
    public Task Noise_and_abandoned_handshakes_do_not_stop_a_listener() => RunRelayed(async (rig, relay, relayed) =>
    {
        var first = await rig.ConnectAsync(other: relayed);
        var server = new Inbox(await rig.AcceptAsync());
        var init = relay.Passed[0];
        var random = new Random(1);
        for (var count = 0; count < 300; count++)
        {
            using var stranger = new UdpClient(new IPEndPoint(IPAddress.Parse("127.0.0.9"), 0));
            stranger.Send(random.GetItems<byte>([0, 1, 255], count), rig.Address.Primary);
            stranger.Send(init, rig.Address.Primary);
            await Task.Yield();
        }

        var second = await rig.ConnectAsync();
        first.Send(Inbox.Message(8));

        Assert.That((await rig.AcceptAsync()).Remote, Is.EqualTo(second.Association.Local));
        Assert.That((await server.NextAsync()).Message, Has.Length.EqualTo(8));
    });

    [Test]
    public Task A_message_over_the_limit_is_dropped_and_the_next_is_delivered() =>
        TransportRig.RunAsync(Udp, "127.0.0.1", async rig =>
        {
            var (client, server) = await rig.PairAsync();

            // No association of ours queues such a message, so it goes straight to the socket.
            var socket = ((SctpAssociation)client.Association).Socket;
            Assert.That(socket.TrySend(1, Inbox.Message(3 * Transport.MaxMessageSize)), Is.True);
            client.Send(Inbox.Message(8), stream: 1);

            Assert.That((await server.NextAsync()).Message, Has.Length.EqualTo(8));
        });

    [Test]
    public Task The_UDP_port_may_differ_from_the_SCTP_port() => TransportRig.RunAsync(Udp, "127.0.0.8", async rig =>
    {
        var udpPort = TransportRig.FreePort();
        rig.Listen(Udp with { UdpPort = udpPort });

        var client = await rig.ConnectAsync(other: Udp with { RemoteUdpPort = udpPort });

        Assert.That(client.Association.Remote.Port, Is.EqualTo(rig.Address.Port).And.Not.EqualTo(udpPort));
    });

    [Test]
    public Task Several_addresses_need_SCTP_over_IP() => TransportRig.RunAsync(Udp, "127.0.0.1,127.0.0.2", rig =>
    {
        Assert.That(() => rig.Listen(), Throws.TypeOf<TransportException>().With.Message.Contains("transport sctp"));
        return Task.CompletedTask;
    });

    private static Task RunRelayed(Func<TransportRig, UdpRelay, TransportOptions, Task> story) =>
        TransportRig.RunAsync(Udp, "127.0.0.1", async rig =>
        {
            rig.Listen();
            using var relay = new UdpRelay(rig.Address.Primary);
            await story(rig, relay, Udp with { RemoteUdpPort = relay.Port });
        });
}
