using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;
using static SuperChargerMap.Conformance.Serving.HlrReply;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>A serving node's CAMEL mobility management (TS 23.078 clause 9.4).</summary>
internal static class CamelCases
{
    private const int Key = 23;

    [Case("9.4.1.1", "An arrival from another node is reported, with every mandatory element")]
    public static async Task ArrivalReportedAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync(Download(Ages.First, new(Key, node.Events.NewNode)));

        await ExpectReportAsync(node, node.Events.NewNode);
    }

    [Case("9.4.1.1", "A move between the node's own areas is reported")]
    public static async Task LocalMoveReportedAsync(ServingScene node)
    {
        Require(node.Tester.Description.Areas is [_, _, ..], "it needs a node with two areas");
        await node.Mobile.ArriveAsync(Download(Ages.First, new(Key, node.Events.SameNode)));

        await node.Mobile.RequestAsync(new(node.Tester.Description.Areas[1], node.Area, Tmsi: node.Mobile.Tmsi));

        await ExpectReportAsync(node, node.Events.SameNode);
    }

    [Case("9.4.1.1", "A detach and an attach are reported, and no event that the CSI does not name")]
    public static async Task DetachAndAttachReportedAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync(Download(Ages.First, new(Key, node.Events.Detach, node.Events.Attach)));

        await node.Mobile.DoAsync(OperatorAction.Detach);
        await ExpectReportAsync(node, node.Events.Detach);
        await node.Mobile.RequestAsync(new(node.Area, node.Area, "attach", node.Mobile.Tmsi));
        await ExpectReportAsync(node, node.Events.Attach);

        var reported = node.Mobile.Reports.Select(report => report.EventMet).ToList();
        Expect(reported.Count == 2, $"the gsmSCF was told of the events {string.Join(", ", reported)}");
    }

    [Case("9.4.1.1", "The old SGSN reports that the mobile has moved on", In = Domains.Ps)]
    public static async Task DepartureReportedAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync(new(Key, MmCodes.LeftSgsn));

        await ExpectReportAsync(node, MmCodes.LeftSgsn);
    }

    [Case("9.4.3.1", "The update announces the CAMEL phases that the reports name", PsClause = "9.4.2.1")]
    public static async Task PhasesAnnouncedAsync(ServingScene node)
    {
        var update = await node.Mobile.ArriveAsync(Download(Ages.First, new(Key, node.Events.NewNode)));

        var reported = (await node.Mobile.ExpectReportAsync(node.Events.NewNode)).SupportedCamelPhases;
        Expect(update.HasPhases(reported), $"the update has the phases {update.CamelPhases}, the report {reported}");
    }

    [Case("9.4.4.1", "camelSubscriptionInfoWithdraw deletes the CSI")]
    public static Task AllCsisWithdrawnAsync(ServingScene node) =>
        WithdrawAsync(node, new() { Imsi = node.Mobile.Imsi, CamelSubscriptionInfoWithdraw = true }, keyLeft: null);

    [Case("9.4.4.1", "specificCSI-Withdraw deletes the M-CSI or MG-CSI")]
    public static Task OwnCsiWithdrawnAsync(ServingScene node) => WithdrawAsync(
        node,
        Withdrawal(node, node.IsPacket ? SpecificCsiWithdrawBits.MgCsi : SpecificCsiWithdrawBits.MCsi),
        keyLeft: null);

    [Case("9.4.4.1", "specificCSI-Withdraw for another CSI leaves the M-CSI or MG-CSI")]
    public static Task OtherCsiWithdrawnAsync(ServingScene node) =>
        WithdrawAsync(node, Withdrawal(node, SpecificCsiWithdrawBits.MoSmsCsi), keyLeft: Key);

    [Case("9.4.4.2", "A CSI that is inserted for a registered mobile takes effect")]
    public static async Task CsiInsertedAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();
        node.Mobile.RequireCamel();

        await node.Mobile.ChangeAsync(node.Hlr.InsertionOf(node.Marker(Key)), Ages.Second);

        await node.Mobile.ExpectServiceKeyAsync(Key, "the inserted CSI is not in use");
    }

    private static DeleteSubscriberDataArg Withdrawal(ServingScene node, int csi) =>
        new() { Imsi = node.Mobile.Imsi, SpecificCsiWithdraw = BitString.Of(csi).PaddedTo(8) };

    private static async Task WithdrawAsync(ServingScene node, DeleteSubscriberDataArg deletion, int? keyLeft)
    {
        await node.Mobile.ArriveAsync(Download(Ages.First, node.Marker(Key)));

        await node.Hlr.SendAsync(Operations.DeleteSubscriberData, deletion);

        await node.Mobile.ExpectServiceKeyAsync(
            keyLeft, keyLeft is null ? "the CSI is still in use" : "the CSI is gone");
    }

    /// <summary>The tables of clause 9.4.1.1.2.</summary>
    private static async Task ExpectReportAsync(ServingScene node, Octets code)
    {
        var report = await node.Mobile.ExpectReportAsync(code);
        Expect(report.ServiceKey == Key, $"the report has the service key {report.ServiceKey} instead of {Key}");
        Expect(report.Msisdn.Digits == $"{node.Mobile.Msisdn}", $"the report has the MSISDN {report.Msisdn}");
        Expect(report.SupportedCamelPhases is not null, "the report lacks the supported CAMEL phases");
        if (node.IsPacket)
        {
            Expect(report.LocationInformation is null, "an SGSN's report has the location of a CS subscriber");
            Expect(report.OfferedCamel4Functionalities is null, "an SGSN's report has offered CAMEL 4 functionalities");
            return;
        }

        Expect(report.LocationInformationGprs is null, "a VLR's report has the location of a GPRS subscriber");
        Expect(report.LocationInformation is not { VlrNumber: null }, "the location lacks the VLR number");
        Expect(
            report.LocationInformation is not { CurrentLocationRetrieved: true }, "the location says it was retrieved");
        Expect(
            report.OfferedCamel4Functionalities is not null || report.SupportedCamelPhases?[3] != true,
            "a phase 4 VLR's report lacks the offered CAMEL 4 functionalities");
    }
}
