using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;
using SuperChargerMap.Vlr.SupplementaryServices;

namespace SuperChargerMap.Nodes.Tests.Calls;

/// <summary>What a simulated mobile does by itself: supplementary services, USSD and texts.</summary>
public class MobileServiceTests
{
    private const string Centre = "9990050";
    private const string CentreAbroad = "4410050";

    [Test]
    public async Task A_mobile_takes_call_forwarding_through_all_its_states()
    {
        var network = CallScene.Run(async scene =>
        {
            await scene.ChangeAsync(
                data => data with { CallForwarding = new() { Cfnry = new() { Provisioned = true } } });
            var age = (await scene.Hlr.GetAsync(scene.Imsi)).CsAge;

            Assert.That(await ControlAsync(scene, ServiceAction.Activate), Is.EqualTo("ss-ErrorStatus"));
            Assert.That(
                await ControlAsync(scene, ServiceAction.Register),
                Is.EqualTo("active registered provisioned 99970002 15"));
            Assert.That(
                scene.Mobile.At(scene.A.Serving)!.Data.ForwardedTo(SupplementaryService.Cfnry)?.Digits,
                Is.EqualTo("99970002"));
            Assert.That(scene.Mobile.At(scene.A.Serving)!.Copy.Age, Is.Not.Null.And.Not.EqualTo(age));
            Assert.That(
                await ControlAsync(scene, ServiceAction.Deactivate), Is.EqualTo("registered provisioned 99970002 15"));
            Assert.That(await ControlAsync(scene, ServiceAction.Activate), Does.StartWith("active"));
            Assert.That(
                await ControlAsync(scene, ServiceAction.Interrogate),
                Is.EqualTo("active registered provisioned 99970002 15"));
            Assert.That(await ControlAsync(scene, ServiceAction.Erase), Is.EqualTo("provisioned"));
            Assert.That(await ControlAsync(scene, ServiceAction.Interrogate), Is.EqualTo("provisioned"));
        });

        using var folder = new TemporaryFolder();
        Assert.That(await Tshark.ComplaintsAsync(network.Wire.WriteCapture(folder["ss.pcap"])), Is.Empty);
    }

    [Test]
    public void A_mobile_that_bars_its_outgoing_calls_cannot_send_a_text() => CallScene.Run(async scene =>
    {
        await scene.ChangeAsync(data => data with { CallBarring = new() { Baoc = new() { Provisioned = true } } });

        Assert.That(
            await ControlAsync(scene, ServiceAction.Activate, SupplementaryService.Baoc),
            Is.EqualTo("active provisioned"));
        Assert.That(
            await ControlAsync(scene, ServiceAction.Interrogate, SupplementaryService.Baoc),
            Is.EqualTo("active provisioned"));
        Assert.That((await TextAsync(scene, Centre)).Cause, Is.EqualTo("callBarred"));
    });

