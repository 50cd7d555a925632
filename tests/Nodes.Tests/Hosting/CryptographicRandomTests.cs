using SuperChargerMap.Node.Hosting;

namespace SuperChargerMap.Nodes.Tests.Hosting;

public sealed class CryptographicRandomTests
{
    [Test]
    public void Every_kind_of_draw_covers_its_range_and_stays_within_it()
    {
        var random = new CryptographicRandom();

        using var all = Assert.EnterMultipleScope();
        Assert.That(Draws(() => random.Next(3)), Is.EqualTo([0, 1, 2]));
        Assert.That(Draws(() => random.Next(0)), Is.EqualTo([0]));
        Assert.That(Draws(() => random.Next(-1, 2)), Is.EqualTo([-1, 0, 1]));
        Assert.That(Draws(() => random.NextInt64(1L << 40) >> 38), Is.EqualTo([0, 1, 2, 3]));
        Assert.That(Draws(() => (long)(random.NextDouble() * 4)), Is.EqualTo([0, 1, 2, 3]));

        static long[] Draws(Func<long> draw) => [.. Enumerable.Range(0, 500).Select(_ => draw()).Distinct().Order()];
    }
}
