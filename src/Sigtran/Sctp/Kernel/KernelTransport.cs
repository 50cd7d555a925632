using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.Kernel;

internal sealed class KernelTransport : SocketTransport
{
    private readonly TransportContext context;

    public KernelTransport(TransportContext context)
    {
        Linux.Load(LibSctp.Name, package: "libsctp1");
        this.context = context;
    }

    public override string Description => "kernel SCTP";

    protected override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted, Undo undo)
    {
        var socket = Open(address, undo);
        var bound = socket.Bind(address);
        return new SocketListener(context, socket.Socket, peer => Wrap(peer, bound), accepted);
    }

    protected override async Task<Association> ConnectAsync(
        TransportAddress address, Undo undo, CancellationToken cancellation)
    {
        var socket = Open(address, undo);
        var bound = socket.Bind(context.LocalFor(address));
        await socket.ConnectAsync(address, cancellation);
        return new SctpAssociation(context, socket, bound.AsSeenBy(address.Hosts[0]), address.Primary);
    }

    private KernelSocket Open(TransportAddress address, Undo undo)
    {
        var socket = new KernelSocket(Linux.OpenSctpSocket(address.Primary.AddressFamily, Linux.Stream), context.Loop);
        undo.Add(socket).Configure(context.Options.Sctp, paths: address.Hosts.Count);
        return socket;
    }

    private SctpAssociation Wrap(Socket peer, TransportAddress bound)
    {
        peer.Blocking = false;
        var remote = (IPEndPoint)peer.RemoteEndPoint!;
        return new SctpAssociation(
            context, new KernelSocket(peer, context.Loop), bound.AsSeenBy(remote.Address), remote);
    }
}
