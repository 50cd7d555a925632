using System.Net;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>Calls, short messages and packets for a roamer who has moved (TS 23.119 7.2.2, 7.3.6 and 7.7).</summary>
internal static class TrafficCases
{
    [Case("7.2.2.1", "provideRoamingNumber reaches the current VLR, with its own MSC number", In = Domains.Cs)]
    public static async Task RoamingNumberAsync(GlrScene glr)
    {
        var number = glr.Tester.DrawMsisdn();
        var calls = glr.Listen(Operations.ProvideRoamingNumber, () => new() { RoamingNumber = number });
        await glr.StartAtBAsync();

        var result = await glr.Home.CallAsync();

        Expect(calls is [var call] && call.IsFor(glr.B.Number), "the request did not reach the current VLR once");
        Expect(
            calls[0].Argument.MscNumber.Digits == $"{glr.B.Switch}", $"it names the MSC {calls[0].Argument.MscNumber}");
        Expect(result.RoamingNumber.Digits == $"{number}", "the HLR did not get the VLR's roaming number");
    }

    [Case("7.2.2.1", "purgedMS reaches the HLR, and ends the cache", In = Domains.Cs)]
    public static async Task PurgedMsAsync(GlrScene glr)
    {
        var purged = new AbsentSubscriberParam { AbsentSubscriberReason = AbsentSubscriberReason.PurgedMs };
        var calls = glr.Listen(
            Operations.ProvideRoamingNumber, () => throw new MapErrorException(MapErrors.AbsentSubscriber, purged));
        await glr.StartAtBAsync();

        var error = await ExpectErrorAsync(glr.Home.CallAsync(), "the call", MapErrors.AbsentSubscriber);
        Expect(purged.Equals(error.Parameter), "the HLR did not get the reason purgedMS");

        await ExpectErrorAsync(glr.Home.CallAsync(), "the next call", MapErrors.AbsentSubscriber);
        Expect(calls.Count == 1, "the VLR was asked again");
        await glr.ExpectHomeAsync(glr.A.UpdateAsync, "the next update was answered locally");
    }

    [Case("23.2.1", "A short message reaches the current node, also after an empty Begin", PsClause = "23.2.2")]
    public static async Task ShortMessageAsync(GlrScene glr)
    {
        var texts = glr.Listen(Operations.MtForwardSm, () => new());
        await glr.StartAtBAsync();

        await glr.Home.TextAsync();
        await glr.Home.TextAsync(new string('a', 160));

        Expect(
            texts.Count == 2 && texts.TrueForAll(text => text.IsFor(glr.B.Switch)),
            "the texts did not reach the current node");
    }

    [Case("23.2.1", "A short message for an unknown roamer, or for none, is refused", PsClause = "23.2.2")]
    public static async Task ShortMessageWithoutRecordAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();

        var forStranger = glr.Home.TextAsync(to: new() { Imsi = await glr.OtherRoamerAsync() });
        await ExpectErrorAsync(forStranger, "the text", MapErrors.UnidentifiedSubscriber);
        var forNobody = glr.Home.TextAsync(to: new() { NoSmRpDa = true });
        await ExpectErrorAsync(forNobody, "the text without an IMSI", MapErrors.UnexpectedDataValue);
    }

    [Case("25.4.1", "After a failed delivery the next move alerts the HLR, until that succeeds", PsClause = "25.4.2")]
    public static async Task AlertAfterMoveAsync(GlrScene glr)
    {
        var fails = true;
        var alerts = glr.Listen(
            Operations.ReadyForSm, () => fails ? throw new MapErrorException(MapErrors.DataMissing) : new());
        await FailDeliveryAsync(glr, glr.IsPacket ? 6 : 1);

        await glr.ExpectLocalAsync(glr.B.UpdateAsync, "the move");
        await glr.ExpectSoonAsync(() => alerts.Count == 1, "the HLR got no readyForSM");
        Expect(alerts[0].Argument.AlertReasonIndicator == glr.IsPacket, "the readyForSM is for the other domain");

        fails = false;
        await glr.ExpectLocalAsync(glr.A.UpdateAsync, "the move");
        await glr.ExpectSoonAsync(() => alerts.Count == 2, "a readyForSM that failed was not repeated");

        await glr.B.UpdateAsync();
        await glr.ExpectNeverAsync(() => alerts.Count > 2, "a readyForSM that succeeded was repeated");
    }

    [Case("7.7.7.2.3", "A short message that fails as purged ends the cache")]
    public static async Task PurgedDiagnosticAsync(GlrScene glr)
    {
        await FailDeliveryAsync(glr, glr.IsPacket ? 8 : 4);

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the next update was answered locally");
    }

    [Case("7.3.6", "The IM-GSN takes a PDU notification to the current SGSN, and a failure sets MNRG", In = Domains.Ps)]
    public static async Task PduNotificationAsync(GlrScene glr)
    {
        var (gtp, imGsn) = (glr.Tester.Gtp, glr.Tester.Description.Gtp);
        Require(imGsn is not null, "it needs the IM-GSN's address in conform.target.gtp");
        Require(
            gtp?.Local.Port == GtpOptions.Port,
            $"it needs gtp, the tester's own GTP address, with port {GtpOptions.Port}");
        var alerts = glr.Listen(Operations.ReadyForSm, () => new());
        gtp.Serve<PduNotificationRequest, PduNotificationResponse>((_, _) =>
            Task.FromResult(new PduNotificationResponse(GtpCause.MsIsGprsDetached)));
        var notification = new PduNotificationRequest
        {
            Imsi = glr.Imsi,
            ControlTeid = 1,
            EndUserAddress = EndUserAddress.Of(IPAddress.Parse("192.0.2.7")),
            Apn = "internet",
            GgsnControlAddress = gtp.Local.Address,
        };
        Expect(
            (await gtp.RequestAsync(imGsn, notification)).Cause == GtpCause.ImsiNotKnown,
            "an unknown roamer was not refused");
        glr.B.Address = gtp.Local.Address;
        await glr.StartAtBAsync();

        var cause = (await gtp.RequestAsync(imGsn, notification)).Cause;

        Expect(cause == GtpCause.MsIsGprsDetached, $"the GGSN got {cause} instead of the SGSN's answer");
        await glr.A.UpdateAsync();
        await glr.ExpectSoonAsync(() => alerts.Count > 0, "the next move did not alert the HLR");
    }

    /// <param name="diagnostic">Of TS 23.040 table 1a.</param>
    private static async Task FailDeliveryAsync(GlrScene glr, int diagnostic)
    {
        var absence = new AbsentSubscriberSmParam { AbsentSubscriberDiagnosticSm = diagnostic };
        glr.Listen(Operations.MtForwardSm, () => throw new MapErrorException(MapErrors.AbsentSubscriberSm, absence));
        await glr.A.UpdateAsync();

        var error = await ExpectErrorAsync(glr.Home.TextAsync(), "the text", MapErrors.AbsentSubscriberSm);

        Expect(absence.Equals(error.Parameter), "the gateway did not get the node's diagnostic");
    }
}
