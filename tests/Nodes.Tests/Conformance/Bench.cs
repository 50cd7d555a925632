using System.Text.Json;
using SuperChargerMap.Conformance;
using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Serving;
using SuperChargerMap.Gtp;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Hosting;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Conformance;

/// <summary>The tester and one target on a simulated network, with the operator's actions done in process.</summary>
internal sealed class Bench(TestNetwork network, int testerCode)
{
    public TestNetwork Network => network;

    /// <summary>The tester has the place of VLR 2 or SGSN 2, which makes it the target's neighbour.</summary>
    public int TesterCode => testerCode;

    public Operator Actions { get; } = [];

    /// <summary>Runs a suite against our own node of its kind.</summary>
    /// <param name="settings">More lines of the node's configuration.</param>
    public static IReadOnlyList<Outcome> Run(
        Suite suite, string settings = "", Action<TestNetwork>? after = null) => Run(
        suite,
        bench => suite.Name switch
        {
            "hlr" => bench.StartHlrAsync(settings),
            "vlr" => bench.StartVlrAsync(settings),
            "glr" => bench.StartGlrAsync(settings),
            _ => bench.StartSgsnAsync(settings),
        },
        after);

    /// <param name="start">Starts the target, teaches the operator, and gives the target's options.</param>
    public static IReadOnlyList<Outcome> Run(
        Suite suite, Func<Bench, Task<NodeOptions>> start, Action<TestNetwork>? after = null)
    {
        IReadOnlyList<Outcome> outcomes = [];
        var network = TestNetwork.Run(async network =>
        {
            var bench = new Bench(network, suite.Name == "sgsn" ? TestSgsn.CodeOf(2) : TestVlr.CodeOf(2));
            outcomes = await bench.PlayAsync(suite, await start(bench));
        });
        after?.Invoke(network);
        return outcomes;
    }

    public static IEnumerable<string> With(Verdict verdict, IEnumerable<Outcome> outcomes) =>
        outcomes.Where(outcome => outcome.Verdict == verdict).Select(outcome => outcome.Case.Id);

    public void Teach(OperatorAction action, Func<Order, Task> work) => Actions[action] = async order =>
    {
        await work(order);
        return null;
    };

    public void Teach(OperatorAction action, Action<Order> work) => Actions[action] = order =>
    {
        work(order);
        return Task.FromResult<Tmsi?>(null);
    };

    public static Subscription SubscriptionOf(Order order) =>
        order.Profile!.ToJson().Deserialize<Subscription>(AdminJson.Options)!;

    private async Task<IReadOnlyList<Outcome>> PlayAsync(Suite suite, NodeOptions target)
    {
        var context = network.Attach("tester", TestNetwork.Options<NodeOptions>(testerCode), Tester.Subsystems);
        var port = network.Datagrams.Attach(TestSgsn.GtpOf(testerCode));
        using var gtp = new GtpEndpoint(port, network.Loop, network.Random, context.Logs);
        var tester = new Tester(context, new ConformOptions(), target.Number, Actions)
        {
            Description = JsonSerializer.SerializeToNode(NodeDescription.Of(suite.Name, target), AdminJson.Options)
                .Deserialize<TargetDescription>(AdminJson.Options)!,
            Gtp = gtp,
        };
        return await new Runner(tester, _ => { }).RunAsync(suite, () => Task.CompletedTask, CancellationToken.None);
    }

    private async Task<NodeOptions> StartHlrAsync(string settings)
    {
        var hlr = await network.StartHlrAsync(settings);
        Teach(OperatorAction.AddSubscriber, ProvisionAsync);
        Teach(OperatorAction.ChangeSubscriber, ProvisionAsync);
        Teach(OperatorAction.DeleteSubscriber, order => hlr.DeleteAsync(order.Imsi));
        return TestNetwork.Options<SuperChargerMap.Hlr.HlrOptions>(TestNetwork.HlrCode, "data: unused", settings);

        async Task ProvisionAsync(Order order) => await hlr.Provisioning.ChangeAsync(order.Imsi, stored =>
            (stored ?? new Subscriber(order.Imsi) { Subscription = Subscription.Default }) with
            {
                Msisdn = order.Msisdn,
                Subscription = SubscriptionOf(order),
            });
    }

    private async Task<NodeOptions> StartVlrAsync(string settings)
    {
        var disk = new MemoryDisk(network.Loop);
        var vlr = await network.StartVlrAsync(1, settings, testerCode, disk);
        TeachServing(() => vlr.Serving);
        Teach(OperatorAction.Restart, async _ =>
        {
            await vlr.StopAsync();
            vlr = await network.StartVlrAsync(1, settings, testerCode, disk);
        });
        return vlr.Serving.Options;
    }

    private async Task<NodeOptions> StartSgsnAsync(string settings)
    {
        var sgsn = await network.StartSgsnAsync(1, settings, testerCode);
        TeachServing(() => sgsn.Serving);
        return sgsn.Options;
    }

    private async Task<NodeOptions> StartGlrAsync(string settings)
    {
        var disk = new MemoryDisk(network.Loop);
        var glr = await network.StartGlrAsync(settings, disk, testerCode);
        Teach(OperatorAction.Restart, async _ =>
        {
            await glr.StopAsync();
            glr = await network.StartGlrAsync(settings, disk, testerCode);
        });
        return glr.Cache.Options;
    }

    /// <summary>The mobiles have a card, so a node that authenticates also checks the tester's vectors.</summary>
    private void TeachServing(Func<ServingSide> node)
    {
        Actions[OperatorAction.UpdateLocation] = async order =>
        {
            var request = JsonSerializer.SerializeToNode(order.Update, AdminJson.Options)
                .Deserialize<MobileRequest>(AdminJson.Options)!;
            var card = new SimDescription { K = TestVectors.Key, Algorithm = AuthenticationAlgorithm.Xor };
            return (await node().LocationUpdating.RunAsync(order.Imsi, request with { Sim = card })).Tmsi;
        };
        Teach(OperatorAction.Detach, order => node().Detach(order.Imsi));
        Teach(OperatorAction.Evict, order =>
        {
            if (node().Visitors.Find(order.Imsi) is { } visitor)
            {
                node().Database.Evict(visitor);
            }
        });
    }
}
