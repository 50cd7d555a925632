using System.Buffers.Binary;
using System.Net;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// The way to one peer in the library's AF_CONN mode, where an address is a mere number and the program moves the
/// packets.
/// </summary>
internal sealed class Tunnel : IDisposable
{
    public const int Domain = 123;

    // Guarded by the stack's gate. Numbers are used again: to deregister one starts a thread that takes no gate.
    private static readonly List<Tunnel?> ByNumber = [null];
    private static readonly Queue<int> FreeNumbers = new();

    private readonly Carrier carrier;
    private readonly SocketAddress peer;
    private readonly Action? closed;
    private int number;

    public Tunnel(Carrier carrier, IPEndPoint peer, Action? closed = null)
    {
        this.carrier = carrier;
        this.peer = peer.Serialize();
        this.closed = closed;
        using var held = UserStack.Gate.EnterScope();
        if (!FreeNumbers.TryDequeue(out number))
        {
            number = ByNumber.Count;
            ByNumber.Add(null);
            LibUsrSctp.RegisterAddress(number);
        }

        ByNumber[number] = this;
    }

    /// <summary>Called by the library, under the gate, with each packet to send.</summary>
    [UnmanagedCallersOnly]
    public static unsafe int Output(nint number, byte* packet, nint length, byte typeOfService, byte doNotFragment)
    {
        if (ByNumber[(int)number] is { } tunnel)
        {
            tunnel.carrier.Send(new ReadOnlySpan<byte>(packet, (int)length), tunnel.peer);
        }

        return 0;
    }

    /// <summary>The <c>sockaddr_conn</c> of an SCTP port at either end of this tunnel.</summary>
    public byte[] Address(int port)
    {
        var address = new byte[2 * nint.Size];
        MemoryMarshal.Write(address, (ushort)Domain);
        BinaryPrimitives.WriteUInt16BigEndian(address.AsSpan(2), (ushort)port);
        MemoryMarshal.Write(address.AsSpan(nint.Size), (nint)number);
        return address;
    }

    public void Input(ReadOnlySpan<byte> packet)
    {
        using var held = UserStack.Gate.EnterScope();
        if (number != 0)
        {
            LibUsrSctp.Input(number, packet, packet.Length, ecn: 0);
        }
    }

    /// <summary>Call it after the sockets that are bound to the tunnel have closed.</summary>
    public void Dispose()
    {
        lock (UserStack.Gate)
        {
            if (number == 0)
            {
                return;
            }

            ByNumber[number] = null;
            FreeNumbers.Enqueue(number);
            number = 0;
        }

        closed?.Invoke();
    }
}
