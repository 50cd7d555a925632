using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Nodes.Tests.Hlr;

namespace SuperChargerMap.Nodes.Tests.Storage;

public class StoreGuardTests
{
    [Test]
    public void The_starts_that_come_during_a_run_make_one_more_run([Values] bool fails) => HlrScene.Run(async scene =>
    {
        var (loop, second, steps) = (scene.Network.Loop, TimeSpan.FromSeconds(1), new List<string>());
        var start = new StoreGuard(scene.Hlr.Home.Context).OneAtATime("The search", async () =>
        {
            steps.Add("begins");
            await loop.Delay(second);
            steps.Add("ends");
            if (fails)
            {
                throw new StoreException("the database is away");
            }
        });

        start();
        await loop.Delay(second / 2);
        start();
        start();
        await loop.Delay(second * 10);

        Assert.That(steps, Is.EqualTo(["begins", "ends", "begins", "ends"]));
    });
}
