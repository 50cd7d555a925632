using System.CommandLine;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Logging;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Peers;

/// <summary>The stack on which this program plays a GMSC, an SMS centre, a gsmSCF or a GGSN.</summary>
internal sealed class PeerNode : IAsyncDisposable
{
    private static readonly TimeSpan TimeForAnyLink = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TimeForOtherLinks = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly NodeStack stack;
    private readonly ConsoleLog log;

    private PeerNode(NodeStack stack, ConsoleLog log) => (this.stack, this.log) = (stack, log);

    /// <summary>A peer calls as an MSC, unless a dialogue says otherwise.</summary>
    public static IReadOnlyList<Subsystem> Subsystems { get; } = [Subsystem.Msc, Subsystem.GsmScf, Subsystem.Ggsn];

    public NodeContext Context => stack.Context;

    public static Option<string> ConfigOption() => new("--config", "-c")
    {
        Description = "A YAML file with the peer's number, point code, links and routes.",
        HelpName = "FILE",
        Required = true,
    };

    /// <summary>
    /// Only warnings are logged, unless the file asks for the debug level: a peer prints its own story.
    /// </summary>
    public static async Task<PeerNode> CreateAsync(NodeOptions options, TextWriter logTo)
    {
        var log = new ConsoleLog(options.LogLevel == LogThreshold.Info ? LogThreshold.Warning : options.LogLevel);
        log.Open(logTo);
        return new PeerNode(await NodeStack.CreateAsync(options, Subsystems, log.Factory), log);
    }

    /// <summary>Plays a peer until its work ends or the user interrupts it. Both functions run on the loop.</summary>
    /// <param name="create">Runs before any link is up, so that no message finds an operation unserved.</param>
    /// <returns>The exit code: 0 if the work says that it succeeded.</returns>
    public static async Task<int> RunAsync<TPeer>(
        NodeOptions options, Func<NodeContext, TPeer> create, Func<TPeer, Task<bool>> work, CancellationToken cancel)
    {
        await using var node = await CreateAsync(options, Console.Error);
        var peer = await node.Context.Loop.CallAsync(() => create(node.Context));
        await node.ConnectAsync(cancel);
        return await node.Context.Loop.InvokeAsync(() => work(peer)).WaitAsync(cancel) ? 0 : 1;
    }

    /// <summary>
    /// Starts the links. One that stays down is no fault while another is up, since it may be a spare.
    /// </summary>
    public async Task ConnectAsync(CancellationToken cancel)
    {
        if (stack.Links.Count == 0)
        {
            throw new CommandException(
                "the peer's configuration has no links; add one to the HLR, and a route over it");
        }

        await stack.StartLinksAsync();
        for (var waited = TimeSpan.Zero; !await IsAnyLinkUpAsync(); waited += Glance)
        {
            if (waited > TimeForAnyLink)
            {
                var names = string.Join(", ", stack.Links.Select(link => link.Name));
                throw new CommandException($"no link came up ({names}); check that the nodes run at those addresses");
            }

            await Task.Delay(Glance, cancel);
        }

        await WaitForAllLinksAsync(TimeForOtherLinks).WaitAsync(cancel);
    }

    public Task<bool> WaitForAllLinksAsync(TimeSpan patience) => stack.WaitForLinksAsync(patience);

    public async ValueTask DisposeAsync()
    {
        await stack.DisposeAsync();
        await log.DisposeAsync();
    }

    private Task<bool> IsAnyLinkUpAsync() => Context.Loop.CallAsync(() => stack.Links.Any(link => link.IsActive));
}
