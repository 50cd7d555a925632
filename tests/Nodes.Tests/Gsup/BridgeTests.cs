using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;
using static SuperChargerMap.Gsup.GsupMessageType;
using static SuperChargerMap.Nodes.Tests.Gsup.GsupScene;

namespace SuperChargerMap.Nodes.Tests.Gsup;

/// <summary>A VLR or an SGSN between a GSUP client and a MAP HLR.</summary>
public class BridgeTests
{
    private const Via Bridge = Via.ServingNode;

    [Test]
    public Task A_return_is_served_from_retained_data_unless_that_has_changed() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Bridge);
        await msc.UpdateAsync();
        await LeaveAsync();
        Assert.That((await msc.UpdateAsync()).Msisdn?.Digits, Is.EqualTo("99970001"));
        Assert.That(
            scene.Network.Wire.Take(),
            Has.Some.StartsWith("vlr1>hlr updateLocation").And.None.Contains("insertSubscriberData"));

        await LeaveAsync();
        await scene.SetMsisdnAsync("99971234");
        Assert.That((await msc.UpdateAsync()).Msisdn?.Digits, Is.EqualTo("99971234"));
        Assert.That(scene.Network.Wire.Take(), Has.Some.StartsWith("hlr>vlr1 insertSubscriberData"));

        async Task LeaveAsync()
        {
            await MoveToAsync(scene.OtherVlr);
            await msc.NextAsync(LocationCancelRequest);
            scene.Network.Wire.Take();
        }
    });

    [Test]
    public Task A_purge_keeps_the_data_and_tells_a_super_charged_hlr_nothing() => RunAsync(async scene =>
    {
        var sgsn = await scene.SgsnAsync(Bridge);
        var downloaded = await sgsn.UpdateAsync();
        scene.Network.Wire.Take();

        Assert.That((await sgsn.AskAsync(PurgeMsRequest)).FreezePtmsi, Is.True);
        Assert.That(scene.Sgsn.Visitors.Find(KnownImsi)?.State, Is.EqualTo(VisitorState.Retained));
        Assert.That(await sgsn.UpdateAsync(), Is.EqualTo(downloaded));
        Assert.That(scene.Network.Wire.Take(), Is.Not.Empty.And.All.Contains("updateGprsLocation"));
    });

    [Test]
    public Task A_purge_reaches_a_conventional_hlr() => RunAsync(
        async scene =>
        {
            var sgsn = await scene.SgsnAsync(Bridge);
            await sgsn.UpdateAsync();
            await sgsn.AskAsync(PurgeMsRequest);

            Assert.That(scene.Sgsn.Visitors.Find(KnownImsi), Is.Null);
            await Eventually.TrueAsync("purgeMS", async () => (await scene.Hlr.GetAsync(KnownImsi)).Ps!.Purged);
        },
        hlr: TwoVlrs.Conventional);

    [Test]
    public Task A_client_is_cancelled_whenever_the_node_stops_holding_its_mobile(
        [Values("taken over", "evicted", "simulated")] string reason) => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Bridge);
        await msc.UpdateAsync();
        var visitor = scene.Vlr.Visitors.Find(KnownImsi)!;
        switch (reason)
        {
            case "taken over":
                scene.Vlr.NoteMove(visitor);
                break;
            case "evicted":
                scene.Vlr.Database.Evict(visitor);
                break;
            default:
                await MoveToAsync(scene.Vlr);
                break;
        }

        await msc.NextCancelAsync(GsupCancelType.UpdateProcedure);
    });

    [Test]
    public Task After_a_restart_a_change_cancels_the_forgotten_mobile() => RunAsync(async scene =>
    {
        await (await scene.MscAsync(Bridge)).UpdateAsync();
        var restarted = scene with { Vlr = (await scene.Network.StartVlrAsync(1, Listening)).Serving };
        var msc = await restarted.MscAsync(Bridge);

        await scene.SetMsisdnAsync("99971234");

        await msc.NextCancelAsync(GsupCancelType.UpdateProcedure);
        await restarted.Vlr.StopAsync();
    });

    [Test]
    public Task A_failed_authentication_is_reported_to_the_hlr() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Bridge);
        msc.Connection.Send(msc.Message(AuthFailureReport));
        await msc.UpdateAsync();

        Assert.That(scene.Network.Wire.Take(), Has.Some.StartsWith("vlr1>hlr authenticationFailureReport"));
    });

    [Test]
    public Task A_roamer_that_is_not_allowed_has_cause_11() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Bridge);
        await scene.Hlr.ChangeAsync(KnownImsi, subscription => subscription with { AllowedNodes = ["9990022"] });

        Assert.That((await msc.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.PlmnNotAllowed));
        Assert.That(
            (await msc.AskAsync(SendAuthInfoRequest, Imsi.Parse("001020000000001"))).Cause,
            Is.EqualTo(GsupCause.PlmnNotAllowed));
    });

    [Test]
    public Task An_hlr_that_does_not_answer_is_a_network_failure() => RunAsync(
        async scene =>
        {
            scene.Network.Links.Loss = 1;
            var msc = await scene.MscAsync(Bridge);
            Assert.That((await msc.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.NetworkFailure));
        },
        vlr: "map: { medium_timer: 20ms }");

    [Test]
    public Task A_vlr_does_not_register_an_sgsn() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Bridge);
        var answer = await msc.AskAsync(msc.Message(UpdateLocationRequest) with { Domain = GsupDomain.Ps });
        Assert.That((answer.Cause, scene.Vlr.Visitors.Count), Is.EqualTo(((GsupCause?)GsupCause.NetworkFailure, 0)));
    });

    [Test]
    public void Insert_data_has_the_first_ten_contexts_with_all_their_qos()
    {
        var context = new PdpContext
        {
            PdpContextId = 1,
            PdpType = Octets.FromHex("f121"),
            PdpAddress = Octets.FromHex("c0000207"),
            Apn = ApnName.Encode("ims"),
            QosSubscribed = Octets.FromHex("23921f"),
            ExtQoSSubscribed = Octets.FromHex("02 7396fefe7443ffff"),
            Ext2QoSSubscribed = Octets.FromHex("004a00"),
            PdpChargingCharacteristics = Octets.FromHex("0800"),
        };
        var data = SubscriberData.Empty.Insert(new InsertSubscriberDataArg
        {
            GprsSubscriptionData = new()
            {
                GprsDataList = [.. Enumerable.Range(1, 12).Select(id => context with { PdpContextId = id })],
            },
        });

        var contexts = GsupData.InsertData(KnownImsi, Domain.Ps, data).PdpContexts;

        Assert.That(contexts.Select(each => (int?)each.ContextId), Is.EqualTo(Enumerable.Range(1, 10)));
        Assert.That(contexts[0], Is.EqualTo(new GsupPdpInfo
        {
            ContextId = 1,
            Address = context.PdpType,
            Apn = context.Apn,
            Qos = Octets.FromHex("02 23921f 7396fefe7443ffff 004a00"),
            ChargingCharacteristics = context.PdpChargingCharacteristics,
        }));
    }
}
