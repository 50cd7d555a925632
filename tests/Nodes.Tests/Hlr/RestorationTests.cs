using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class RestorationTests
{
    [Test]
    public void RestoreData_always_downloads_and_the_VLR_gets_changes_again() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        scene.Vlr.Map.Serve(
            Operations.DeleteSubscriberData, _ => throw new MapErrorException(MapErrors.UnidentifiedSubscriber));
        await scene.Hlr.SetTeleservicesAsync(HlrScene.Imsi, Teleservice.Telephony, Teleservice.SmsMt);
        await scene.ReportAsync(scene.AbsenceReport);
        await scene.Network.SettleAsync();
        Assert.That((await scene.SubscriberAsync()).Cs!.RecordLost, Is.True);

        var result = await RestoreDataAsync(scene.Vlr, HlrScene.Imsi);
        Assert.That((result.MsNotReachable, scene.Vlr.Age), Is.EqualTo((true, (await scene.SubscriberAsync()).CsAge)));

        await scene.ChangeAsync(plan => plan with { Category = 11 });
        await scene.Network.SettleAsync();
        Assert.That(scene.Vlr.Age, Is.EqualTo((await scene.SubscriberAsync()).CsAge));
    });

    [Test]
    public void RestoreData_from_another_VLR_moves_no_registration() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        var before = await scene.SubscriberAsync();

        await RestoreDataAsync(scene.OtherVlr, HlrScene.Imsi);

        Assert.That(scene.OtherVlr.Age, Is.EqualTo(before.CsAge));
        Assert.That(await scene.SubscriberAsync(), Is.EqualTo(before));
        await FailsAsync(MapErrors.UnknownSubscriber, RestoreDataAsync(scene.Vlr, Stranger));
    });

    [Test]
    public void An_HLR_on_a_backup_clears_purged_flags_resets_each_node_and_withholds_ages() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.Sgsn.RegisterAsync();
        await scene.Vlr.PurgeAsync();

        await scene.RestartAsync(await BackUpAsync(scene));
        await scene.ChangeAsync(plan => plan with { Category = 11 });
        await scene.Network.SettleAsync();

        Assert.That((await scene.SubscriberAsync()).Cs!.Purged, Is.False);
        var reset = new ResetArg { SendingNodenumber = new() { HlrNumber = scene.Hlr.Home.Context.Number } };
        Assert.That(
            (scene.Vlr.Take<ResetArg>().Single(), scene.Sgsn.Take<ResetArg>().Single()), Is.EqualTo((reset, reset)));
        Assert.That(scene.Vlr.Age, Is.Null);
        await scene.Vlr.RegisterAsync();
        Assert.That(scene.Vlr.Age, Is.EqualTo((await scene.SubscriberAsync()).CsAge));
    });

    [Test]
    public void A_reset_waits_for_the_link_and_survives_a_crash_but_the_restore_happens_once() => Run(async scene =>
    {
        var minute = TimeSpan.FromMinutes(1);
        await scene.Vlr.RegisterAsync();
        scene.Vlr.Disconnect();
        await scene.RestartAsync(await BackUpAsync(scene));
        var sqn = (await scene.SubscriberAsync()).Sqn;
        await scene.Network.Loop.Delay(minute);
        scene.Hlr.Restoration.Stop();

        await scene.RestartAsync();
        await scene.Network.Loop.Delay(minute);
        scene.Vlr.Connect();
        await scene.Network.Loop.Delay(minute);
        await scene.RestartAsync();
        await scene.Network.Loop.Delay(minute);

        Assert.That(scene.Vlr.Take<ResetArg>(), Has.Length.EqualTo(1));
        Assert.That((await scene.SubscriberAsync()).Sqn, Is.EqualTo(sqn).And.Positive);
    });

    [Test]
    public void An_ordinary_restart_resets_nobody_but_the_operator_can() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.RegisterOverGsupAsync(Domain.Ps);
        await scene.RestartAsync();
        await scene.Network.SettleAsync();
        Assert.That(scene.Vlr.Take<ResetArg>(), Is.Empty);

        await scene.Hlr.Restoration.ResetAsync();
        await scene.Network.SettleAsync();

        Assert.That(scene.Vlr.Take<ResetArg>(), Has.Length.EqualTo(1));
    });

    [Test]
    public void Our_VLR_drops_what_a_restore_has_taken_back_at_the_next_contact() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        var backup = new MemoryDisk(lab.Network.Loop);
        await lab.Hlr.BackUpAsync(backup.Open());
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
        await lab.Network.SettleAsync();

        var restored = lab with { Hlr = await lab.Network.StartHlrAsync(disk: backup) };
        await lab.Network.SettleAsync();
        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Mobile.At(lab.A)!.Data!.Has(Teleservice.SmsMt), Is.True);
        await restored.AssertCurrentAsync(lab.A);
    });

    internal static Task<RestoreDataRes> RestoreDataAsync(ScriptedNode vlr, Imsi imsi) =>
        vlr.DownloadAsync(Operations.RestoreData, new() { Imsi = imsi, VlrCapability = vlr.Update.VlrCapability });

    private static async Task<MemoryDisk> BackUpAsync(HlrScene scene)
    {
        var backup = new MemoryDisk(scene.Network.Loop);
        await scene.Hlr.BackUpAsync(backup.Open());
        return backup;
    }
}
