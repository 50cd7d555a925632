using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class SupplementaryServiceTests
{
    internal const byte Cfu = 0x21;
    private const byte AllConditionalForwarding = 0x28;
    private const byte Cfb = 0x29;
    private const byte Cfnry = 0x2A;
    private const byte Cw = 0x41;
    private const byte AllBarring = 0x90;
    private const byte Baoc = 0x92;
    private const byte Boic = 0x93;

    [Test]
    public void Clause_5_2_1_a_subscribers_own_change_draws_a_new_age_and_reaches_the_VLR() => Run(async scene =>
    {
        await ProvisionAsync(scene);
        await scene.Vlr.RegisterAsync();
        var before = scene.Vlr.Age;

        var result = await RegisterAsync(scene, AllConditionalForwarding, Voicemail, time: 10);
        await scene.Network.SettleAsync();

        Assert.That(
            result!.ForwardingInfo!.ForwardingFeatureList[0].ForwardedToNumber, Is.EqualTo((AddressString)Voicemail));
        Assert.That(scene.Vlr.Age, Is.EqualTo((await scene.SubscriberAsync()).CsAge).And.Not.EqualTo(before));
        Assert.That(
            (await InterrogateAsync(scene, Cfnry)).ForwardingFeatureList![0].NoReplyConditionTime, Is.EqualTo(10));
        Assert.That(await StatusAsync(scene, Cfb), Is.Zero, "a group passes over what is not provisioned");
    });

    [Test]
    public void Forwarding_is_registered_deactivated_activated_and_erased() => Run(async scene =>
    {
        await ProvisionAsync(scene);
        await RegisterAsync(scene, Cfu, Voicemail);
        List<int> states = [await StatusAsync(scene, Cfu)];
        foreach (var operation in new[] { Operations.DeactivateSs, Operations.ActivateSs, Operations.EraseSs })
        {
            await scene.Vlr.RelayAsync(operation, Code(Cfu));
            states.Add(await StatusAsync(scene, Cfu));
        }

        Assert.That(states, Is.EqualTo(new[] { 7, 6, 7, 4 }));
        Assert.That(
            await FailsAsync(MapErrors.SsErrorStatus, ActivateAsync(scene, Cfu)), Is.EqualTo(Octets.FromHex("04")));
    });

    [Test]
    public void One_barring_replaces_another_and_all_are_deactivated_together() => Run(async scene =>
    {
        await ProvisionAsync(scene);
        await ActivateAsync(scene, Baoc);
        await FailsAsync(MapErrors.SsIncompatibility, RegisterAsync(scene, Cfu, Voicemail));

        await ActivateAsync(scene, Boic);
        Assert.That(await StatusAsync(scene, Baoc), Is.EqualTo(4));
        Assert.That((await InterrogateAsync(scene, Boic)).BasicServiceGroupList, Is.Not.Null);

        await scene.Vlr.RelayAsync(Operations.DeactivateSs, Code(AllBarring));
        Assert.That(await StatusAsync(scene, Boic), Is.EqualTo(4));
        await RegisterAsync(scene, Cfu, Voicemail);
        await FailsAsync(MapErrors.SsIncompatibility, ActivateAsync(scene, Baoc));
    });

    [Test]
    public void Call_waiting_is_switched_off_and_on() => Run(async scene =>
    {
        await FailsAsync(MapErrors.SsErrorStatus, ActivateAsync(scene, Cw));
        await ProvisionAsync(scene);

        var (off, on) = (await scene.Vlr.RelayAsync(Operations.DeactivateSs, Code(Cw)), await ActivateAsync(scene, Cw));

        Assert.That(
            (off!.SsData!.SsStatus, on!.SsData!.SsStatus), Is.EqualTo((Octets.FromHex("04"), Octets.FromHex("05"))));
    });

    [Test]
    public void A_request_that_is_refused_changes_nothing() => Run(async scene =>
    {
        await ProvisionAsync(scene);
        var before = await scene.SubscriberAsync();
        var fax = new BasicServiceCode { Teleservice = Octets.FromHex("62") };
        var texts = new BasicServiceCode { Teleservice = Octets.FromHex("20") };

        await FailsAsync(MapErrors.DataMissing, RegisterAsync(scene, Cfu, null));
        await FailsAsync(MapErrors.DataMissing, scene.Vlr.AskAsync(Operations.EraseSs, Code(Cfu)));
        await FailsAsync(MapErrors.UnexpectedDataValue, RegisterAsync(scene, Cfu, HlrScene.Msisdn));
        await FailsAsync(MapErrors.UnexpectedDataValue, scene.Vlr.RelayAsync(Operations.EraseSs, Code(Cfu), Stranger));
        await FailsAsync(MapErrors.SsErrorStatus, RegisterAsync(scene, Cfb, Voicemail));
        await FailsAsync(MapErrors.IllegalSsOperation, RegisterAsync(scene, Baoc, Voicemail));
        await FailsAsync(MapErrors.IllegalSsOperation, ActivateAsync(scene, AllBarring));
        await FailsAsync(MapErrors.IllegalSsOperation, InterrogateAsync(scene, AllConditionalForwarding));
        await FailsAsync(MapErrors.SsNotAvailable, InterrogateAsync(scene, 0xF1));
        await FailsAsync(
            MapErrors.TeleserviceNotProvisioned,
            scene.Vlr.RelayAsync(Operations.ActivateSs, Code(Baoc) with { BasicService = fax }));
        await FailsAsync(
            MapErrors.IllegalSsOperation,
            scene.Vlr.RelayAsync(Operations.ActivateSs, Code(Baoc) with { BasicService = texts }));
        Assert.That(await scene.SubscriberAsync(), Is.EqualTo(before));
    });

    [TestCase(OperatorBarring.SsAccess)]
    [TestCase(OperatorBarring.ForwardingRegistration)]
    public void The_operator_can_bar_registration(OperatorBarring category) => Run(async scene =>
    {
        await ProvisionAsync(scene);
        await scene.ChangeAsync(plan => plan with { OperatorBarring = [category] });

        await FailsAsync(MapErrors.CallBarred, RegisterAsync(scene, Cfu, Voicemail));
    });

    [Test]
    public void USSD_gives_the_own_number_and_IMSI() => Run(async scene =>
    {
        Assert.That(await DialAsync(scene, "*#100#"), Is.EqualTo("Your extension is 99970001"));
        Assert.That(await DialAsync(scene, "*#101#"), Is.EqualTo("Your IMSI is 001010000000001"));
        await FailsAsync(MapErrors.UnexpectedDataValue, DialAsync(scene, "*#102#"));
        var data = new UssdArg { UssdDataCodingScheme = [0x44], UssdString = [0x2A] };
        await FailsAsync(
            MapErrors.UnknownAlphabet, scene.Vlr.RelayAsync(Operations.ProcessUnstructuredSsRequest, data));
    });

    [Test]
    public void A_USSD_text_reads_back_as_it_was_written(
        [Values("1234567", "12345678", "a b{€}@", "Привет")] string text)
    {
        var (scheme, octets) = MessageText.ToUssd(text);

        Assert.That(MessageText.OfUssd(scheme[0], octets.Span), Is.EqualTo(text));
    }

    internal static SsForBsCode Code(byte code) => new() { SsCode = [code] };

    internal static Task ProvisionAsync(HlrScene scene) => scene.ChangeAsync(plan => plan with
    {
        CallForwarding = new() { Cfu = new() { Provisioned = true }, Cfnry = new() { Provisioned = true } },
        CallBarring = new() { Baoc = new() { Provisioned = true }, Boic = new() { Provisioned = true } },
        SupplementaryServices = [SupplementaryService.Cw],
    });

    internal static Task<SsInfo?> RegisterAsync(HlrScene scene, byte code, AddressString? number, int? time = null) =>
        scene.Vlr.RelayAsync(
            Operations.RegisterSs, new() { SsCode = [code], ForwardedToNumber = number, NoReplyConditionTime = time });

    internal static async Task<string?> DialAsync(HlrScene scene, string code)
    {
        var (scheme, text) = MessageText.ToUssd(code);
        var answer = await scene.Vlr.RelayAsync(
            Operations.ProcessUnstructuredSsRequest, new() { UssdDataCodingScheme = scheme, UssdString = text });
        return MessageText.OfUssd(answer.UssdDataCodingScheme[0], answer.UssdString.Span);
    }

    private static Task<SsInfo?> ActivateAsync(HlrScene scene, byte code) =>
        scene.Vlr.RelayAsync(Operations.ActivateSs, Code(code));

    private static Task<InterrogateSsRes> InterrogateAsync(HlrScene scene, byte code) =>
        scene.Vlr.RelayAsync(Operations.InterrogateSs, Code(code));

    private static async Task<int> StatusAsync(HlrScene scene, byte code)
    {
        var result = await InterrogateAsync(scene, code);
        return (result.SsStatus ?? result.ForwardingFeatureList![0].SsStatus)!.Value[0];
    }
}
