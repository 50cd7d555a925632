using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Nodes.Tests.Gsup;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.FrontEnds;

/// <summary>A GSUP client is connected to one front end, which alone can send it anything.</summary>
public class GsupFrontEndsTests
{
    [Test]
    public Task A_change_and_a_move_at_one_reach_the_client_of_the_other() => RunAsync(async (network, hlrs) =>
    {
        var first = await TestClient.ConnectAsync(network, hlrs[0].Gsup!.Server!, "MSC-1", GsupDomain.Cs);
        var second = await TestClient.ConnectAsync(network, hlrs[1].Gsup!.Server!, "MSC-2", GsupDomain.Cs);
        await first.UpdateAsync();

        await RenumberAsync(hlrs, at: 1);
        await first.NextAsync(GsupMessageType.InsertDataRequest);
        await second.UpdateAsync();
        await first.NextCancelAsync(GsupCancelType.UpdateProcedure);
    });

    [Test]
    public Task A_client_that_comes_back_at_the_other_gets_what_it_missed() => RunAsync(async (network, hlrs) =>
    {
        var client = await TestClient.ConnectAsync(network, hlrs[0].Gsup!.Server!, "MSC-1", GsupDomain.Cs);
        await client.UpdateAsync();
        hlrs[0].Gsup!.Close();
        await RenumberAsync(hlrs, at: 0);

        await TestClient.ConnectAsync(network, hlrs[1].Gsup!.Server!, "MSC-1", GsupDomain.Cs);

        while (hlrs.Database.Store.Find(TestMobile.First)!.IsPending)
        {
            await network.Loop.Delay(TimeSpan.FromMilliseconds(10));
        }

        Assert.That(hlrs.Database.Store.Find(TestMobile.First)!.Cs!.RecordLost, Is.False);
    });

    private static async Task RenumberAsync(TestFrontEnds hlrs, int at) => await hlrs[at].Provisioning.ChangeAsync(
        TestMobile.First, subscriber => subscriber! with { Msisdn = Msisdn.Parse("99979999") });

    private static Task RunAsync(Func<TestNetwork, TestFrontEnds, Task> story) => TestNetwork.RunInRealTimeAsync(
        async network =>
        {
            var database = new SharedDatabase(network.Loop, network.Random, new MemoryDisk(network.Loop));
            var hlrs = new TestFrontEnds(network, database, GsupScene.Listening);
            await Task.WhenAll(hlrs.StartAsync(0), hlrs.StartAsync(1));
            try
            {
                await hlrs[0].AddAsync(TestMobile.First);
                await story(network, hlrs);
            }
            finally
            {
                await Task.WhenAll(hlrs[0].StopAsync(), hlrs[1].StopAsync());
            }
        });
}
