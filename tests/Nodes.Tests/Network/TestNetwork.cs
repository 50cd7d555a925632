using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Simulation;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>
/// Production nodes with their whole stack from SCCP up, on a simulated network in virtual time. The node with point
/// code 21 has the number 9990021. The titles 99901 (E.214) and 9997 (MSISDNs) lead to the HLR, point code 1.
/// </summary>
internal sealed class TestNetwork
{
    public const int HlrCode = 1;

    private static readonly ConcurrentDictionary<(Type, string), NodeOptions> ParsedOptions = [];

    private static readonly RouteOptions[] NumberRoutes =
        [.. Enumerable.Range(1, 59).Select(code => Route($"{NumberOf(code)}", OwnerOf(code))), Route("9997", HlrCode)];

    private readonly Dictionary<PointCode, (string Name, MapStack Map, IMtpLink Link)> nodes = [];
    private readonly List<string> errors = [];
    private readonly List<Meter> meters = [];

    private TestNetwork(EventLoop loop, int seed)
    {
        Loop = loop;
        Random = new Random(seed);
        Links = new SimulatedNetwork(Loop, Random);
        Datagrams = new SimulatedDatagramNetwork(Loop)
        {
            Transit = () =>
                Random.NextDouble() < Links.Loss ? null : Links.Delay + (Links.Jitter * Random.NextDouble()),
        };
        Wire = new Wire(Loop, Links, Datagrams, code => nodes.GetValueOrDefault(code).Name ?? "hlr");
    }

    public EventLoop Loop { get; }

    public Random Random { get; }

    public SimulatedNetwork Links { get; }

    /// <summary>Carries GTP with the loss, delay and jitter of <see cref="Links"/>. Node 31 is at 127.0.0.31.</summary>
    public SimulatedDatagramNetwork Datagrams { get; }

    public Wire Wire { get; }

    /// <summary>Tells a story, and then checks that no dialogue has leaked and no node has logged an error.</summary>
    public static TestNetwork Run(Func<TestNetwork, Task> story, int seed = 1)
    {
        var loop = new SimulatedEventLoop();
        var network = new TestNetwork(loop, seed);
        loop.Run(async () =>
        {
            await story(network);
            await network.Loop.Delay(TimeSpan.FromMinutes(15));
        });

        // A meter is registered with the whole process, and would keep its network in memory.
        network.meters.ForEach(meter => meter.Dispose());
        Assert.That(network.errors, Is.Empty);
        Assert.That(network.nodes.Values.Where(node => node.Map.OpenDialogues > 0).Select(node => node.Name), Is.Empty);
        return network;
    }

    /// <summary>Tells a story in real time, for nodes that also use sockets.</summary>
    public static async Task RunInRealTimeAsync(Func<TestNetwork, Task> story)
    {
        var fault = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new ThreadEventLoop(escaped => fault.TrySetException(escaped));
        var told = loop.InvokeAsync(async () =>
        {
            var network = new TestNetwork(loop, seed: 1);
            await story(network);
            Assert.That(network.errors, Is.Empty);
        });
        await await Task.WhenAny(fault.Task, told).WaitAsync(TimeSpan.FromMinutes(2));
    }

    public static NodeNumber NumberOf(int pointCode) => NodeNumber.Parse($"99900{pointCode:d2}");

    /// <summary>A node's options from lines of YAML, with its number and point code added.</summary>
    public static TOptions Options<TOptions>(int pointCode, params IEnumerable<string> lines)
        where TOptions : NodeOptions =>
        Parse<TOptions>($"number: \"{NumberOf(pointCode)}\"\npoint_code: {pointCode}\n{string.Join('\n', lines)}");

    public static TOptions Parse<TOptions>(string yaml)
        where TOptions : NodeOptions => (TOptions)ParsedOptions.GetOrAdd(
        (typeof(TOptions), yaml), _ => ConfigurationFile.Parse<TOptions>(yaml, "test.yaml", new Hashtable()));

    /// <summary>Gives a node its stack. One that had the point code before is cut off, as if it had crashed.</summary>
    /// <param name="home">The point code to which its E.214 titles lead.</param>
    public NodeContext Attach(string name, NodeOptions options, IReadOnlyList<Subsystem> subsystems, int home = HlrCode)
    {
        var logs = new ErrorLog(name, errors);
        var link = Links.Attach(options.PointCode);
        var sccp = new SccpLayer(
            options.PointCode, [link], [.. NumberRoutes, Route("99901", home)], Loop, logs, options.Sccp);
        var map = new MapStack(sccp, options.Number, subsystems, Loop, Random, logs, options.Map, options.AddressAt);
        options.Screening?.ApplyTo(map, Loop, logs);
        nodes[options.PointCode] = (name, map, link);
        var context = new NodeContext(options.Number, Loop, map, Random, logs);
        meters.Add(context.Meter);
        return context;
    }

    /// <summary>Gives a node a message that was sent to another point code, as after a title's translation.</summary>
    public void HandTo(PointCode node, MtpMessage message) =>
        nodes[node].Link.Received!(nodes[node].Link, message with { Destination = node });

    /// <summary>A bare MAP stack, with which a test plays another vendor's node.</summary>
    public MapStack AddPeer(string name, int pointCode, Subsystem subsystem, params string[] settings) =>
        Attach(name, Options<NodeOptions>(pointCode, settings), [subsystem]).Map;

    /// <summary>Lets what follows an answer, such as a cancel, run to its end. No timer runs out meanwhile.</summary>
    public Task SettleAsync() => Loop.Delay(TimeSpan.FromMilliseconds(500));

    /// <summary>The GLR also has the number of its IM-MSC.</summary>
    private static int OwnerOf(int number) => number == TestGlr.ImMscCode ? TestGlr.Code : number;

    private static RouteOptions Route(string prefix, int pointCode) =>
        new() { Prefix = prefix, Link = SimulatedNetwork.LinkName, PointCode = new PointCode(pointCode) };

    private sealed class ErrorLog(string node, List<string> errors) : ILoggerFactory, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                errors.Add($"{node}: {formatter(state, exception)} {exception}");
            }
        }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
