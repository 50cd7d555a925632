using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>The numbers and calls of Linux that both SCTP libraries need and .NET does not offer.</summary>
internal static partial class Linux
{
    public const int Sctp = 132;
    public const int Stream = 1;
    public const int Raw = 3;
    public const int SocketLevel = 1;
    public const int WouldBlock = 11;
    public const int InProgress = 115;

    private const int CloseOnExec = 0x80000;

    public static int Domain(AddressFamily family) => family == AddressFamily.InterNetwork ? 2 : 10;

    /// <summary>A non-blocking socket of the SCTP protocol, for which .NET's own constructor throws.</summary>
    public static Socket OpenSctpSocket(AddressFamily family, int type)
    {
        var descriptor = Check(OpenSocket(Domain(family), type | CloseOnExec, Sctp));
        return new Socket(new SafeSocketHandle(descriptor, ownsHandle: true)) { Blocking = false };
    }

    /// <summary>Passes on the result of a native call, and throws its <c>errno</c> if it failed.</summary>
    public static int Check(nint result) => result >= 0 ? (int)result : throw LastFailure();

    /// <summary>Whether a native call failed with this <c>errno</c>. Any other failure is thrown.</summary>
    public static bool FailedWith(nint result, int errno) =>
        result < 0 && (Marshal.GetLastPInvokeError() == errno ? true : throw LastFailure());

    /// <summary>Reads a datagram, or gives false if none waits, for which .NET's own method throws.</summary>
    public static bool TryReceiveFrom(Socket socket, Span<byte> buffer, Span<byte> from, out int length)
    {
        var fromLength = from.Length;
        length = (int)ReceiveFrom(socket.SafeHandle, buffer, buffer.Length, flags: 0, from, ref fromLength);
        return !FailedWith(length, WouldBlock);
    }

    public static nint Load(string library, string package) =>
        OperatingSystem.IsLinux() && NativeLibrary.TryLoad(library, out var handle)
            ? handle
            : throw new TransportException(
                $"SCTP needs the Linux library {library}, which is missing; run `apt install {package}` " +
                "or use transport tcp");

    // This constructor reads and translates the errno of the last native call.
    private static SocketException LastFailure() => new();

    [LibraryImport("libc", EntryPoint = "socket", SetLastError = true)]
    private static partial int OpenSocket(int domain, int type, int protocol);

    [LibraryImport("libc", EntryPoint = "recvfrom", SetLastError = true)]
    private static partial nint ReceiveFrom(
        SafeHandle socket, Span<byte> buffer, nint size, int flags, Span<byte> from, ref int fromLength);
}
