using System.Net.Sockets;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.Sctp;

public class TcpFramingTests
{
    [Test]
    public Task A_message_is_delivered_when_its_last_byte_has_come() => Run(async (peer, server) =>
    {
        byte[] bytes = [.. Inbox.Message(8, 1), .. Inbox.Message(13, 2), .. Inbox.Message(40, 3)];

        await peer.SendAsync(bytes.AsMemory(..11));
        Assert.That((await server.NextAsync()).Message, Is.EqualTo(bytes[..8]));
        await peer.SendAsync(bytes.AsMemory(11..40));
        Assert.That((await server.NextAsync()).Message, Is.EqualTo(bytes[8..21]));
        await peer.SendAsync(bytes.AsMemory(40..));
        Assert.That((await server.NextAsync()).Message, Is.EqualTo(bytes[21..]));
    });

    [Test]
    public Task An_impossible_length_ends_the_connection([Values(0u, 7u, 65_537u, uint.MaxValue)] uint length) =>
        Run(async (peer, server) =>
        {
            await peer.SendAsync(Convert.FromHexString($"01000301{length:X8}"));

            Assert.That(await server.Closed, Does.Contain($"length of {length},"));
        });

    private static Task Run(Func<Socket, Inbox, Task> story) =>
        TransportRig.RunAsync(new TransportOptions { Kind = TransportKind.Tcp }, "127.0.0.1", async rig =>
        {
            rig.Listen();
            using var peer = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            await peer.ConnectAsync(rig.Address.Primary);
            await story(peer, new Inbox(await rig.AcceptAsync()));
        });
}
