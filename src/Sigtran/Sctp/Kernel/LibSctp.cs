using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp.Kernel;

/// <summary>The functions of lksctp-tools. Each takes a descriptor as an int, which a handle is passed as.</summary>
internal static partial class LibSctp
{
    public const string Name = "libsctp.so.1";

    [LibraryImport(Name, EntryPoint = "sctp_bindx", SetLastError = true)]
    public static partial int BindMore(SafeSocketHandle socket, ReadOnlySpan<byte> addresses, int count, int flags);

    [LibraryImport(Name, EntryPoint = "sctp_connectx", SetLastError = true)]
    public static partial int Connect(SafeSocketHandle socket, ReadOnlySpan<byte> addresses, int count, nint id);

    [LibraryImport(Name, EntryPoint = "sctp_send", SetLastError = true)]
    public static partial int Send(
        SafeSocketHandle socket, ReadOnlySpan<byte> message, nint length, in MessageInfo info, int flags);

    [LibraryImport(Name, EntryPoint = "sctp_recvmsg", SetLastError = true)]
    public static partial int Receive(
        SafeSocketHandle socket,
        Span<byte> buffer,
        nint length,
        nint from,
        nint fromLength,
        ref MessageInfo info,
        ref int flags);

    /// <summary><c>struct sctp_sndrcvinfo</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 32)]
    public struct MessageInfo
    {
        [FieldOffset(0)]
        public ushort Stream;

        [FieldOffset(8)]
        public uint PayloadProtocol;
    }
}
