using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Simulation;

namespace SuperChargerMap.Stack.Tests.Simulation;

public class SimulatedNetworkTests
{
    [Test]
    public void Jitter_lets_messages_overtake_only_those_of_another_sls()
    {
        var arrived = Carry(network => network.Jitter = TimeSpan.FromSeconds(1));

        Assert.That(arrived, Has.Count.EqualTo(200).And.Not.Ordered);
        Assert.That(arrived.Where(number => number % 2 == 0), Is.Ordered);
        Assert.That(arrived.Where(number => number % 2 == 1), Is.Ordered);
    }

    [Test]
    public void Loss_and_reordering_are_the_same_for_the_same_seed()
    {
        static void Rough(SimulatedNetwork network) =>
            (network.Jitter, network.Loss, network.Reordering) = (TimeSpan.FromSeconds(1), 0.5, 0.5);

        var arrived = Carry(Rough);

        Assert.That(arrived, Has.Count.InRange(70, 130));
        Assert.That(arrived.Where(number => number % 2 == 0), Is.Not.Ordered);
        Assert.That(Carry(Rough), Is.EqualTo(arrived));
    }

    [Test]
    public void The_filter_drops_what_it_refuses() => Assert.That(
        Carry(network => network.Filter = message => message.Data.Span[0] < 3),
        Is.EqualTo(new[] { 0, 1, 2 }));

    [Test]
    public void A_detached_node_gets_nothing_that_was_on_its_way() => Assert.That(
        Carry(network => network.Carried += _ => network.Detach(new PointCode(2))),
        Is.EqualTo(new[] { 0 }));

    private static List<int> Carry(Action<SimulatedNetwork> arrange)
    {
        var loop = new SimulatedEventLoop();
        var network = new SimulatedNetwork(loop, new Random(1));
        var sender = network.Attach(new PointCode(1));
        List<int> arrived = [];
        network.Attach(new PointCode(2)).Received = (_, message) => arrived.Add(message.Data.Span[0]);
        arrange(network);
        for (byte i = 0; i < 200; i++)
        {
            loop.Do(() => sender.TrySend(new MtpMessage(new(1), new(2), (byte)(i % 2), new[] { i })));
        }

        loop.Pass(5);
        return arrived;
    }
}
