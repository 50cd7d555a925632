using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Calls;

/// <summary>A call for a mobile that moves from A to B after A has given a roaming number.</summary>
public class MtRoamingTests
{
    private const string Retry = "mt_roaming_retry: true";
    private const string Forwarding = "mt_roaming_forwarding: true";
    private const string Resume = "vlr1>peer resumeCallHandling";
    private const string Forward = "vlr1>vlr2 provideRoamingNumber";

    public enum Moment
    {
        BeforeTheCallArrives,
        DuringPaging,
        DuringPagingWithoutTmsi,
    }

    [Test]
    public void Clause_5_2_3_0_MT_Roaming_Retry_makes_the_gateway_ask_again([Values] Moment moment) => CallScene.Run(
        async scene =>
        {
            Assert.That(await CallWhileMovingAsync(scene, moment), Is.True);

            Assert.That(
                scene.TakeInvokes(),
                Is.SupersetOf(["hlr>vlr1 cancelLocation", Resume, "hlr>vlr2 provideRoamingNumber"]));
            Assert.That(scene.B.Calls.Release(scene.Imsi), Is.True);
        },
        hlr: Retry,
        a: Retry);

    [Test]
    public void Clause_5_2_3_0_MT_Roaming_Forwarding_takes_the_call_to_the_new_VLR(
        [Values] Moment moment, [Values("", TwoVlrs.Conventional)] string kind) => CallScene.Run(
        async scene =>
        {
            Assert.That(await CallWhileMovingAsync(scene, moment), Is.True);

            Assert.That(scene.TakeInvokes(), Has.One.EqualTo(Forward).And.One.Contains("sendRoutingInfo"));
            Assert.That(scene.TakeStory(), Has.One.Contains("MT Roaming Forwarding takes the call on to 99900220000"));
            Assert.That(scene.B.Calls.Release(scene.Imsi), Is.True);
        },
        hlr: Forwarding,
        a: $"{Forwarding}\n{kind}",
        b: Forwarding);

    [TestCase("", "", "")]
    [TestCase("", Retry, "")]
    [TestCase(Retry, "", "")]
    [TestCase("", Forwarding, Forwarding)]
    [TestCase(Forwarding, "", Forwarding)]
    [TestCase(Forwarding, Forwarding, "")]
    public void The_call_is_lost_unless_every_node_has_the_feature_on(string hlr, string a, string b) => CallScene.Run(
        async scene =>
        {
            Assert.That(await CallWhileMovingAsync(scene, Moment.DuringPaging), Is.False);

            Assert.That(scene.TakeInvokes(), Has.None.EqualTo(Resume).And.None.EqualTo(Forward));
            Assert.That(scene.TakeStory()[^1], Does.Contain("not reachable"));
        },
        hlr,
        a,
        b);

    [Test]
    public void A_new_VLR_without_a_free_number_leaves_the_call_to_a_retry() => CallScene.Run(
        async scene =>
        {
            await scene.Other.VisitAsync(scene.B.Serving);
            await scene.Gmsc.CallAsync(scene.OtherNumber);

            await CallWhileMovingAsync(scene, Moment.DuringPaging);

            Assert.That(scene.TakeInvokes().Where(line => line is Forward or Resume), Is.EqualTo([Forward, Resume]));
        },
        hlr: $"{Forwarding}\n{Retry}",
        a: $"{Forwarding}\n{Retry}",
        b: $"{Forwarding}\nroaming_numbers: {{ count: 1 }}");

    [Test]
    public void A_withdrawn_subscriber_is_not_followed() => CallScene.Run(
        async scene =>
        {
            scene.LoseCoverage();
            var call = scene.CallAsync();
            await scene.Network.SettleAsync();
            await scene.Hlr.DeleteAsync(scene.Imsi);

            Assert.That(await call, Is.False);
            Assert.That(scene.TakeInvokes(), Has.None.EqualTo(Resume));
        },
        hlr: Retry,
        a: Retry);

    [Test]
    public void The_gateway_refuses_to_resume_a_call_that_it_does_not_have() => CallScene.Run(async scene =>
    {
        var request = new ResumeCallHandlingArg { CallReferenceNumber = Octets.FromHex("01"), MtRoamingRetry = true };
        var call = scene.A.Serving.Context.Map.CallAsync(
            Operations.ResumeCallHandling, TestNetwork.NumberOf(CallScene.PeerCode).At(Subsystem.Msc), request);
        await Task.WhenAny(call);

        Assert.That(call.Exception?.InnerException?.Message, Is.EqualTo("unexpectedDataValue"));
    });

    [Test]
    public async Task Clause_6_1_an_update_that_announces_forwarding_always_has_the_previous_VLR_informed()
    {
        var network = CallScene.Run(
            scene => CallWhileMovingAsync(scene, Moment.DuringPaging), Forwarding, Forwarding, Forwarding);
        using var folder = new TemporaryFolder();
        var capture = network.Wire.WriteCapture(folder["forwarding.pcap"]);

        string[] flags =
        [
            "gsm_map.ms.mtRoamingForwardingSupported_element", "gsm_map.ms.informPreviousNetworkEntity_element",
            "gsm_map.ms.mtrf_SupportedAndAuthorized_element", "gsm_map.ch.mtrf_Indicator_element",
        ];
        var rows = await Tshark.FieldsAsync(capture, string.Join(" || ", flags), ["gsm_old.localValue", .. flags]);

        // After the first attach: sendIdentification, updateLocation, cancelLocation, provideRoamingNumber.
        Assert.That(
            rows.Skip(1).Select(row => $"{row[0]}:{string.Concat(row[1..].Select(flag => flag == "" ? '-' : 'x'))}"),
            Is.EqualTo(["55:x---", "2:xx--", "3:--x-", "4:---x"]));

        // Wireshark 4.0 does not show mtCallPendingFlag, so its [5] NULL is looked for after the IMSI's last octet.
        Assert.That(
            await Tshark.FieldsAsync(capture, "gsm_old.localValue == 55 && tcap contains f1:85:00", "frame.number"),
            Has.Length.EqualTo(1));
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
    }

    [Test]
    public async Task Wireshark_reads_the_retry()
    {
        var network = CallScene.Run(scene => CallWhileMovingAsync(scene, Moment.DuringPaging), Retry, Retry);
        using var folder = new TemporaryFolder();
        var capture = network.Wire.WriteCapture(folder["retry.pcap"]);

        var rows = await Tshark.FieldsAsync(
            capture,
            "gsm_map.ch.callReferenceNumber",
            "gsm_map.ch.callReferenceNumber",
            "gsm_map.ch.mtRoamingRetry_element");
        Assert.That(rows.Single(row => row[1] != "")[0], Is.EqualTo(rows[0][0]));
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
    }

    private static async Task<bool> CallWhileMovingAsync(CallScene scene, Moment moment)
    {
        scene.LoseCoverage();
        if (moment == Moment.BeforeTheCallArrives)
        {
            return await scene.Gmsc.CallAsync(scene.Number, async number =>
            {
                if (scene.Mobile.At(scene.B.Serving) is null)
                {
                    await scene.Mobile.VisitAsync(scene.B.Serving);
                }

                return await scene.DeliverAsync(number);
            });
        }

        var call = scene.CallAsync();
        await scene.Network.SettleAsync();
        scene.Mobile.Tmsi = moment == Moment.DuringPaging ? scene.Mobile.Tmsi : null;
        await scene.Mobile.VisitAsync(scene.B.Serving);
        return await call;
    }
}
