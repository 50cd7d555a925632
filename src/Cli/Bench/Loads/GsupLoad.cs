using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Gsup;
using SuperChargerMap.Gsup.Ipa;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>Two MSCs that speak GSUP. Their messages are encoded once, and the IMSI is patched in place.</summary>
internal abstract class GsupLoad(EventLoop loop, int subscribers) : Load(loop, subscribers)
{
    private const byte OsmocomProtocol = 0xEE;
    private const byte GsupExtension = 0x05;

    /// <summary>The IMSI is the first element: it follows the type, its tag and its length.</summary>
    private const int ImsiAt = 3;

    private readonly List<IpaLink> links = [];

    public async Task ConnectAsync(IPEndPoint server)
    {
        foreach (var name in Numbering.Mscs)
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);

            // After ConnectAsync, each arrival would wake two of .NET's threads for nothing.
            await Task.Run(() => socket.Connect(server));
            var (node, named) = (links.Count, new TaskCompletionSource());
            var link = new IpaLink(socket, Loop, int.MaxValue);
            links.Add(link);
            link.Start((protocol, payload) => OnFrame(node, named, protocol, payload), Fail);
            await named.Task;
        }
    }

    public override void Dispose() => links.ForEach(link => link.Close("the benchmark is over"));

    protected static byte[] Encode(GsupMessageType type) =>
        new GsupMessage(type, Numbering.ImsiOf(0)) { Domain = GsupDomain.Cs }.Encode();

    /// <summary>Acts on a message, and says whether it is right.</summary>
    protected abstract bool Take(int subscriber, int node, ReadOnlyMemory<byte> message);

    protected void Transmit(byte[] message, int subscriber, int node)
    {
        Numbering.WriteIndex(message.AsSpan(ImsiAt), subscriber);
        links[node].TrySend(OsmocomProtocol, GsupExtension, message);
    }

    private void OnFrame(int node, TaskCompletionSource named, byte protocol, ReadOnlyMemory<byte> payload)
    {
        switch (protocol, payload.Span[0])
        {
            case (OsmocomProtocol, GsupExtension):
                if (!Take(Numbering.ReadIndex(payload.Span[(1 + ImsiAt)..]), node, payload[1..]))
                {
                    Refuse(payload.Span);
                }

                break;
            case (IpaControl.Protocol, IpaControl.IdentityRequest):
                links[node].TrySend(protocol, IpaControl.IdentityResponse, IpaControl.Identity(Numbering.Mscs[node]));
                links[node].TrySend(protocol, IpaControl.IdentityAck, []);

                // The pong shows that the server has read the name, and so can send this MSC a cancel.
                links[node].TrySend(protocol, IpaControl.Ping, []);
                break;
            case (IpaControl.Protocol, IpaControl.Pong):
                named.TrySetResult();
                break;
        }
    }
}
