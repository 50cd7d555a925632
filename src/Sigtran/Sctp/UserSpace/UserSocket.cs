using System.Net.Sockets;
using System.Runtime.InteropServices;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>A socket of libusrsctp. Addresses are <c>sockaddr</c>s: of IP, or of a <see cref="Tunnel"/>.</summary>
internal sealed class UserSocket : SctpSocket
{
    private const int Event = 0x1E;
    private const int ReceiveInfo = 0x1F;
    private const int Linger = 13;
    private const int AddAddresses = 0x8001;
    private const int Backlog = 128;
    private const int Sending = 1;
    private const int ReadEvent = 1;
    private const int ErrorEvent = 4;

    private readonly EventLoop loop;
    private readonly Wakeup wakeup;
    private nint handle;
    private SocketError failure;

    private UserSocket(nint handle, EventLoop loop)
        : base(SctpDialect.UserSpace)
    {
        this.handle = handle;
        this.loop = loop;
        wakeup = new Wakeup(handle, loop);
        LibUsrSctp.SetNonBlocking(handle, 1);

        // Closing aborts, so nothing of the association outlives its port or its tunnel.
        Linux.Check(LibUsrSctp.SetOption(handle, Linux.SocketLevel, Linger, MemoryMarshal.AsBytes([1, 0]), length: 8));
    }

    public bool IsOpen => handle != 0;

    private nint Handle
    {
        get
        {
            ObjectDisposedException.ThrowIf(!IsOpen, this);
            return failure == SocketError.Success ? handle : throw new SocketException((int)failure);
        }
    }

    public static UserSocket Open(int domain, TransportContext context, int paths = 1)
    {
        using var held = UserStack.Gate.EnterScope();
        using var undo = new Undo();
        var handle = LibUsrSctp.Open(domain, Linux.Stream, Linux.Sctp, onReceive: 0, onSend: 0, threshold: 0, state: 0);
        Linux.Check(handle == 0 ? -1 : 0);
        var socket = undo.Add(new UserSocket(handle, context.Loop));
        socket.Configure(context.Options.Sctp, paths);
        return undo.Keep(socket);
    }

    /// <param name="addresses">As many of one size as <paramref name="count"/> says.</param>
    public void Bind(ReadOnlySpan<byte> addresses, int count = 1)
    {
        using var held = UserStack.Gate.EnterScope();
        var size = addresses.Length / count;
        Linux.Check(LibUsrSctp.Bind(Handle, addresses, size));
        if (count > 1)
        {
            Linux.Check(LibUsrSctp.BindMore(Handle, addresses[size..], count - 1, AddAddresses));
        }
    }

    public void Listen()
    {
        using var held = UserStack.Gate.EnterScope();
        Linux.Check(LibUsrSctp.Listen(Handle, Backlog));
    }

    /// <summary>The next association, or null if none waits.</summary>
    public UserSocket? TryAccept(Span<byte> peer)
    {
        using var held = UserStack.Gate.EnterScope();
        var length = peer.Length;
        var accepted = LibUsrSctp.Accept(Handle, peer, ref length);
        return accepted == 0 ? null : new UserSocket(accepted, loop);
    }

    public async Task ConnectAsync(byte[] addresses, int count, CancellationToken cancellation)
    {
        lock (UserStack.Gate)
        {
            var result = count == 1
                ? LibUsrSctp.Connect(Handle, addresses, addresses.Length)
                : LibUsrSctp.ConnectMany(Handle, addresses, count, id: 0);
            Linux.FailedWith(result, Linux.InProgress);
        }

        // Success and failure both queue a notification.
        using var registration = cancellation.Register(wakeup.Raise);
        while ((Events() & (ReadEvent | ErrorEvent)) == 0)
        {
            await wakeup.NextAsync();
            cancellation.ThrowIfCancellationRequested();
        }

        // The cause of a failure comes from the read that follows the notification.
        var notification = new byte[1024];
        while ((Events() & ErrorEvent) != 0 && TryReceive(notification, out var length, out _, out _) && length > 0)
        {
        }
    }

    /// <summary>Makes every call fail from now on, for a cause that the library cannot see.</summary>
    public void Fail(SocketError cause)
    {
        failure = cause;
        wakeup.Raise();
    }

    public override bool TryReceive(Span<byte> buffer, out int length, out ushort stream, out int flags)
    {
        using var held = UserStack.Gate.EnterScope();
        var info = default(LibUsrSctp.ReceiveInfo);
        var (infoLength, infoType) = (LibUsrSctp.ReceiveInfo.Size, 0);
        flags = 0;
        length = (int)LibUsrSctp.Receive(
            Handle, buffer, buffer.Length, from: 0, fromLength: 0, ref info, ref infoLength, ref infoType, ref flags);
        stream = info.Stream;
        return !Linux.FailedWith(length, Linux.WouldBlock);
    }

    public override bool TrySend(ushort stream, ReadOnlySpan<byte> message)
    {
        using var held = UserStack.Gate.EnterScope();
        var info = new LibUsrSctp.SendInfo { Stream = stream, PayloadProtocol = M3ua };
        var (size, type) = (LibUsrSctp.SendInfo.Size, LibUsrSctp.SendInfo.Type);
        var sent = LibUsrSctp.Send(Handle, message, message.Length, to: 0, toCount: 0, info, size, type, flags: 0);
        return !Linux.FailedWith(sent, Linux.WouldBlock);
    }

    public override ValueTask ReadableAsync() => new(wakeup.NextAsync());

    public override Task WritableAsync() => wakeup.NextAsync();

    public override void ShutDown()
    {
        using var held = UserStack.Gate.EnterScope();
        Linux.Check(LibUsrSctp.ShutDown(Handle, Sending));
    }

    public override void Dispose()
    {
        using var held = UserStack.Gate.EnterScope();
        if (IsOpen)
        {
            wakeup.Dispose();
            LibUsrSctp.Close(handle);
            handle = 0;
        }
    }

    protected override void Subscribe()
    {
        SetOption(ReceiveInfo, MemoryMarshal.AsBytes([1]));
        foreach (var type in (ushort[])[Dialect.AssociationChange, Dialect.PeerAddressChange])
        {
            // struct sctp_event: any association, the type, on.
            SetOption(Event, MemoryMarshal.AsBytes<ushort>([0, 0, type, 1]));
        }
    }

    protected override void SetOption(int name, ReadOnlySpan<byte> value)
    {
        using var held = UserStack.Gate.EnterScope();
        Linux.Check(LibUsrSctp.SetOption(Handle, Linux.Sctp, name, value, value.Length));
    }

    protected override void GetOption(int name, Span<byte> value)
    {
        using var held = UserStack.Gate.EnterScope();
        var length = value.Length;
        Linux.Check(LibUsrSctp.GetOption(Handle, Linux.Sctp, name, value, ref length));
    }

    private int Events()
    {
        using var held = UserStack.Gate.EnterScope();
        return LibUsrSctp.GetEvents(Handle);
    }
}
