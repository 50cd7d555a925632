using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Hlr;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.SuperCharger;

/// <summary>The rules of docs/super-charger.md, each in the story that it exists for.</summary>
public class ConsistencyRuleTests
{
    private static readonly Subscription Long = new()
    {
        BearerServices = [.. Enum.GetValues<BearerService>()],
        Teleservices = [.. Enum.GetValues<Teleservice>()],
        SupplementaryServices =
        [
            SupplementaryService.Clip, SupplementaryService.Clir, SupplementaryService.Cw, SupplementaryService.Hold,
        ],
        ZoneCodes = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    };

    [Test]
    public void Rule_1_an_age_is_never_used_again_even_for_the_same_data() => TwoVlrs.Run(async lab =>
    {
        List<AgeIndicator> ages = [await lab.AgeAsync()];
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
        ages.Add(await lab.AgeAsync());
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, [.. Subscription.Default.Teleservices]);
        ages.Add(await lab.AgeAsync());
        await lab.Hlr.DeleteAsync(lab.Imsi);
        await lab.Hlr.AddAsync(lab.Imsi);
        ages.Add(await lab.AgeAsync());

        Assert.That(ages, Is.Unique.And.All.Property("Length").EqualTo(6));
    });

    [Test]
    public void Rule_1_only_the_domain_whose_data_changes_gets_a_new_age() => TwoVlrs.Run(async lab =>
    {
        var before = await lab.Hlr.GetAsync(lab.Imsi);
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, [.. before.Subscription.Teleservices.Reverse()]);
        var reordered = await lab.Hlr.GetAsync(lab.Imsi);
        await lab.Hlr.ChangeAsync(lab.Imsi, subscription => subscription with { Apns = ["ims"] });
        var after = await lab.Hlr.GetAsync(lab.Imsi);

        Assert.That((reordered.CsAge, reordered.PsAge), Is.EqualTo((before.CsAge, before.PsAge)));
        Assert.That(after.CsAge, Is.EqualTo(before.CsAge));
        Assert.That(after.PsAge, Is.Not.EqualTo(before.PsAge));
    });

    [Test]
    public void Rule_2_a_deletion_is_followed_by_the_age() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);

        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
        await lab.Network.SettleAsync();

        Assert.That(lab.Wire.Take(), Is.EqualTo(new[]
        {
            "hlr>vlr1 deleteSubscriberData",
            "vlr1>hlr deleteSubscriberData result",
            $"hlr>vlr1 insertSubscriberData (age {await lab.AgeAsync()})",
            "vlr1>hlr insertSubscriberData result",
        }));
        Assert.That(lab.Mobile.At(lab.A)!.Copy.Age, Is.EqualTo(await lab.AgeAsync()));
    });

    [Test]
    public void Rule_2_a_lost_change_is_not_overtaken_by_a_later_one([Values] bool hlrRestarts) => TwoVlrs.Run(
        async lab =>
        {
            await lab.AfterVisitsToAsync(lab.A);
            lab.Network.Links.Loss = 1;
            await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
            await lab.Network.SettleAsync();
            lab.Network.Links.Loss = 0;
            lab = hlrRestarts ? lab with { Hlr = await lab.Network.StartHlrAsync(disk: lab.Disk) } : lab;

            await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony, Teleservice.AutomaticFax);
            await lab.Network.Loop.Delay(TimeSpan.FromMinutes(2));

            await lab.AssertCurrentAsync(lab.A);
            Assert.That(lab.Mobile.At(lab.A)!.Copy.Age, Is.EqualTo(await lab.AgeAsync()));
        });

    [Test]
    public void Rule_2_the_cancel_of_a_deleted_subscriber_outlives_a_restart_of_the_HLR() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Network.Links.Loss = 1;
        await lab.Hlr.DeleteAsync(lab.Imsi);
        await lab.Network.SettleAsync();
        lab.Network.Links.Loss = 0;

        await lab.Network.StartHlrAsync(disk: lab.Disk);
        await lab.Network.SettleAsync();

        Assert.That(lab.Mobile.At(lab.A), Is.Null);
    });

    [Test]
    public void Rule_2_a_cancel_is_not_repeated_to_an_older_node_that_has_no_record() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Network.AddPeer("vlr1", TestVlr.CodeOf(1), Subsystem.Vlr, "map: { max_version: 2 }").Serve(
            Operations.CancelLocation, _ => throw new MapErrorException(MapErrors.UnidentifiedSubscriber));

        await lab.Hlr.DeleteAsync(lab.Imsi);
        await lab.Network.Loop.Delay(TimeSpan.FromMinutes(2));

        Assert.That(lab.Wire.Take(), Has.One.EndsWith("cancelLocation error (unidentifiedSubscriber)"));
    });

    [Test]
    public void Rule_2_a_change_that_MAP_cannot_express_makes_the_node_download() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);

        await lab.Hlr.Provisioning.ChangeAsync(lab.Imsi, subscriber => subscriber! with { Msisdn = null });
        await lab.Network.SettleAsync();
        await lab.Mobile.TryUpdateAsync(lab.A, UpdateType.Periodic);

        Assert.That(lab.Mobile.At(lab.A)!.Data.Msisdn, Is.Null);
    });

    [Test]
    public void Rule_4_a_long_download_has_the_age_in_its_last_segment() => TwoVlrs.Run(async lab =>
    {
        await lab.Hlr.ChangeAsync(lab.Imsi, _ => Long);

        await lab.Mobile.VisitAsync(lab.A);

        var segments = lab.Wire.Take()
            .Where(line => line.StartsWith("hlr>vlr1 insert", StringComparison.Ordinal))
            .ToList();
        Assert.That(segments[..^1], Is.Not.Empty.And.All.EqualTo("hlr>vlr1 insertSubscriberData"));
        Assert.That(segments[^1], Does.EndWith($"(age {await lab.AgeAsync()})"));
        await lab.AssertCurrentAsync(lab.A);
    });

    [Test]
    public void Rule_4_a_download_that_breaks_off_leaves_the_old_copy_with_its_old_age() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A, lab.B);
        var retained = lab.Mobile.At(lab.A)!.Copy;
        await lab.Hlr.ChangeAsync(lab.Imsi, _ => Long);
        await lab.Network.SettleAsync();
        var sent = 0;
        lab.Network.Links.Filter = message => message.Origin.Value != TestNetwork.HlrCode || ++sent == 1;

        Assert.That((await lab.Mobile.TryUpdateAsync(lab.A)).Accepted, Is.False);
        Assert.That(lab.Mobile.At(lab.A)!.Copy, Is.EqualTo(retained));
    });

    [Test]
    public void Rule_5_a_deletion_whose_age_never_comes_makes_the_node_ask_for_the_data() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        var sent = 0;
        lab.Network.Links.Filter = message => message.Origin.Value != TestNetwork.HlrCode || ++sent == 1;
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
        await lab.Network.SettleAsync();
        lab.Network.Links.Filter = null;
        await lab.AfterVisitsToAsync(lab.B);
        Assert.That(lab.Mobile.At(lab.A)!.State, Is.EqualTo(VisitorState.Retained));

        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Wire.Take(), Does.Contain("vlr1>hlr updateLocation (sendSubscriberData)"));
    });

    [Test]
    public void Rule_6_a_node_that_was_never_told_of_the_move_still_updates_the_HLR() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Network.Links.Filter = message => message.Destination.Value != TestVlr.CodeOf(1);
        await lab.Mobile.VisitAsync(lab.B);
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);
        await lab.Network.Loop.Delay(TimeSpan.FromMinutes(5));
        lab.Network.Links.Filter = null;
        Assert.That(lab.Mobile.At(lab.A)!.State, Is.EqualTo(VisitorState.Attached));

        await lab.Mobile.VisitAsync(lab.A);

        await lab.AssertCurrentAsync(lab.A);
    });

    [Test]
    public void Rule_7_a_change_at_any_moment_of_an_update_reaches_the_new_node(
        [Range(0, 18)] int halfMilliseconds, [Values] bool hasRetainedData) => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(hasRetainedData ? [lab.A, lab.B] : [lab.B]);

        var move = lab.Mobile.VisitAsync(lab.A);
        await lab.Network.Loop.Delay(TimeSpan.FromMilliseconds(halfMilliseconds / 2.0));
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony, Teleservice.AutomaticFax);
        await move;

        await lab.AssertCurrentAsync(lab.A);
        Assert.That(lab.Mobile.At(lab.A)!.Copy.Age, Is.EqualTo(await lab.AgeAsync()));
    });

    [Test]
    public void Rule_7_a_change_that_is_undone_during_an_update_stays_owed() => HlrScene.Run(async scene =>
    {
        var (vlr, update) = (scene.Vlr, scene.Vlr.Update);
        await vlr.RegisterAsync();
        var original = (await scene.SubscriberAsync()).Subscription;
        var withFax = original with { Teleservices = [.. original.Teleservices, Teleservice.AutomaticFax] };

        await vlr.Map.ConverseAsync(ApplicationContexts.NetworkLocUp, ScriptedNode.HlrAddress, dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, async _ =>
            {
                await scene.ChangeAsync(_ => withFax);
                await scene.Network.SettleAsync();
                vlr.Map.Serve(Operations.DeleteSubscriberData, _ => throw new MapErrorException(MapErrors.DataMissing));
                await scene.ChangeAsync(_ => original);
                await scene.Network.Loop.Delay(TimeSpan.FromMilliseconds(100));
                return new InsertSubscriberDataRes();
            });
            return dialogue.InvokeAsync(Operations.UpdateLocation, update);
        });

        Assert.That((await scene.SubscriberAsync()).Cs!.IsOwedAMessage, Is.True);
    });

    [Test]
    public void Rule_7_an_age_is_not_taken_after_a_change_that_came_before_the_download() => TestNetwork.Run(
        async network =>
        {
            var hlr = network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr);
            var vlr = (await network.StartVlrAsync(1)).Serving;
            var (mobile, address) = (new TestMobile(TestMobile.First), vlr.Context.Number.At(Subsystem.Vlr));
            Octets telephony = [(byte)Teleservice.Telephony];
            hlr.Serve(Operations.UpdateLocation, async request =>
            {
                await hlr.CallAsync(
                    Operations.DeleteSubscriberData,
                    address,
                    new() { Imsi = mobile.Imsi, BasicServiceList = [new() { ExtTeleservice = telephony }] });
                await request.Dialogue.InvokeAsync(
                    Operations.InsertSubscriberData,
                    new() { TeleserviceList = [telephony], SuperChargerSupportedInHlr = AgeIndicator.Parse("01") });
                return new UpdateLocationRes { HlrNumber = TestNetwork.NumberOf(TestNetwork.HlrCode) };
            });
            await mobile.VisitAsync(vlr);

            await hlr.CallAsync(
                Operations.InsertSubscriberData,
                address,
                new() { Imsi = mobile.Imsi, SuperChargerSupportedInHlr = AgeIndicator.Parse("02") });

            Assert.That(mobile.At(vlr)!.Copy.Age, Is.Null);
        });

    [TestCase("unsupported_teleservices: [sms-mo]", new int[0])]
    [TestCase("", new[] { 7 })]
    [TestCase("zones: [{ code: 1, areas: [001-01-1] }]", new[] { 7 })]
    public void Rule_8_a_node_with_something_to_report_asks_for_the_data(string settings, int[] zones) => TwoVlrs.Run(
        async lab =>
        {
            await lab.Hlr.ChangeAsync(lab.Imsi, subscription => subscription with { ZoneCodes = [.. zones] });
            await lab.Mobile.TryUpdateAsync(lab.A);
            await lab.AfterVisitsToAsync(lab.B);

            await lab.Mobile.TryUpdateAsync(lab.A);

            Assert.That(lab.Wire.Take(), Does.Contain("vlr1>hlr updateLocation (sendSubscriberData)"));
        },
        a: settings);
}
