using System.Collections;
using System.Collections.Concurrent;
using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Lab;

/// <summary>
/// The GMSC, SMS centre and gsmSCF in the lab's own process, on the links that the user's peers get later.
/// </summary>
internal sealed class LabPeers : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> said = [];
    private readonly PeerNode node;

    private LabPeers(PeerNode node)
    {
        this.node = node;
        Gmsc = new Gmsc(node.Context, said.Enqueue);
        SmsCentre = new SmsCentre(node.Context, said.Enqueue);
        _ = new GsmScf(node.Context, said.Enqueue);
    }

    public NodeContext Context => node.Context;

    public Gmsc Gmsc { get; }

    public SmsCentre SmsCentre { get; }

    /// <summary>Whether a peer has said something since the last look.</summary>
    public bool HasSpoken => !said.IsEmpty;

    public static async Task<LabPeers> StartAsync(LabNetwork network, CancellationToken cancel)
    {
        var yaml = $"{network.Plan.PeerConfiguration()}capture: {LabPlan.PeerCapture}\n";
        var options = ConfigurationFile.Parse<NodeOptions>(yaml, network.PeerFile, environment: new Hashtable());
        var node = await PeerNode.CreateAsync(options, Console.Error);
        try
        {
            var peers = await node.Context.Loop.CallAsync(() => new LabPeers(node));
            await node.ConnectAsync(cancel);
            return await node.WaitForAllLinksAsync(LabNetwork.Patience).WaitAsync(cancel)
                ? peers
                : throw new CommandException(
                    $"the lab's peers could not reach every node; see the logs beside {network.PeerFile}");
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs a peer's procedure on its loop.</summary>
    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancel) =>
        Context.Loop.InvokeAsync(work).WaitAsync(LabNetwork.Patience, cancel);

    public void Expect(bool asPlanned)
    {
        if (!asPlanned)
        {
            throw new CommandException($"the tour went wrong; please report this fault. {TakeStory()}");
        }
    }

    /// <summary>What the peers have said since the last look, a line each.</summary>
    public string TakeStory()
    {
        List<string> lines = [];
        while (said.TryDequeue(out var line))
        {
            lines.Add(line);
        }

        return string.Join('\n', lines);
    }

    public ValueTask DisposeAsync() => node.DisposeAsync();
}
