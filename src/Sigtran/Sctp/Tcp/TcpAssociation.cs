using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp.Tcp;

internal sealed class TcpAssociation(TransportContext context, Socket socket) : Association(context)
{
    private readonly byte[] buffer = new byte[Transport.MaxMessageSize];
    private readonly SocketWatch watch = context.Loop.Watch(socket);

    public override ushort OutboundStreams => 1;

    public override IPEndPoint Local { get; } = (IPEndPoint)socket.LocalEndPoint!;

    public override IPEndPoint Remote { get; } = (IPEndPoint)socket.RemoteEndPoint!;

    protected override async Task<string> ReceiveAsync()
    {
        var filled = 0;
        while (await watch.ReceiveAsync(buffer.AsMemory(filled)) is > 0 and var count)
        {
            filled += count;
            var start = 0;
            while (filled - start >= M3uaFraming.HeaderSize)
            {
                var length = M3uaFraming.LengthOf(buffer.AsSpan(start));
                if (!M3uaFraming.IsPossible(length))
                {
                    // There is no telling where the next message begins.
                    Context.BadInput.Report("bad-length", $"{Remote} sent a message length of {length}");
                    return $"the peer sent a message length of {length}, " +
                        $"but M3UA messages have {M3uaFraming.HeaderSize} to {Transport.MaxMessageSize} bytes";
                }

                if (length > filled - start)
                {
                    break;
                }

                Deliver(0, buffer.AsSpan(start, (int)length));
                start += (int)length;
            }

            buffer.AsSpan(start..filled).CopyTo(buffer);
            filled -= start;
        }

        return ClosedByPeer;
    }

    protected override async ValueTask SendAsync(SendBatch batch)
    {
        for (var rest = batch.Bytes; !rest.IsEmpty;)
        {
            rest = rest[await socket.SendAsync(rest)..];
        }
    }

    protected override void ShutDown() => socket.Shutdown(SocketShutdown.Send);

    protected override void Release()
    {
        watch.Dispose();
        socket.Dispose();
    }
}
