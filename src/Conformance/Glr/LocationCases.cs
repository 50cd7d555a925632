using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>Updates, cancels and purges through a GLR (TS 23.119 clauses 7.1 to 7.5).</summary>
internal static class LocationCases
{
    [Case("7.1.2", "Neither side learns the other's numbers")]
    public static async Task AddressConversionAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();

        Expect(glr.Home.Updates.Count == 1, "the first update did not reach the HLR once");
        var (update, own) = (glr.Home.Updates[0], $"{glr.Tester.Target}");
        Expect(update.Node.Digits == own, $"the HLR was given the node number {update.Node}, not the GLR's");
        Expect(!glr.Tester.Plays(update.Switch.Digits), $"the HLR was given the real MSC number {update.Switch}");
        Expect(
            update.Argument is not UpdateGprsLocationArg packet
                || !glr.A.Address.Equals(Gtp.GsnAddress.Decode(packet.SgsnAddress)),
            "the HLR was given the real SGSN's address");
        Expect(
            update.Argument is not UpdateLocationArg { Lmsi.Span: [0x4C, 0x4D, 0x53, _] },
            "the HLR was given the VLR's LMSI");
        Expect(glr.A.Hlr?.Digits == own, $"the node was given the HLR number {glr.A.Hlr}, not the GLR's");
    }

    [Case("7.2.1.1.1", "The first update brings the node the HLR's data", PsClause = "7.3.1.1")]
    public static async Task FirstUpdateAsync(GlrScene glr)
    {
        (glr.Home.Extra, glr.Home.AsksToCheckSs) = (glr.Home.Extension, !glr.IsPacket);

        await glr.A.UpdateAsync();

        Expect(
            glr.A.Held.Msisdn?.Digits == $"{glr.Home.Msisdn}" && glr.A.Held.IsExtended,
            "the node lacks some of the data");
        Expect(glr.IsPacket || glr.A.WasToldToCheckSs, "forwardCheckSS-Indication did not reach the VLR");
    }

    [Case("7.2.1.1.1", "The HLR's refusal reaches the node, and nothing is cached", PsClause = "7.3.1.1")]
    public static async Task RefusedUpdateAsync(GlrScene glr)
    {
        glr.Home.Error = MapErrors.RoamingNotAllowed;
        await ExpectErrorAsync(glr.A.UpdateAsync(), "the update", MapErrors.RoamingNotAllowed);
        glr.Home.Error = null;

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the update after a refusal was answered locally");
    }

    [Case("7.2.1.1.2", "A later update is answered from the cache, and cancels the old node", PsClause = "7.3.1.2")]
    public static async Task LaterUpdateAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();

        await glr.ExpectLocalAsync(glr.B.UpdateAsync, "the second update");

        Expect(
            glr.B.Held.Services == glr.A.Held.Services,
            $"the new node got {glr.B.Held.Services}, not {glr.A.Held.Services}");
        Expect(glr.B.Hlr?.Digits == $"{glr.Tester.Target}", $"the node was given the HLR number {glr.B.Hlr}");
        await glr.ExpectSoonAsync(() => glr.A.Cancels.Count > 0, "the old node was not cancelled");
        Expect(
            glr.A.Cancels[0].CancellationType != CancellationType.SubscriptionWithdraw,
            "the cancel withdraws the subscription");
    }

    [Case("7.2.1.1.2", "Elements that the GLR does not know survive its cache", PsClause = "7.3.1.2")]
    public static async Task UnknownElementsAsync(GlrScene glr)
    {
        // cs-to-ps-SRVCC-Allowed-Indicator, which has no part in a GLR's work.
        const int AfterAllFields = 1000;
        var element = Octets.FromHex("9f2c00");
        glr.Home.Extra = glr.Home.Extra with { Unknown = [new(AfterAllFields, element)] };

        await glr.StartAtBAsync();

        foreach (var (node, which) in new[] { (glr.A, "first"), (glr.B, "second") })
        {
            Expect(
                node.Download.SelectMany(segment => segment.Unknown).Any(unknown => unknown.Encoded == element),
                $"the {which} node did not get the element");
        }
    }

    [Case("7.2.1.3", "Moves to and from a node that lacks a service go home")]
    public static async Task UnsupportedServiceAsync(GlrScene glr)
    {
        glr.B.Report = data => new() { TeleserviceList = data.TeleserviceList is null ? null : [[0x21]] };

        await ExpectBothMovesAtHomeAsync(glr, report => report.TeleserviceList is not null, "the unsupported service");
    }

    [Case("7.5", "Moves into and out of a wholly restricted area go home")]
    public static async Task RegionalRestrictionAsync(GlrScene glr)
    {
        const RegionalSubscriptionResponse Restricted = RegionalSubscriptionResponse.NetworkNodeAreaRestricted;
        glr.Home.Extra = new() { RegionalSubscriptionData = [[0, 1]] };
        glr.B.Report = data =>
            data.RegionalSubscriptionData is null ? new() : new() { RegionalSubscriptionResponse = Restricted };

        await ExpectBothMovesAtHomeAsync(
            glr, report => report.RegionalSubscriptionResponse == Restricted, "the restriction");
    }

    [Case("7.2.4", "An insertion reaches the serving node and the cache, and the answer the HLR")]
    public static async Task InsertionAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        glr.B.Report = _ => new() { SupportedCamelPhases = BitString.Of(0, 1) };

        var answer = await glr.Home.ExtendAsync();

        Expect(glr.B.Held.IsExtended, "the HLR got its result before the node had the change");
        Expect(answer.SupportedCamelPhases?[1] == true, "the HLR did not get the node's answer");
        await glr.ExpectLocalAsync(glr.A.UpdateAsync, "the update after a change");
        Expect(glr.A.Held.IsExtended, "the next node did not get the change");
    }

    [Case("7.2.4", "A deletion reaches the serving node and the cache")]
    public static async Task DeletionAsync(GlrScene glr)
    {
        glr.Home.Extra = glr.Home.Extension;
        await glr.StartAtBAsync();

        await glr.Home.SendAsync(Operations.DeleteSubscriberData, glr.Home.Withdrawal);

        await glr.ExpectSoonAsync(() => !glr.B.Held.IsExtended, "the serving node keeps the service");
        await glr.ExpectLocalAsync(glr.A.UpdateAsync, "the update after a change");
        Expect(!glr.A.Held.IsExtended, "the next node got the withdrawn service");
    }

    [Case("20.2.2.2", "A change for an unknown roamer, or for none, is refused")]
    public static async Task ChangeWithoutRecordAsync(GlrScene glr)
    {
        await ExpectErrorAsync(glr.Home.ExtendAsync(), "the insertion", MapErrors.UnidentifiedSubscriber);
        await ExpectErrorAsync(
            glr.Home.SendAsync(Operations.InsertSubscriberData, glr.Home.Extension),
            "the insertion without an IMSI",
            MapErrors.DataMissing,
            MapErrors.UnexpectedDataValue);
    }

    [Case("7.2.1.2", "The HLR's cancel reaches the serving node, and ends the cache", PsClause = "7.3.2.1")]
    public static async Task CancelAsync(GlrScene glr)
    {
        foreach (var type in new[] { CancellationType.UpdateProcedure, CancellationType.SubscriptionWithdraw })
        {
            await glr.ExpectHomeAsync(glr.B.UpdateAsync, "a roamer without a record was served locally");

            await glr.Home.CancelAsync(type);

            await glr.ExpectSoonAsync(() => glr.B.Cancels.Count > 0, "the cancel did not reach the node");
            Expect(
                glr.B.Cancels[0].CancellationType == type,
                $"the cancel for {type} became {glr.B.Cancels[0].CancellationType}");
            glr.B.Cancels.Clear();
        }
    }

    [Case("7.3.2.1", "A cancel in one domain leaves the other alone")]
    public static async Task CancelOfOtherDomainAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();

        var other = glr.IsPacket ? Subsystem.Vlr : Subsystem.Sgsn;
        await ErrorOfAsync(glr.Home.CancelAsync(CancellationType.UpdateProcedure, node: other));

        await glr.ExpectNeverAsync(() => glr.A.Cancels.Count > 0, "the node was cancelled");
        await glr.ExpectLocalAsync(glr.B.UpdateAsync, "the next update");
    }

    [Case("7.4", "Only the registered node's purge goes home, and it ends the cache")]
    public static async Task PurgeAsync(GlrScene glr)
    {
        var purges = glr.Listen(
            Operations.PurgeMs, () => new() { FreezeTmsi = !glr.IsPacket, FreezePTmsi = glr.IsPacket });
        await ExpectErrorAsync(glr.A.PurgeAsync(), "the purge of an unknown roamer", MapErrors.UnknownSubscriber);
        await glr.StartAtBAsync();

        var stale = await glr.A.PurgeAsync();
        Expect(purges.Count == 0 && !stale.FreezeTmsi && !stale.FreezePTmsi, "the old node's purge was heeded");

        var result = await glr.B.PurgeAsync();
        Expect(
            purges.Count == 1 && (result.FreezeTmsi || result.FreezePTmsi),
            "the purge or its result was not passed on");
        var sender = glr.IsPacket ? purges[0].Argument.SgsnNumber : purges[0].Argument.VlrNumber;
        Expect(sender?.Digits == $"{glr.Tester.Target}", $"the purge names {sender}, which the HLR does not know");
        await glr.ExpectHomeAsync(glr.A.UpdateAsync, "the update after a purge was answered locally");
    }

    [Case("7.9.1", "A move to a node with other CAMEL phases goes home with those")]
    public static async Task OtherCamelPhasesAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();
        glr.B.CamelPhases = BitString.Of(0, 1);

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the update was answered locally");

        Expect(glr.Home.Updates[0].CamelPhases?[3] == true, "the HLR was not told the first node's phases");
        Expect(
            glr.Home.Updates[^1].CamelPhases is { } phases && phases[1] && !phases[2],
            "the HLR was not told the new phases");
    }

    [Case("7.9.2", "A roamer with a CSI at a VLR without CAMEL goes home", In = Domains.Cs)]
    public static async Task NoCamelAsync(GlrScene glr)
    {
        var csi = new MCsi
        {
            MobilityTriggers = [[0]],
            ServiceKey = 1,
            GsmScfAddress = glr.Tester.NumberOf(Part.GsmScf),
        };
        glr.Home.Extra = new() { VlrCamelSubscriptionInfo = new() { MCsi = csi } };
        glr.A.CamelPhases = glr.B.CamelPhases = null;
        await glr.A.UpdateAsync();

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the update was answered locally");
    }

    private static async Task ExpectBothMovesAtHomeAsync(
        GlrScene glr, Predicate<InsertSubscriberDataRes> isReport, string what)
    {
        await glr.A.UpdateAsync();

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, $"the update was answered locally, in spite of {what}");
        Expect(glr.Home.Reports.Exists(isReport), $"the HLR was not told of {what}");

        await glr.ExpectHomeAsync(glr.A.UpdateAsync, $"the HLR was not told that {what} has ended");
        Expect(!glr.Home.Reports.Exists(isReport), $"the HLR was told of {what} again");
    }
}
