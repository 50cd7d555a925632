using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Support;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;
using static SuperChargerMap.Nodes.Tests.Hlr.SupplementaryServiceTests;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class WiresharkTests
{
    [Test]
    public async Task Tshark_reads_every_operation_of_the_HLR_without_complaint()
    {
        using var folder = new TemporaryFolder();
        var capture = Run(TourAsync, "mt_roaming_forwarding: true").Wire.WriteCapture(folder.Write("hlr.pcap", ""));

        var rows =
            await Tshark.FieldsAsync(capture, "sccp", "gsm_old.localValue", "gsm_map.ussd_string", "sccp.message_type");

        int[] operations =
        [
            2, 3, 4, 7, 10, 11, 12, 13, 14, 15, 22, 23, 24, 25, 26, 37, 45, 47, 56, 57, 58, 59, 63, 64, 66, 67, 70, 71,
        ];
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
        Assert.That(rows.SelectMany(row => row[0].Split(',')), Is.SupersetOf(operations.Select(code => $"{code}")));
        Assert.That(rows.Select(row => row[1]), Does.Contain("*#100#").And.Contain("Your extension is 99970001"));
        Assert.That(rows.Select(row => row[2]), Is.All.EqualTo("0x09"), "everything fits a UDT");
    }

    private static async Task TourAsync(HlrScene scene)
    {
        var (vlr, imsi) = (scene.Vlr, HlrScene.Imsi);
        await VectorTests.InsertCardAsync(scene);
        await ProvisionAsync(scene);
        await vlr.AskAsync(Operations.SendAuthenticationInfo, new() { Imsi = imsi, NumberOfRequestedVectors = 5 });
        await vlr.AskAsync(
            Operations.SendAuthenticationInfo, new() { Imsi = imsi, NumberOfRequestedVectors = 5 }, version: 2);
        await vlr.AskAsync(
            Operations.AuthenticationFailureReport,
            new() { Imsi = imsi, FailureCause = FailureCause.WrongUserResponse });

        await scene.AbsenceOfCallAsync();
        await FailsAsync(MapErrors.AbsentSubscriberSm, scene.RouteTextAsync());
        await FailsAsync(MapErrors.AbsentSubscriber, EnquiryTests.RoutePacketsAsync(scene));
        await EnquiryTests.ReportFailureAsync(scene, imsi);
        await scene.OtherVlr.RegisterAsync();
        await vlr.DownloadAsync(
            Operations.UpdateLocation,
            vlr.Update with { VlrCapability = new() { MtRoamingForwardingSupported = true } });
        await scene.Sgsn.RegisterAsync();

        await scene.CallAsync();
        await scene.RouteTextAsync();
        await scene.ReportAsync(scene.AbsenceReport);
        await scene.RouteTextAsync();
        await vlr.AskAsync(Operations.ReadyForSm, new() { Imsi = imsi, AlertReason = AlertReason.MsPresent });
        await EnquiryTests.RoutePacketsAsync(scene);
        await EnquiryTests.InterrogateAsync(scene);
        await EnquiryTests.InterrogateAsync(scene, DomainType.PsDomain);
        await vlr.AskAsync(Operations.SendImsi, HlrScene.Msisdn);
        await RestorationTests.RestoreDataAsync(vlr, imsi);

        await DialAsync(scene, "*#100#");
        await RegisterAsync(scene, Cfu, Voicemail);
        await scene.CallAsync();
        await vlr.RelayAsync(Operations.InterrogateSs, Code(Cfu));
        await FailsAsync(
            MapErrors.SsIncompatibility, vlr.RelayAsync(Operations.ActivateSs, Code((byte)SupplementaryService.Baoc)));
        await vlr.RelayAsync(Operations.DeactivateSs, Code(Cfu));
        await vlr.RelayAsync(Operations.EraseSs, Code(Cfu));
        await FailsAsync(MapErrors.SsErrorStatus, vlr.RelayAsync(Operations.ActivateSs, Code(Cfu)));
        foreach (var service in new[] { SupplementaryService.Boic, SupplementaryService.Cw })
        {
            await vlr.RelayAsync(Operations.ActivateSs, Code((byte)service));
            await vlr.RelayAsync(Operations.InterrogateSs, Code((byte)service));
        }

        await scene.ChangeAsync(plan => plan with { OperatorBarring = [OperatorBarring.AllIncoming] });
        await FailsAsync(MapErrors.CallBarred, scene.CallAsync());
        await vlr.PurgeAsync();
        await scene.Hlr.Restoration.ResetAsync();
    }
}
