using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>Real transports on a real loop. Whatever a story opens is closed after it.</summary>
internal sealed class TransportRig(TransportOptions options, string hosts, EventLoop loop) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Channel<IAssociation> accepted = Channel.CreateUnbounded<IAssociation>();
    private readonly Undo opened = new();
    private readonly List<Association> associations = [];

    public TransportOptions Options => options;

    /// <summary>Where <see cref="Listen"/> listens; its port is known once it has.</summary>
    public TransportAddress Address { get; private set; } = TransportAddress.Parse($"{hosts}:0");

    public static async Task RunAsync(TransportOptions options, string hosts, Func<TransportRig, Task> story)
    {
        var fault = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new ThreadEventLoop(escaped => fault.TrySetException(escaped));
        var rig = new TransportRig(options, hosts, loop);
        try
        {
            await await Task.WhenAny(fault.Task, loop.InvokeAsync(() => story(rig))).WaitAsync(Patience);
        }
        finally
        {
            await loop.InvokeAsync(() =>
            {
                rig.Dispose();
                return Task.CompletedTask;
            });
        }
    }

    /// <summary>A port that was free a moment ago.</summary>
    public static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    public Transport Create(TransportOptions? other = null)
    {
        try
        {
            return Transport.Create(other ?? options, loop, NullLoggerFactory.Instance);
        }
        catch (TransportException refusal) when (refusal.InnerException is not null && !Environment.IsPrivilegedProcess)
        {
            throw new IgnoreException(refusal.Message);
        }
    }

    public IDisposable Listen(TransportOptions? other = null)
    {
        for (var attempts = 1; ; attempts++)
        {
            Address = Address with { Port = FreePort() };
            try
            {
                return ListenAgain(other);
            }
            catch (TransportException) when (attempts < 5)
            {
                // Another process has taken the port meanwhile.
            }
        }
    }

    public IDisposable ListenAgain(TransportOptions? other = null) =>
        opened.Add(Create(other).Listen(Address, association => accepted.Writer.TryWrite(Keep(association))));

    public async Task<IAssociation> AcceptAsync() => await accepted.Reader.ReadAsync();

    public async Task<Inbox> ConnectAsync(TransportAddress? to = null, TransportOptions? other = null) =>
        new(Keep(await Create(other).ConnectAsync(to ?? Address, CancellationToken.None)));

    public async Task<(Inbox Client, Inbox Server)> PairAsync()
    {
        Listen();
        return (await ConnectAsync(), new Inbox(await AcceptAsync()));
    }

    public void Dispose()
    {
        associations.ForEach(association => association.End("the test is over"));
        opened.Dispose();
    }

    private IAssociation Keep(IAssociation association)
    {
        associations.Add((Association)association);
        return association;
    }
}
