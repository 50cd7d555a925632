using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp.Kernel;
using SuperChargerMap.Sigtran.Sctp.Tcp;
using SuperChargerMap.Sigtran.Sctp.UserSpace;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// A way to make associations. Use it on its loop. Its failures are <see cref="TransportException"/>s.
/// </summary>
public abstract class Transport
{
    /// <summary>The longest message that is sent or received.</summary>
    public const int MaxMessageSize = 64 * 1024;

    /// <summary>What is in use, for the start-up log: "kernel SCTP".</summary>
    public abstract string Description { get; }

    public static Transport Create(TransportOptions options, EventLoop loop, ILoggerFactory logs)
    {
        if (options.Faults().FirstOrDefault() is ({ } key, var message))
        {
            throw new TransportException($"{key.TrimStart('.')} {message}");
        }

        var context = new TransportContext(options, loop, logs.CreateLogger<Transport>());
        return options.Kind switch
        {
            TransportKind.Tcp => new TcpTransport(context),
            TransportKind.SctpUdp => new UdpTransport(context),
            _ when KernelSocket.IsSupported() => new KernelTransport(context),
            _ => new RawTransport(context),
        };
    }

    /// <summary>Accepts associations until the result is disposed, which leaves the accepted ones open.</summary>
    public abstract IDisposable Listen(TransportAddress address, Action<IAssociation> accepted);

    public abstract Task<IAssociation> ConnectAsync(TransportAddress address, CancellationToken cancellation);
}
