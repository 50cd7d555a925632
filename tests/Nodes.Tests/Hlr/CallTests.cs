using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class CallTests
{
    [TestCase(3)]
    [TestCase(2)]
    [TestCase(1)]
    public void A_call_gets_the_roaming_number_of_the_VLR(int version) => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();

        var result = await scene.Gateway.AskAsync(Operations.SendRoutingInfo, scene.Call, version);

        Assert.That(
            (result.Imsi, result.ExtendedRoutingInfo!.RoutingInfo!.RoamingNumber),
            Is.EqualTo((HlrScene.Imsi, ScriptedNode.RoamingNumber)));
        Assert.That(
            scene.Vlr.Take<ProvideRoamingNumberArg>().Single().MscNumber, Is.EqualTo((AddressString)scene.Vlr.Msc));
    });

    [Test]
    public void A_call_needs_a_known_number_and_a_provisioned_service() => Run(async scene =>
    {
        var data = new BasicService(IsBearer: true, (byte)BearerService.Cda9600).ToCode();
        await FailsAsync(MapErrors.UnknownSubscriber, scene.CallAsync(scene.Call with { Msisdn = Voicemail }));
        await FailsAsync(
            MapErrors.BearerServiceNotProvisioned, scene.CallAsync(scene.Call with { BasicServiceGroup = data }));
        await FailsAsync(MapErrors.OrNotAllowed, scene.CallAsync(scene.Call with { OrInterrogation = true }));
        await scene.Hlr.SetTeleservicesAsync(HlrScene.Imsi, Teleservice.SmsMt);
        await FailsAsync(MapErrors.TeleserviceNotProvisioned, scene.CallAsync());
    });

    [Test]
    public void Unconditional_forwarding_asks_no_VLR_and_stops_at_the_fifth_forwarding() => Run(async scene =>
    {
        await scene.ChangeAsync(plan => plan with { CallForwarding = new() { Cfu = ForwardingToVoicemail() } });
        await scene.Vlr.RegisterAsync();

        var forwarding = (await scene.CallAsync(scene.Call with { NumberOfForwarding = 4 })).ForwardingData!;

        Assert.That(
            $"{forwarding.ForwardedToNumber} {forwarding.ForwardingOptions!.Value[0]:x2}",
            Is.EqualTo($"{Voicemail} 0c"));
        Assert.That(scene.Vlr.Take<ProvideRoamingNumberArg>(), Is.Empty);
        await FailsAsync(MapErrors.ForwardingViolation, scene.CallAsync(scene.Call with { NumberOfForwarding = 5 }));
    });

    [Test]
    public void A_mobile_that_is_not_reachable_is_absent_or_forwarded() => Run(async scene =>
    {
        Assert.That(await scene.AbsenceOfCallAsync(), Is.EqualTo(AbsentSubscriberReason.ImsiDetach));
        await scene.RegisterOverGsupAsync(Domain.Cs);
        Assert.That(await scene.AbsenceOfCallAsync(), Is.Null);
        await scene.Vlr.RegisterAsync();
        scene.Vlr.AnswerAbsent(AbsentSubscriberReason.NoPageResponse);
        Assert.That(await scene.AbsenceOfCallAsync(), Is.EqualTo(AbsentSubscriberReason.NoPageResponse));

        await scene.ChangeAsync(plan => plan with { CallForwarding = new() { Cfnrc = ForwardingToVoicemail() } });

        Assert.That((await scene.CallAsync()).ForwardingData!.ForwardedToNumber, Is.EqualTo((AddressString)Voicemail));
    });

    [Test]
    public void A_VLR_that_cannot_be_reached_gives_systemFailure() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        scene.Vlr.Disconnect();

        await FailsAsync(MapErrors.SystemFailure, scene.CallAsync());
    });

    [TestCase(true, CallBarringCause.OperatorBarring)]
    [TestCase(false, CallBarringCause.BarringServiceActive)]
    public void Barring_when_roaming_stops_calls_and_texts_abroad_only(bool byOperator, CallBarringCause cause) => Run(
        async scene =>
        {
            await scene.ChangeAsync(plan => byOperator
                ? plan with { OperatorBarring = [OperatorBarring.IncomingWhenRoaming] }
                : plan with { CallBarring = new() { BicRoam = new() { Provisioned = true, Active = true } } });
            await scene.Vlr.RegisterAsync();
            Assert.That((await scene.CallAsync()).RoamingNumber, Is.Not.Null);

            await scene.OtherVlr.RegisterAsync();

            var barred = (CallBarredParam?)await FailsAsync(MapErrors.CallBarred, scene.CallAsync());
            Assert.That(barred!.ExtensibleCallBarredParam!.CallBarringCause, Is.EqualTo(cause));
            await FailsAsync(MapErrors.CallBarred, scene.RouteTextAsync());
        },
        "home_nodes: [\"9990021\"]");

    [Test]
    public void Clause_5_2_4_1_purgedMS_becomes_imsiDetach_and_the_VLR_is_not_asked_again() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        scene.Vlr.AnswerAbsent(AbsentSubscriberReason.PurgedMs);

        Assert.That(await scene.AbsenceOfCallAsync(), Is.EqualTo(AbsentSubscriberReason.ImsiDetach));
        await scene.RestartAsync();
        Assert.That(await scene.AbsenceOfCallAsync(), Is.EqualTo(AbsentSubscriberReason.ImsiDetach));
        await FailsAsync(MapErrors.AbsentSubscriberSm, scene.RouteTextAsync(scene.Text with { SmRpPri = true }));

        Assert.That(scene.Vlr.Take<ProvideRoamingNumberArg>(), Has.Length.EqualTo(1));
        await scene.Vlr.RegisterAsync();
        Assert.That((await scene.SubscriberAsync()).Cs!.Purged, Is.False);
    });

    [Test]
    public void Clause_5_2_4_1_purgedMS_marks_no_mobile_that_has_registered_meanwhile() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        scene.Vlr.AnswerAbsent(AbsentSubscriberReason.PurgedMs, first: scene.Vlr.RegisterAsync);

        await scene.AbsenceOfCallAsync();

        Assert.That((await scene.SubscriberAsync()).Cs!.Purged, Is.False);
    });

    [TestCase("", 0)]
    [TestCase("mt_roaming_retry: true", 1)]
    [TestCase("mt_roaming_forwarding: true", 1)]
    public void Clause_5_2_3_0_roaming_retry_and_forwarding_always_cancel_the_old_VLR(
        string settings, int cancels) => Run(
        async scene =>
        {
            await scene.Vlr.RegisterAsync();
            await scene.OtherVlr.RegisterAsync();

            Assert.That(scene.Vlr.Take<CancelLocationArg>(), Has.Length.EqualTo(cancels));
        },
        settings);

    [TestCase(true, true, AbsentSubscriberReason.MtRoamingRetry)]
    [TestCase(true, false, AbsentSubscriberReason.ImsiDetach)]
    [TestCase(false, true, AbsentSubscriberReason.ImsiDetach)]
    public void A_move_during_the_enquiry_is_retried_if_HLR_and_gateway_both_can(
        bool hlr, bool gateway, AbsentSubscriberReason reason) => Run(
        async scene =>
        {
            await scene.Vlr.RegisterAsync();
            scene.Vlr.AnswerAbsent(AbsentSubscriberReason.ImsiDetach, first: scene.OtherVlr.RegisterAsync);

            Assert.That(
                await scene.AbsenceOfCallAsync(scene.Call with { MtRoamingRetrySupported = gateway }),
                Is.EqualTo(reason));
            Assert.That(
                scene.Vlr.Take<ProvideRoamingNumberArg>().Single().MtRoamingRetrySupported, Is.EqualTo(hlr && gateway));
        },
        hlr ? "mt_roaming_retry: true" : "");

    [Test]
    public void Roaming_forwarding_is_authorised_only_towards_a_VLR_that_announced_it([Values] bool announced) => Run(
        async scene =>
        {
            await scene.Vlr.RegisterAsync();
            var update =
                scene.OtherVlr.Update with { VlrCapability = new() { MtRoamingForwardingSupported = announced } };

            await scene.OtherVlr.DownloadAsync(Operations.UpdateLocation, update);

            var cancel = scene.Vlr.Take<CancelLocationArg>().Single();
            Assert.That(
                (cancel.MtrfSupportedAndAuthorized, cancel.MtrfSupportedAndNotAuthorized),
                Is.EqualTo((announced, !announced)));
            Assert.That(
                $"{cancel.NewMscNumber} {cancel.NewVlrNumber}", Is.EqualTo(announced ? "99900220 9990022" : " "));
        },
        "mt_roaming_forwarding: true");

    [TestCase(true, CancellationType.InitialAttachProcedure)]
    [TestCase(false, CancellationType.UpdateProcedure)]
    public void An_initial_attach_is_named_to_an_SGSN_that_knows_that_type(
        bool knows, CancellationType type) => Run(async scene =>
    {
        var next = new ScriptedNode(scene.Network, "sgsn2", 32, Subsystem.Sgsn);
        var first = scene.Sgsn.GprsUpdate with { SgsnCapability = new() { CancellationTypeInitialAttach = knows } };
        await scene.Sgsn.DownloadAsync(Operations.UpdateGprsLocation, first);
        await scene.RestartAsync();

        var attach = new EpsInfo { IsrInformation = BitString.Of(IsrInformationBits.InitialAttachIndicator) };
        await next.DownloadAsync(Operations.UpdateGprsLocation, next.GprsUpdate with { EpsInfo = attach });

        Assert.That(scene.Sgsn.Take<CancelLocationArg>().Single().CancellationType, Is.EqualTo(type));
    });
}
