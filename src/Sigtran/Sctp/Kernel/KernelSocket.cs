using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp.Kernel;

internal sealed class KernelSocket(Socket socket, EventLoop loop) : SctpSocket(SctpDialect.Kernel)
{
    private const int Events = 11;
    private const int AddAddresses = 1;
    private const int ReuseAddress = 2;
    private const int NoSignal = 0x4000;

    // .NET can await a connection or room to send only within its own calls, which know no streams and one address.
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(2);

    private readonly SocketWatch watch = loop.Watch(socket);
    private bool shutDownByPeer;

    public Socket Socket => socket;

    public static bool IsSupported()
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            Linux.OpenSctpSocket(AddressFamily.InterNetwork, Linux.Stream).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>Returns the address with the port that the kernel chose, if it was 0.</summary>
    public TransportAddress Bind(TransportAddress address)
    {
        // Associations that are still closing do not hold the port. A second listener is refused all the same.
        socket.SetRawSocketOption(Linux.SocketLevel, ReuseAddress, MemoryMarshal.AsBytes([address.Port > 0 ? 1 : 0]));
        socket.Bind(address.Primary);
        var port = ((IPEndPoint)socket.LocalEndPoint!).Port;
        if (address.Hosts.Count > 1)
        {
            var others = SocketAddresses.Pack(address.Hosts.Skip(1), port);
            Linux.Check(LibSctp.BindMore(socket.SafeHandle, others, address.Hosts.Count - 1, AddAddresses));
        }

        return address with { Port = port };
    }

    public async Task ConnectAsync(TransportAddress peer, CancellationToken cancellation)
    {
        var addresses = SocketAddresses.Pack(peer.Hosts, peer.Port);
        Linux.FailedWith(LibSctp.Connect(socket.SafeHandle, addresses, peer.Hosts.Count, id: 0), Linux.InProgress);

        // Success and failure both queue a notification.
        while (!socket.Poll(TimeSpan.Zero, SelectMode.SelectRead))
        {
            await loop.Delay(PollPeriod);
            cancellation.ThrowIfCancellationRequested();
        }

        if (socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error) is int error and not 0)
        {
            throw new SocketException(error);
        }
    }

    public override bool TryReceive(Span<byte> buffer, out int length, out ushort stream, out int flags)
    {
        var info = default(LibSctp.MessageInfo);
        flags = 0;
        length = LibSctp.Receive(socket.SafeHandle, buffer, buffer.Length, from: 0, fromLength: 0, ref info, ref flags);
        stream = info.Stream;
        shutDownByPeer = length == 0;
        return !Linux.FailedWith(length, Linux.WouldBlock);
    }

    public override bool TrySend(ushort stream, ReadOnlySpan<byte> message)
    {
        var info = new LibSctp.MessageInfo { Stream = stream, PayloadProtocol = M3ua };
        var sent = LibSctp.Send(socket.SafeHandle, message, message.Length, info, NoSignal);
        return !Linux.FailedWith(sent, Linux.WouldBlock);
    }

    public override ValueTask ReadableAsync() => new(watch.ReadableAsync());

    public override Task WritableAsync() => loop.Delay(PollPeriod);

    public override void ShutDown() => socket.Shutdown(SocketShutdown.Send);

    /// <summary>
    /// A timeout of zero aborts. After the peer's SHUTDOWN the kernel is left to finish the exchange.
    /// </summary>
    public override void Dispose()
    {
        watch.Dispose();
        socket.Close(shutDownByPeer ? Timeout.Infinite : 0);
    }

    /// <summary>
    /// The first three switches of <c>struct sctp_event_subscribe</c>: data, association and address.
    /// </summary>
    protected override void Subscribe() => SetOption(Events, [1, 1, 1]);

    protected override void SetOption(int name, ReadOnlySpan<byte> value) =>
        socket.SetRawSocketOption(Linux.Sctp, name, value);

    protected override void GetOption(int name, Span<byte> value) => socket.GetRawSocketOption(Linux.Sctp, name, value);
}
