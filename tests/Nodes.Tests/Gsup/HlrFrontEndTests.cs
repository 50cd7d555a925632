using System.Net;
using SuperChargerMap.Gsup;
using SuperChargerMap.Hlr;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;
using static SuperChargerMap.Gsup.GsupMessageType;
using static SuperChargerMap.Nodes.Tests.Gsup.GsupScene;

namespace SuperChargerMap.Nodes.Tests.Gsup;

public class HlrFrontEndTests
{
    [Test]
    public Task A_subscriber_without_circuit_access_has_the_cause_that_osmo_hlr_gives() => RunAsync(async scene =>
    {
        await scene.Hlr.ChangeAsync(KnownImsi, subscription => subscription with { CsAccess = false });
        var msc = await scene.MscAsync(Via.Hlr);
        Assert.That((await msc.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.PlmnNotAllowed));
    });

    [Test]
    public Task A_change_during_an_update_follows_it() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Via.Hlr);
        msc.Answer = _ => null;
        var update = msc.AskAsync(UpdateLocationRequest);
        var download = await msc.NextAsync(InsertDataRequest);
        await scene.SetMsisdnAsync("99971234");
        msc.Connection.Send(download.Result());

        Assert.That((await update).Type, Is.EqualTo(UpdateLocationResult));
        Assert.That((await msc.NextAsync(InsertDataRequest)).Msisdn?.Digits, Is.EqualTo("99971234"));
    });

    [Test]
    public Task A_removed_msisdn_is_cleared_without_a_cancel() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Via.Hlr);
        await msc.UpdateAsync();
        await scene.SetMsisdnAsync(null);

        Assert.That((await msc.NextAsync(InsertDataRequest)).Msisdn?.Digits, Is.Empty);
        await Eventually.TrueAsync("the delivery", async () => !(await scene.Hlr.GetAsync(KnownImsi)).IsOwingAMessage);
        Assert.That(await msc.TakeAllAsync(), Is.Empty);
    });

    [Test]
    public Task A_client_that_has_lost_the_subscriber_is_owed_nothing_more() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(Via.Hlr);
        await msc.UpdateAsync();
        msc.Answer = request => request.Error(GsupCause.ImsiUnknown);
        await scene.SetMsisdnAsync("99971234");

        await Eventually.TrueAsync("the delivery", async () => !(await scene.Hlr.GetAsync(KnownImsi)).IsOwingAMessage);
        Assert.That((await scene.Hlr.GetAsync(KnownImsi)).Cs!.RecordLost, Is.True);
    });

    [Test]
    public Task Only_the_registered_client_can_purge() => RunAsync(async scene =>
    {
        var (msc, other) = (await scene.MscAsync(Via.Hlr), await scene.MscAsync(Via.Hlr, "MSC-2"));
        await msc.UpdateAsync();

        Assert.That((await other.AskAsync(PurgeMsRequest)).Type, Is.EqualTo(PurgeMsResult));
        Assert.That((await scene.Hlr.GetAsync(KnownImsi)).Cs!.Purged, Is.False);
        Assert.That((await msc.AskAsync(PurgeMsRequest)).Type, Is.EqualTo(PurgeMsResult));
        Assert.That((await scene.Hlr.GetAsync(KnownImsi)).Cs!.Purged, Is.True);
        Assert.That(
            (await msc.AskAsync(PurgeMsRequest, TestMobile.ImsiOf(2))).Cause, Is.EqualTo(GsupCause.ImsiUnknown));
    });

    [Test]
    public Task A_card_with_a_gsm_key_of_its_own_gets_sres_from_that_key() => RunAsync(async scene =>
    {
        var ki = Octets.FromHex("ffeeddccbbaa99887766554433221100");
        await scene.SetKeysAsync(new SimKeys(
            AuthenticationAlgorithm.Milenage, K, opc: K, gsmAlgorithm: AuthenticationAlgorithm.Comp128v1, gsmKi: ki));

        var tuple = (await (await scene.MscAsync(Via.Hlr)).AskAsync(SendAuthInfoRequest)).AuthTuples[0];

        Assert.That(
            tuple.Sres,
            Is.EqualTo(new SimulatedSim(new(AuthenticationAlgorithm.Comp128v1, ki)).Authenticate(tuple.Rand!.Value)));
        Assert.That(
            new SimulatedSim(UsimKeys).Authenticate(tuple.Rand!.Value, tuple.Autn!.Value),
            Is.TypeOf<SimAnswer.Accepted>());
    });

    [TestCase(GsupRat.Geran, 0x00)]
    [TestCase(GsupRat.Eutran, 0x80)]
    public Task Only_vectors_for_eutran_have_the_separation_bit(GsupRat rat, int amf) => RunAsync(async scene =>
    {
        await scene.SetKeysAsync(UsimKeys);
        var sgsn = await scene.SgsnAsync(Via.Hlr);
        var tuple = (await sgsn.AskAsync(sgsn.Message(SendAuthInfoRequest) with { CurrentRat = rat })).AuthTuples[0];
        Assert.That(tuple.Autn!.Value[6], Is.EqualTo(amf));
    });

    [TestCase("[127.0.0.0/8]", true)]
    [TestCase("[192.0.2.7, 127.0.0.2]", false)]
    public Task Only_listed_addresses_can_connect(string list, bool admitted) => RunAsync(
        async scene =>
        {
            var attempt = await Task.WhenAny(scene.MscAsync(Via.Hlr));
            Assert.That(attempt.IsCompletedSuccessfully, Is.EqualTo(admitted));
        },
        hlr: $"gsup_allow: {list}");

    [TestCase("gsup: 0.0.0.0:4222", "list the clients' addresses in gsup_allow")]
    [TestCase("gsup_allow: [192.0.2.7]", "has nothing to guard")]
    [TestCase("gsup: 127.0.0.1:4222\ngsup_allow: [msc]", "is not an address or a network")]
    public void A_configuration_that_leaves_gsup_unguarded_is_refused(string lines, string complaint) => Assert.That(
        () => TestNetwork.Options<HlrOptions>(1, "data: unused", lines),
        Throws.TypeOf<StartupException>().With.Message.Contains(complaint));

    [Test]
    public void Another_machine_may_be_served_with_a_list() => Assert.That(
        TestNetwork.Options<HlrOptions>(1, "data: unused", "gsup: 192.0.2.1:4222", "gsup_allow: [192.0.2.0/24]").Gsup,
        Is.EqualTo(IPEndPoint.Parse("192.0.2.1:4222")));
}
