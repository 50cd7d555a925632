using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;
using static SuperChargerMap.Gsup.GsupMessageType;
using static SuperChargerMap.Nodes.Tests.Gsup.GsupScene;

namespace SuperChargerMap.Nodes.Tests.Gsup;

/// <summary>What a client sees alike at the HLR and through a VLR or an SGSN.</summary>
[TestFixture(Via.Hlr)]
[TestFixture(Via.ServingNode)]
public class ProcedureTests(Via via)
{
    [Test]
    public Task An_update_inserts_the_data_of_its_domain_and_registers_the_node() => RunAsync(async scene =>
    {
        var circuit = await (await scene.MscAsync(via)).UpdateAsync();
        var packet = await (await scene.SgsnAsync(via)).UpdateAsync();

        Assert.That(
            Convert.ToHexStringLower(circuit.Encode()),
            Is.EqualTo("10" + "010800010100000000f1" + "08050499790010" + "280102"));
        Assert.That(
            (packet.Domain, packet.Msisdn?.Digits, packet.PdpInfoComplete),
            Is.EqualTo(((GsupDomain?)GsupDomain.Ps, "99970001", true)));
        Assert.That(ApnsOf(packet), Is.EqualTo("1:internet"));
        var subscriber = await scene.Hlr.GetAsync(KnownImsi);
        Assert.That(
            $"{subscriber.Cs!.Node} {subscriber.Ps!.Node}",
            Is.EqualTo(via == Via.Hlr ? "MSC-1 SGSN-1" : "9990021 9990031"));
    });

    [TestCase(UpdateLocationRequest)]
    [TestCase(SendAuthInfoRequest)]
    public Task An_unknown_subscriber_has_cause_2(GsupMessageType request) => RunAsync(async scene =>
    {
        foreach (var client in (TestClient[])[await scene.MscAsync(via), await scene.SgsnAsync(via)])
        {
            Assert.That(
                (await client.AskAsync(request, TestMobile.ImsiOf(2))).Cause, Is.EqualTo(GsupCause.ImsiUnknown));
        }
    });

    [Test]
    public Task A_subscriber_without_packet_access_is_cancelled_and_then_has_cause_7() => RunAsync(async scene =>
    {
        var sgsn = await scene.SgsnAsync(via);
        await sgsn.UpdateAsync();
        await scene.Hlr.ChangeAsync(KnownImsi, subscription => subscription with { PsAccess = false });

        await sgsn.NextCancelAsync(GsupCancelType.SubscriptionWithdrawn);
        Assert.That((await sgsn.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.GprsNotAllowed));
    });

    [Test]
    public Task An_update_fails_if_the_client_refuses_the_data_or_the_disk_is_full() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(via);
        msc.Answer = request => request.Error(GsupCause.ProtocolError);
        Assert.That((await msc.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.NetworkFailure));

