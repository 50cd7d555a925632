using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.Node.Hosting;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Node;

/// <summary>
/// The links, SCCP and MAP of one node on an event loop of their own, without HTTP. A tool that plays a peer needs no
/// more. Call its methods from outside the loop.
/// </summary>
public sealed partial class NodeStack : IAsyncDisposable
{
    private static readonly TimeSpan TimeToTakeLinksDown = TimeSpan.FromSeconds(5);

    private readonly ThreadEventLoop loop;
    private readonly ILogger logger;
    private readonly List<M3uaLink> links = [];
    private PcapWriter? capture;

    private NodeStack(ILoggerFactory logs)
    {
        logger = logs.CreateLogger<NodeStack>();
        loop = new ThreadEventLoop(LogFault);
    }

    public NodeContext Context { get; private set; } = null!;

    public SccpLayer Sccp { get; private set; } = null!;

    public IReadOnlyList<M3uaLink> Links => links;

    /// <summary>Builds the layers. Nothing is sent or received before <see cref="StartLinksAsync"/>.</summary>
    /// <param name="subsystems">The SSNs that the node answers to. It calls from the first.</param>
    /// <param name="capture">A file for the signalling, in place of the one that the options name.</param>
    /// <exception cref="StartupException">A library is missing, or the capture cannot be written.</exception>
    public static async Task<NodeStack> CreateAsync(
        NodeOptions options, IReadOnlyList<Subsystem> subsystems, ILoggerFactory logs, string? capture = null)
    {
        var stack = new NodeStack(logs);
        try
        {
            stack.Context = await stack.loop.CallAsync(() => stack.Build(options, subsystems, logs, capture));
            return stack;
        }
        catch
        {
            await stack.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns once the listening links listen. The others go on trying to connect.</summary>
    /// <exception cref="StartupException">A port is taken, or a transport cannot start.</exception>
    public Task StartLinksAsync() => loop.CallAsync(() =>
    {
        links.ForEach(link => Naming(link.Name, link.Start));
        return true;
    });

    /// <summary>Waits until every link is active, and returns whether that happened in time.</summary>
    public Task<bool> WaitForLinksAsync(TimeSpan patience) => loop.InvokeAsync(async () =>
    {
        var deadline = loop.Elapsed + patience;
        while (!links.All(link => link.IsActive) && loop.Elapsed < deadline)
        {
            await loop.Delay(TimeSpan.FromMilliseconds(10));
        }

        return links.All(link => link.IsActive);
    });

    /// <summary>Takes the ASPs down, completes the capture and ends the loop.</summary>
    public async ValueTask DisposeAsync()
    {
        await loop.InvokeAsync(() =>
            Task.WhenAny(Task.WhenAll(links.Select(link => link.StopAsync())), loop.Delay(TimeToTakeLinksDown)));
        loop.Dispose();
        capture?.Dispose();
        Context?.Meter.Dispose();
    }

    private static void Naming(string link, Action action)
    {
        try
        {
            action();
        }
        catch (TransportException fault)
        {
            throw new StartupException($"link \"{link}\": {fault.Message}", fault);
        }
    }

    private NodeContext Build(
        NodeOptions options, IReadOnlyList<Subsystem> subsystems, ILoggerFactory logs, string? captureFile)
    {
        capture = (captureFile ?? options.Capture) is { } path ? OpenCapture(path) : null;
        foreach (var link in options.Links)
        {
            Naming(link.Name, () => links.Add(new M3uaLink(link, options.PointCode, loop, logs, capture)));
        }

        var random = new CryptographicRandom();
        Sccp = new SccpLayer(options.PointCode, links, options.Routes, loop, logs, options.Sccp);
        var map = new MapStack(Sccp, options.Number, subsystems, loop, random, logs, options.Map, options.AddressAt);
        options.Screening?.ApplyTo(map, loop, logs);
        return new NodeContext(options.Number, loop, map, random, logs) { Capture = capture };
    }

    private PcapWriter OpenCapture(string path)
    {
        try
        {
            // A node that is started twice by mistake must not empty the capture of the one that is running.
            if (new FileInfo(path) is { Exists: true, Length: > 0 })
            {
                File.Open(path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            }

            return new PcapWriter(path, logger);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"capture {path} cannot be written; choose a file that no other node uses, in a folder that this "
                + $"user may write. {fault.Message}",
                fault);
        }
    }

    [LoggerMessage(LogLevel.Error, "A piece of work failed unexpectedly, and the node goes on")]
    private partial void LogFault(Exception fault);
}
