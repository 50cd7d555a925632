using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class EnquiryTests
{
    [Test]
    public void A_GGSN_is_given_the_SGSN_and_after_a_failure_is_told_when_the_mobile_is_back() => Run(async scene =>
    {
        await scene.Sgsn.RegisterAsync();
        Assert.That(
            await RoutePacketsAsync(scene),
            Is.EqualTo(new SendRoutingInfoForGprsRes { SgsnAddress = scene.Sgsn.GsnAddress }));

        await ReportFailureAsync(scene, HlrScene.Imsi);
        Assert.That((await RoutePacketsAsync(scene)).MobileNotReachableReason, Is.EqualTo(6));
        await scene.Vlr.RegisterAsync();
        Assert.That(scene.Ggsn.Take<NoteMsPresentForGprsArg>(), Is.Empty);
        await scene.RestartAsync();
        await scene.Sgsn.RegisterAsync();

        var note = scene.Ggsn.Take<NoteMsPresentForGprsArg>().Single();
        Assert.That((note.SgsnAddress, note.GgsnAddress), Is.EqualTo((scene.Sgsn.GsnAddress, scene.Ggsn.GsnAddress)));
        Assert.That((await RoutePacketsAsync(scene)).MobileNotReachableReason, Is.Null);
    });

    [Test]
    public void A_GGSN_is_refused_for_an_absent_barred_or_unknown_subscriber() => Run(async scene =>
    {
        await FailsAsync(MapErrors.AbsentSubscriber, RoutePacketsAsync(scene));
        await scene.RegisterOverGsupAsync(Domain.Ps);
        await FailsAsync(MapErrors.AbsentSubscriber, RoutePacketsAsync(scene));
        await scene.ChangeAsync(plan => plan with { OperatorBarring = [OperatorBarring.AllPacket] });
        await FailsAsync(MapErrors.CallBarred, RoutePacketsAsync(scene));
        await scene.ChangeAsync(plan => plan with { PsAccess = false });
        await FailsAsync(MapErrors.UnknownSubscriber, RoutePacketsAsync(scene));
        await FailsAsync(MapErrors.UnknownSubscriber, ReportFailureAsync(scene, Stranger));
    });

    [Test]
    public void An_interrogation_is_passed_to_the_node_of_its_domain() => Run(async scene =>
    {
        var idle = new SubscriberInfo { SubscriberState = new() { AssumedIdle = true } };
        scene.Vlr.Map.Serve(
            Operations.ProvideSubscriberInfo,
            _ => Task.FromResult(new ProvideSubscriberInfoRes { SubscriberInfo = idle }));
        await scene.Vlr.RegisterAsync();
        await scene.Sgsn.RegisterAsync();

        var (cs, ps) = (await InterrogateAsync(scene), await InterrogateAsync(scene, DomainType.PsDomain));

        Assert.That(
            cs,
            Is.EqualTo(
                idle with { LocationInformation = new() { VlrNumber = scene.Vlr.Number, MscNumber = scene.Vlr.Msc } }));
        Assert.That(ps.LocationInformationGprs!.SgsnNumber, Is.EqualTo((AddressString)scene.Sgsn.Number));
        Assert.That(ps.PsSubscriberState!.NotProvidedFromSgsNorMme, Is.True);
    });

    [Test]
    public void The_HLR_answers_an_interrogation_itself_where_there_is_no_node_to_ask() => Run(async scene =>
    {
        Assert.That(
            (await InterrogateAsync(scene)).SubscriberState!.NetDetNotReachable,
            Is.EqualTo(NotReachableReason.NotRegistered));
        await scene.RegisterOverGsupAsync(Domain.Cs);
        Assert.That((await InterrogateAsync(scene)).SubscriberState!.NotProvidedFromVlr, Is.True);
        await scene.Vlr.RegisterAsync();
        await scene.Vlr.PurgeAsync();
        Assert.That(
            (await InterrogateAsync(scene)).SubscriberState!.NetDetNotReachable,
            Is.EqualTo(NotReachableReason.MsPurged));
    });

    [Test]
    public void A_foreign_gsmSCF_may_not_interrogate() =>
        Run(scene => FailsAsync(MapErrors.AtiNotAllowed, InterrogateAsync(scene)), "home_nodes: [\"9990021\"]");

    [Test]
    public void A_number_gives_its_IMSI() => Run(async scene =>
    {
        Assert.That(await scene.Vlr.AskAsync(Operations.SendImsi, HlrScene.Msisdn), Is.EqualTo(HlrScene.Imsi));
        await FailsAsync(MapErrors.UnknownSubscriber, scene.Vlr.AskAsync(Operations.SendImsi, Voicemail));
    });

    internal static Task<SendRoutingInfoForGprsRes> RoutePacketsAsync(HlrScene scene) =>
        scene.Ggsn.AskAsync(
            Operations.SendRoutingInfoForGprs, new() { Imsi = HlrScene.Imsi, GgsnNumber = scene.Ggsn.Number });

    internal static Task ReportFailureAsync(HlrScene scene, Imsi imsi) => scene.Ggsn.AskAsync(
        Operations.FailureReport,
        new() { Imsi = imsi, GgsnNumber = scene.Ggsn.Number, GgsnAddress = scene.Ggsn.GsnAddress });

    internal static async Task<SubscriberInfo> InterrogateAsync(HlrScene scene, DomainType? domain = null)
    {
        var result = await scene.Gateway.AskAsync(Operations.AnyTimeInterrogation, new()
        {
            SubscriberIdentity = domain is null ? new() { Msisdn = HlrScene.Msisdn } : new() { Imsi = HlrScene.Imsi },
            RequestedInfo = new() { LocationInformation = true, SubscriberState = true, RequestedDomain = domain },
            GsmScfAddress = scene.Gateway.Number,
        });
        return result.SubscriberInfo;
    }
}