        msc.Answer = request => request.Result();
        scene.Disk.IsFull = true;
        Assert.That((await msc.AskAsync(UpdateLocationRequest)).Cause, Is.EqualTo(GsupCause.NetworkFailure));
    });

    [TestCase(null, 5)]
    [TestCase(2, 2)]
    [TestCase(0, 5)]
    [TestCase(9, 5)]
    public Task A_usim_gets_tuples_for_both_kinds_of_challenge(byte? requested, int given) => RunAsync(async scene =>
    {
        await scene.SetKeysAsync(UsimKeys);
        var (msc, card) = (await scene.MscAsync(via), new SimulatedSim(UsimKeys));

        var request = msc.Message(SendAuthInfoRequest) with { VectorsRequested = requested };
        var tuples = (await msc.AskAsync(request)).AuthTuples;

        Assert.That(tuples, Has.Count.EqualTo(given));
        foreach (var tuple in tuples)
        {
            var (rand, autn) = (tuple.Rand!.Value, tuple.Autn!.Value);
            Assert.That(
                card.Authenticate(rand, autn),
                Is.EqualTo(new SimAnswer.Accepted(tuple.Res!.Value, tuple.Ck!.Value, tuple.Ik!.Value)));
            Assert.That(
                new Triplet(rand, tuple.Sres!.Value, tuple.Kc!.Value),
                Is.EqualTo(AuthenticationCentre.Triplet(card.Keys, rand)));
        }
    });

    [Test]
    public Task A_sim_gets_triplets_and_a_subscriber_without_keys_has_cause_2() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(via);
        Assert.That((await msc.AskAsync(SendAuthInfoRequest)).Cause, Is.EqualTo(GsupCause.ImsiUnknown));

        var card = new SimulatedSim(new SimKeys(AuthenticationAlgorithm.Comp128v1, K));
        await scene.SetKeysAsync(card.Keys);
        var tuple = (await msc.AskAsync(SendAuthInfoRequest)).AuthTuples[0];
        Assert.That(
            (tuple.Sres, tuple.Autn), Is.EqualTo(((Octets?)card.Authenticate(tuple.Rand!.Value), default(Octets?))));
    });

    [Test]
    public Task A_card_that_is_ahead_resynchronises() => RunAsync(async scene =>
    {
        await scene.SetKeysAsync(UsimKeys);
        var (sgsn, card) = (await scene.SgsnAsync(via), new SimulatedSim(UsimKeys, sqn: 1_000_000));
        var stale = (await sgsn.AskAsync(SendAuthInfoRequest)).AuthTuples[0];
        var refusal = (SimAnswer.SynchronisationFailure)card.Authenticate(stale.Rand!.Value, stale.Autn!.Value);
        var request = sgsn.Message(SendAuthInfoRequest) with { Auts = refusal.Auts };

        Assert.That((await sgsn.AskAsync(request)).Cause, Is.EqualTo(GsupCause.ConditionalElementError));
        var fresh = (await sgsn.AskAsync(request with { Rand = stale.Rand })).AuthTuples[0];
        Assert.That(card.Authenticate(fresh.Rand!.Value, fresh.Autn!.Value), Is.TypeOf<SimAnswer.Accepted>());
    });

    [Test]
    public Task A_withdrawn_access_point_arrives_as_a_complete_list_not_as_delete_data() => RunAsync(async scene =>
    {
        await scene.Hlr.ChangeAsync(KnownImsi, subscription => subscription with { Apns = ["internet", "ims"] });
        var sgsn = await scene.SgsnAsync(via);
        Assert.That(ApnsOf(await sgsn.UpdateAsync()), Is.EqualTo("1:internet 2:ims"));

        await scene.Hlr.ChangeAsync(KnownImsi, subscription => subscription with { Apns = ["internet"] });
        var change = await sgsn.NextAsync(InsertDataRequest);
        Assert.That((ApnsOf(change), change.PdpInfoComplete), Is.EqualTo(("1:internet", true)));
    });

    [Test]
    public Task A_change_for_a_client_that_is_away_arrives_when_it_returns() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(via);
        await msc.UpdateAsync();
        msc.Answer = _ => null;
        await scene.SetMsisdnAsync("99971234");
        await msc.NextAsync(InsertDataRequest);
        msc.Connection.Close();

        var server = (via == Via.Hlr ? scene.Hlr.Gsup!.Server : scene.Vlr.Gsup!.Server)!;
        var resent = new TaskCompletionSource<GsupMessage>();
        var context = scene.Hlr.Home.Context;
        var returned = await GsupClient.ConnectAsync(server.Local, "MSC-1", context.Loop, context.Logs);
        returned.Received = message => resent.TrySetResult(message);
        Assert.That((await resent.Task).Msisdn?.Digits, Is.EqualTo("99971234"));
    });

    [Test]
    public Task A_deleted_subscriber_is_cancelled_in_both_domains() => RunAsync(async scene =>
    {
        TestClient[] clients = [await scene.MscAsync(via), await scene.SgsnAsync(via)];
        await Task.WhenAll(clients.Select(client => client.UpdateAsync()));
        await scene.Hlr.DeleteAsync(KnownImsi);

        foreach (var client in clients)
        {
            await client.NextCancelAsync(GsupCancelType.SubscriptionWithdrawn);
        }
    });

    [Test]
    public Task A_move_to_another_client_or_to_a_map_node_cancels_the_old_client() => RunAsync(async scene =>
    {
        var (first, second) = (await scene.MscAsync(via), await scene.MscAsync(via, "MSC-2"));
        await first.UpdateAsync();
        await first.UpdateAsync();
        await second.UpdateAsync();
        await first.NextCancelAsync(GsupCancelType.UpdateProcedure);

        await MoveToAsync(scene.OtherVlr);
        await second.NextCancelAsync(GsupCancelType.UpdateProcedure);
        Assert.That(await first.TakeAllAsync(), Is.Empty);
    });

    [Test]
    public Task A_move_from_a_super_charged_map_node_cancels_that_node() => RunAsync(async scene =>
    {
        await MoveToAsync(scene.OtherVlr);
        await (await scene.MscAsync(via)).UpdateAsync();

        await Eventually.TrueAsync(
            "the cancel", () => Task.FromResult(scene.OtherVlr.Visitors.FindRegistered(KnownImsi) is null));
        Assert.That(
            scene.OtherVlr.Visitors.Find(KnownImsi)?.Copy.Age, Is.EqualTo((await scene.Hlr.GetAsync(KnownImsi)).CsAge));
    });

    [Test]
    public Task Ussd_is_answered_by_the_hlr() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(via);
        await msc.UpdateAsync();

        Assert.That(await msc.DialAsync("*#100#"), Is.EqualTo("Your extension is 99970001"));
        var unknown = await msc.InvokeAsync(Operations.ProcessUnstructuredSsRequest, TestClient.Ussd("*#5#"));
        Assert.That(unknown.ReturnError?.ErrorCode.LocalValue, Is.EqualTo(MapErrors.UnexpectedDataValue.Code));
    });

    [Test]
    public Task Service_control_is_performed_by_the_hlr() => RunAsync(async scene =>
    {
        await scene.Hlr.ChangeAsync(KnownImsi, held => held with { SupplementaryServices = [SupplementaryService.Cw] });
        var msc = await scene.MscAsync(via);
        await msc.UpdateAsync();

        var answer = await msc.InvokeAsync(Operations.DeactivateSs, new() { SsCode = [(byte)SupplementaryService.Cw] });

        Assert.That(answer.ReturnResultLast, Is.Not.Null);
        Assert.That((await scene.Hlr.GetAsync(KnownImsi)).Subscription.CwActive, Is.False);
    });

    [Test]
    public Task An_imei_passes_and_each_request_that_cannot_be_served_has_its_cause() => RunAsync(async scene =>
    {
        var msc = await scene.MscAsync(via);
        var check = msc.Message(CheckImeiRequest);
        var begin = msc.SessionMessage(1, GsupSessionState.Begin, null);
        Assert.That(
            (await msc.AskAsync(check with { Imei = GsupNumber.Of("35000000000001") })).ImeiResult,
            Is.EqualTo(GsupImeiResult.Ack));

        (GsupMessage, GsupCause)[] refused =
        [
            (check, GsupCause.InvalidMandatoryInformation),
            (check with { Imei = GsupNumber.Of("350") }, GsupCause.InvalidMandatoryInformation),
            (begin, GsupCause.InvalidMandatoryInformation),
            (begin with { SsInfo = Octets.FromHex("a17f02") }, GsupCause.InvalidMandatoryInformation),
            (begin with { SessionState = GsupSessionState.Continue }, GsupCause.MessageIncompatibleWithState),
            (msc.Message(MoForwardSmRequest), GsupCause.MessageTypeNotImplemented),
            (msc.Message(DeleteDataRequest), GsupCause.MessageTypeNotImplemented),
        ];
        foreach (var (request, cause) in refused)
        {
            Assert.That((await msc.AskAsync(request)).Cause, Is.EqualTo(cause), $"{request}");
        }
    });

    [Test]
    public Task A_message_goes_to_the_client_that_it_names_or_comes_back_as_a_routing_error() => RunAsync(async scene =>
    {
        var (first, second) = (await scene.MscAsync(via), await scene.MscAsync(via, "MSC-2"));
        var handover = first.Message(PrepareHandoverRequest) with
        {
            MessageClass = GsupMessageClass.InterMsc,
            SourceName = IpaName.Of("MSC-1"),
            DestinationName = IpaName.Of("MSC-2"),
            AnApdu = Octets.FromHex("010003100102"),
            Unknown = [new GsupElement(0xf0, [1, 2])],
        };

        first.Connection.Send(handover);
        Assert.That(await second.NextAsync(PrepareHandoverRequest), Is.EqualTo(handover));

        first.Connection.Send(handover with { DestinationName = IpaName.Of("MSC-3") });
        var error = await first.NextAsync(RoutingError);
        Assert.That(
            $"{error.SourceName} {error.DestinationName} {error.MessageClass}", Is.EqualTo("MSC-3 MSC-1 InterMsc"));

        first.Connection.Send(handover with { SourceName = null });
        Assert.That((await first.NextAsync(RoutingError)).Cause, Is.EqualTo(GsupCause.InvalidMandatoryInformation));
    });

    private static string ApnsOf(GsupMessage data) => string.Join(
        ' ', data.PdpContexts.Select(context => $"{context.ContextId}:{ApnName.Decode(context.Apn!.Value.Span)}"));
}
