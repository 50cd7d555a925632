using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>The functions of libusrsctp 0.9.5. Call them under <see cref="UserStack.Gate"/>.</summary>
internal static unsafe partial class LibUsrSctp
{
    public const string Name = "libusrsctp.so.2";

    [LibraryImport(Name, EntryPoint = "usrsctp_init_nothreads")]
    public static partial void Initialise(
        ushort udpPort, delegate* unmanaged<nint, byte*, nint, byte, byte, int> output, nint debugPrint);

    [LibraryImport(Name, EntryPoint = "usrsctp_handle_timers")]
    public static partial void HandleTimers(uint elapsedMilliseconds);

    [LibraryImport(Name, EntryPoint = "usrsctp_register_address")]
    public static partial void RegisterAddress(nint address);

    [LibraryImport(Name, EntryPoint = "usrsctp_conninput")]
    public static partial void Input(nint address, ReadOnlySpan<byte> packet, nint length, byte ecn);

    [LibraryImport(Name, EntryPoint = "usrsctp_socket", SetLastError = true)]
    public static partial nint Open(
        int domain, int type, int protocol, nint onReceive, nint onSend, uint threshold, nint state);

    [LibraryImport(Name, EntryPoint = "usrsctp_set_non_blocking")]
    public static partial void SetNonBlocking(nint socket, int on);

    [LibraryImport(Name, EntryPoint = "usrsctp_set_upcall")]
    public static partial void SetUpcall(nint socket, delegate* unmanaged<nint, nint, int, void> upcall, nint state);

    [LibraryImport(Name, EntryPoint = "usrsctp_get_events")]
    public static partial int GetEvents(nint socket);

    [LibraryImport(Name, EntryPoint = "usrsctp_setsockopt", SetLastError = true)]
    public static partial int SetOption(nint socket, int level, int name, ReadOnlySpan<byte> value, int length);

    [LibraryImport(Name, EntryPoint = "usrsctp_getsockopt", SetLastError = true)]
    public static partial int GetOption(nint socket, int level, int name, Span<byte> value, ref int length);

    [LibraryImport(Name, EntryPoint = "usrsctp_bind", SetLastError = true)]
    public static partial int Bind(nint socket, ReadOnlySpan<byte> address, int length);

    [LibraryImport(Name, EntryPoint = "usrsctp_bindx", SetLastError = true)]
    public static partial int BindMore(nint socket, ReadOnlySpan<byte> addresses, int count, int flags);

    [LibraryImport(Name, EntryPoint = "usrsctp_listen", SetLastError = true)]
    public static partial int Listen(nint socket, int backlog);

    [LibraryImport(Name, EntryPoint = "usrsctp_accept", SetLastError = true)]
    public static partial nint Accept(nint socket, Span<byte> address, ref int length);

    [LibraryImport(Name, EntryPoint = "usrsctp_connect", SetLastError = true)]
    public static partial int Connect(nint socket, ReadOnlySpan<byte> address, int length);

    [LibraryImport(Name, EntryPoint = "usrsctp_connectx", SetLastError = true)]
    public static partial int ConnectMany(nint socket, ReadOnlySpan<byte> addresses, int count, nint id);

    [LibraryImport(Name, EntryPoint = "usrsctp_sendv", SetLastError = true)]
    public static partial nint Send(
        nint socket,
        ReadOnlySpan<byte> message,
        nint length,
        nint to,
        int toCount,
        in SendInfo info,
        int infoLength,
        int infoType,
        int flags);

    [LibraryImport(Name, EntryPoint = "usrsctp_recvv", SetLastError = true)]
    public static partial nint Receive(
        nint socket,
        Span<byte> buffer,
        nint length,
        nint from,
        nint fromLength,
        ref ReceiveInfo info,
        ref int infoLength,
        ref int infoType,
        ref int flags);

    [LibraryImport(Name, EntryPoint = "usrsctp_shutdown", SetLastError = true)]
    public static partial int ShutDown(nint socket, int how);

    [LibraryImport(Name, EntryPoint = "usrsctp_close")]
    public static partial void Close(nint socket);

    /// <summary><c>struct sctp_sndinfo</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Size)]
    public struct SendInfo
    {
        public const int Size = 16;
        public const int Type = 1;

        [FieldOffset(0)]
        public ushort Stream;

        [FieldOffset(4)]
        public uint PayloadProtocol;
    }

    /// <summary><c>struct sctp_rcvinfo</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Size)]
    public struct ReceiveInfo
    {
        public const int Size = 28;

        [FieldOffset(0)]
        public ushort Stream;
    }
}
