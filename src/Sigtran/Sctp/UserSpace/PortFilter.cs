using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// A classic BPF program that passes the packets for one SCTP port. Without it a raw socket gets a copy of every
/// neighbour's traffic.
/// </summary>
internal static class PortFilter
{
    private const int AttachFilter = 26;
    private const ushort LoadIndex = 0x01;
    private const ushort LoadIndexFromIpv4HeaderLength = 0xB1;
    private const ushort LoadHalfWordAtIndex = 0x48;
    private const ushort JumpIfEqual = 0x15;
    private const ushort Return = 0x06;
    private const int DestinationPortOffset = 2;

    public static unsafe void Attach(Socket socket, int port)
    {
        // A raw socket sees the header of IPv4, but not that of IPv6.
        var findHeader = socket.AddressFamily == AddressFamily.InterNetwork ? LoadIndexFromIpv4HeaderLength : LoadIndex;
        ReadOnlySpan<Instruction> program =
        [
            new(findHeader, 0, 0, 0),
            new(LoadHalfWordAtIndex, 0, 0, DestinationPortOffset),
            new(JumpIfEqual, SkipIfTrue: 0, SkipIfFalse: 1, port),
            new(Return, 0, 0, Operand: int.MaxValue),
            new(Return, 0, 0, Operand: 0),
        ];
        fixed (Instruction* first = program)
        {
            ReadOnlySpan<nint> lengthAndPointer = [program.Length, (nint)first];
            socket.SetRawSocketOption(Linux.SocketLevel, AttachFilter, MemoryMarshal.AsBytes(lengthAndPointer));
        }
    }

    private readonly record struct Instruction(ushort Code, byte SkipIfTrue, byte SkipIfFalse, int Operand);
}
