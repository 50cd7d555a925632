using System.Net;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// A non-blocking, one-to-one socket of RFC 6458, in the kernel or in libusrsctp. Its failures are
/// <see cref="System.Net.Sockets.SocketException"/>s. Disposing it aborts an association that is still up.
/// </summary>
internal abstract class SctpSocket(SctpDialect dialect) : IDisposable
{
    /// <summary>The payload protocol identifier 3. The API passes it on as it is, so it is in network order.</summary>
    protected static readonly uint M3ua = (uint)IPAddress.HostToNetworkOrder(3);

    private const int StatusSize = 176;
    private const int OutboundStreamsOffset = 18;
    private const int HeartbeatOffset = 132;
    private const int EnableHeartbeat = 1;

    public SctpDialect Dialect => dialect;

    /// <summary>Sets the protocol parameters. An accepted socket has those of its listener.</summary>
    public void Configure(SctpOptions options, int paths)
    {
        var rtoMin = (int)options.RtoMin.TotalMilliseconds;
        var rtoMax = (int)options.RtoMax.TotalMilliseconds;
        var retransmissions = (ushort)options.Retransmissions;
        SetOption(dialect.RtoInfo, MemoryMarshal.AsBytes([0, rtoMin, rtoMax, rtoMin]));

        ReadOnlySpan<ushort> init = [(ushort)options.Streams, (ushort)options.Streams, retransmissions, (ushort)rtoMax];
        SetOption(dialect.InitMessage, MemoryMarshal.AsBytes(init));

        // The timeouts of all paths count against the association, and a lost path must not use up the allowance.
        Span<byte> association = stackalloc byte[20];
        var inAll = ushort.CreateSaturating(retransmissions * paths);
        MemoryMarshal.Write(association[dialect.AssociationRetransmissionsOffset..], inAll);
        SetOption(dialect.AssociationInfo, association);

        Span<byte> path = stackalloc byte[dialect.PathParametersSize];
        MemoryMarshal.Write(path[HeartbeatOffset..], (int)options.Heartbeat.TotalMilliseconds);
        MemoryMarshal.Write(path[dialect.PathRetransmissionsOffset..], (ushort)options.PathRetransmissions);
        MemoryMarshal.Write(path[dialect.PathFlagsOffset..], EnableHeartbeat);
        SetOption(dialect.PeerAddressParameters, path);

        SetNoDelay(true);
        Subscribe();
    }

    public void SetNoDelay(bool on) => SetOption(dialect.NoDelay, MemoryMarshal.AsBytes([on ? 1 : 0]));

    public ushort CountOutboundStreams()
    {
        Span<byte> status = stackalloc byte[StatusSize];
        GetOption(dialect.Status, status);
        return MemoryMarshal.Read<ushort>(status[OutboundStreamsOffset..]);
    }

    /// <summary>Reads a message, a notification or a part of one. False if nothing waits.</summary>
    /// <param name="length">Zero once the association has been shut down.</param>
    public abstract bool TryReceive(Span<byte> buffer, out int length, out ushort stream, out int flags);

    /// <summary>False if the send buffer has no room for the message.</summary>
    public abstract bool TrySend(ushort stream, ReadOnlySpan<byte> message);

    /// <summary>Completes when it is worth trying to receive again.</summary>
    public abstract ValueTask ReadableAsync();

    public abstract Task WritableAsync();

    public abstract void ShutDown();

    public abstract void Dispose();

    /// <summary>Asks for each message's stream, and for the changes of the association and of its paths.</summary>
    protected abstract void Subscribe();

    protected abstract void SetOption(int name, ReadOnlySpan<byte> value);

    protected abstract void GetOption(int name, Span<byte> value);
}
