using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Stack.Tests.Sccp;
using SuperChargerMap.Stack.Tests.Sctp;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>Whole stacks, up to SCCP, on real sockets.</summary>
public class LinkOverSocketsTests
{
    [TestCase(TransportKind.Tcp)]
    [TestCase(TransportKind.SctpUdp)]
    public Task A_restarted_listener_reaches_each_of_its_peers_before_they_send_anything(TransportKind kind) =>
        TransportRig.RunAsync(new TransportOptions { Kind = kind }, "127.0.0.1", async rig =>
        {
            rig.Listen().Dispose();
            var listening = new LinkOptions { Name = "core", Transport = kind, Listen = rig.Address };
            var connecting = listening with { Listen = null, Connect = rig.Address };
            var hub = new Node(1, listening);
            Node[] peers = [new(2, connecting), new(3, connecting with { Register = true })];

            await hub.UntilActiveAsync(peers.Length);
            await hub.Link.StopAsync();
            hub = new Node(1, listening);
            await hub.UntilActiveAsync(peers.Length);

            foreach (var peer in peers)
            {
                hub.Sccp.Send(new SccpMessage(peer.Address, hub.Address, SccpRig.Octets(1000)));
                var request = await peer.NextAsync();
                await peer.UntilActiveAsync(1);
                peer.Sccp.Send(request with { Called = request.Calling, Calling = request.Called });
                var answer = await hub.NextAsync();

                Assert.That(answer.Calling, Is.EqualTo(peer.Address));
                Assert.That(answer.Data.ToArray(), Is.EqualTo(SccpRig.Octets(1000)));
                await peer.Link.StopAsync();
            }

            await hub.Link.StopAsync();
            Assert.That(peers.Append(hub).Select(node => node.Link.BadInput.Count), Is.All.Zero);
        });

    private sealed class Node : ISccpUser
    {
        private readonly EventLoop loop = (EventLoop)SynchronizationContext.Current!;
        private readonly Channel<SccpMessage> inbox = Channel.CreateUnbounded<SccpMessage>();

        public Node(int pointCode, LinkOptions options)
        {
            RouteOptions[] routes =
            [
                new() { Prefix = "9992", Link = "core", PointCode = new PointCode(2) },
                new() { Prefix = "9993", Link = "core", PointCode = new PointCode(3) },
            ];
            Address = SccpAddress.E164($"999{pointCode}", Subsystem.Vlr);
            Link = new M3uaLink(options, new PointCode(pointCode), loop, NullLoggerFactory.Instance);
            Sccp = new SccpLayer(new PointCode(pointCode), [Link], routes, loop, NullLoggerFactory.Instance);
            Sccp.Attach(Subsystem.Vlr, this);
            Link.Start();
        }

        public SccpAddress Address { get; }

        public M3uaLink Link { get; }

        public SccpLayer Sccp { get; }

        public async Task UntilActiveAsync(int associations)
        {
            while (Link.Associations.Count(each => each.State == AspState.Active) < associations)
            {
                await loop.Delay(TimeSpan.FromMilliseconds(5));
            }
        }

        public ValueTask<SccpMessage> NextAsync() => inbox.Reader.ReadAsync();

        public void OnMessage(in SccpMessage message) => inbox.Writer.TryWrite(message);

        public void OnReturned(in SccpMessage message, ReturnCause cause) => Assert.Fail($"returned: {cause}");
    }
}