    [TestCase("1234", true)]
    [TestCase(null, false)]
    public void An_HLR_that_asks_for_the_password_gets_it_or_an_abort(string? password, bool accepted) =>
        CallScene.Run(async scene =>
        {
            var hlr = scene.Network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr);
            hlr.Serve(Operations.ActivateSs, async request =>
            {
                Assert.That(
                    await request.Dialogue.InvokeAsync(Operations.GetPassword, GuidanceInfo.EnterPw),
                    Is.EqualTo("1234"));
                return null;
            });
            var request = new ServiceRequest
            {
                Action = ServiceAction.Activate,
                Service = SupplementaryService.Baoc,
                Password = password,
            };

            Assert.That(
                (await new ServiceControl(scene.A.Serving).RunAsync(scene.Imsi, request)).Accepted,
                Is.EqualTo(accepted));
        });

    [TestCase("*#101#", "Your IMSI is 001010000000001")]
    [TestCase("*#999#", "unexpectedDataValue")]
    public void USSD_goes_to_the_HLR(string dialled, string shown) => CallScene.Run(async scene =>
    {
        var answer = await new ServiceControl(scene.A.Serving).DialAsync(scene.Imsi, dialled);

        Assert.That(answer.Text ?? answer.Cause, Is.EqualTo(shown));
    });

    [Test]
    public void Retained_data_gives_no_service() => CallScene.Run(async scene =>
    {
        await scene.Mobile.VisitAsync(scene.B.Serving);
        scene.TakeInvokes();

        Assert.That(await ControlAsync(scene, ServiceAction.Interrogate), Is.EqualTo("notAttached"));
        Assert.That((await TextAsync(scene, Centre)).Cause, Is.EqualTo("notAttached"));
        Assert.That(scene.TakeInvokes(), Is.Empty);
    });

    [Test]
    public async Task A_text_reaches_the_centre_as_Wireshark_reads_it()
    {
        var network = CallScene.Run(async scene =>
        {
            Assert.That((await TextAsync(scene, Centre)).Accepted, Is.True);
            Assert.That(scene.TakeStory(), Is.EqualTo(["99970001 sends to 99970002: 5 € for [you]"]));
        });

        using var folder = new TemporaryFolder();
        var rows = await Tshark.FieldsAsync(
            network.Wire.WriteCapture(folder["mo.pcap"]), "gsm_sms", "gsm_sms.tp-da", "gsm_sms.sms_text");
        Assert.That(rows.Single(), Is.EqualTo(["99970002", "5 € for [you]"]));
    }

    [Test]
    public void A_text_needs_its_teleservice() => CallScene.Run(async scene =>
    {
        await scene.ChangeAsync(data => data with { Teleservices = [Teleservice.SmsMt] });

        Assert.That((await TextAsync(scene, Centre)).Cause, Is.EqualTo("teleserviceNotProvisioned"));
    });

    [TestCase(OperatorBarring.AllOutgoing, Centre, "callBarred")]
    [TestCase(OperatorBarring.InternationalOutgoing, Centre, null)]
    [TestCase(OperatorBarring.InternationalOutgoing, CentreAbroad, "callBarred")]
    [TestCase(OperatorBarring.InternationalOutgoingExceptHome, CentreAbroad, "callBarred")]
    [TestCase(OperatorBarring.PremiumInformation, CentreAbroad, "networkFailure")]
    public void The_operators_barring_goes_by_the_centres_address(
        OperatorBarring barring, string centre, string? cause) =>
        CallScene.Run(async scene =>
        {
            await scene.ChangeAsync(data => data with { OperatorBarring = [barring] });

            Assert.That((await TextAsync(scene, centre)).Cause, Is.EqualTo(cause));
        });

    [TestCase(SupplementaryService.Boic, "4420001", false)]
    [TestCase(SupplementaryService.Boic, Centre, true)]
    [TestCase(SupplementaryService.BoicExHc, Centre, false)]
    [TestCase(SupplementaryService.BoicExHc, "4310001", true)]
    public void Abroad_only_BOIC_bars_the_home_country(SupplementaryService service, string centre, bool barred) =>
        CallScene.Run(async scene =>
        {
            var active = new Barring { Provisioned = true, Active = true };
            await scene.ChangeAsync(data => data with { CallBarring = data.CallBarring.With(service, active) });

            var cause = OutgoingBarring.CauseOf(
                scene.Mobile.At(scene.A.Serving)!, NodeNumber.Parse(centre), NodeNumber.Parse(CentreAbroad));
            Assert.That(cause is not null, Is.EqualTo(barred));
        });

    private static Task<ServiceAnswer> TextAsync(CallScene scene, string centre) => OriginatingText.SendAsync(
        scene.A.Serving,
        scene.Imsi,
        new() { To = scene.OtherNumber, Text = "5 € for [you]", ServiceCentre = NodeNumber.Parse(centre) });

    private static async Task<string> ControlAsync(
        CallScene scene, ServiceAction action, SupplementaryService service = SupplementaryService.Cfnry)
    {
        var request = new ServiceRequest
        {
            Action = action,
            Service = service,
            Number = scene.OtherNumber,
            NoReplyTime = 15,
        };
        var answer = await new ServiceControl(scene.A.Serving).RunAsync(scene.Imsi, request);
        await scene.Network.SettleAsync();
        return answer.Cause ?? $"{string.Join(' ', answer.Status!)} {answer.Number} {answer.NoReplyTime}".Trim();
    }
}
