using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Map;

namespace SuperChargerMap.Cli.Lab;

/// <summary>
/// Calls, a text and a CAMEL event. It has two subscribers of its own, so that it changes none of the user's.
/// </summary>
internal sealed class ServiceTour(LabNetwork network, StageLog log, LabPeers peers, CancellationToken cancel)
{
    private const int ServiceKey = 1;

    private readonly MadeUpSubscriber callee = network.Plan.Population.Callee;
    private readonly MadeUpSubscriber deputy = network.Plan.Population.Deputy;
    private readonly LabMobile mobile = new(network, network.Plan.Population.Callee.Imsi);

    private LabPlan Plan => network.Plan;

    public async Task RunAsync()
    {
        await PrepareAsync(async () =>
        {
            await callee.ProvisionAsync(network);
            await deputy.ProvisionAsync(network);
            await mobile.ProvisionAsync(new { call_forwarding = new { cfu = new { provisioned = true } } });
            await mobile.MoveToAsync(Plan.VlrA);
            await new LabMobile(network, deputy.Imsi).MoveToAsync(Plan.VlrB);
        });
        await CallsAsync();
        await TextAsync();
        await CamelEventAsync();
    }

    private async Task CallsAsync()
    {
        await PlayAsync("Call", $"A GMSC calls {callee.Msisdn}, which is at {Plan.VlrA.Name}.", CallAsync);
        var story = $"The mobile forwards its calls to {deputy.Msisdn}, and is called again.";
        await PlayAsync("Forwarded call", story, async () =>
        {
            await ControlAsync(new { action = "register", service = "cfu", number = $"{deputy.Msisdn}" });
            await network.SettleAsync();
            await CallAsync();
        });
        await PrepareAsync(() => ControlAsync(new { action = "erase", service = "cfu" }));
    }

    private async Task TextAsync()
    {
        var tpdu = TextTpdu.Deliver(deputy.Msisdn, "Hello from the lab", DateTimeOffset.UtcNow);
        await PlayAsync("Text to an absent mobile", "The mobile is switched off when a text comes for it.", async () =>
        {
            await network.SendAsync(Plan.VlrA, HttpMethod.Post, $"/v1/mobiles/{callee.Imsi}/detach");
            peers.Expect(await OnLoopAsync(() => peers.SmsCentre.SendAsync(callee.Msisdn, tpdu)) == SmsOutcome.Waiting);
        });
        await PlayAsync("Alert", "The mobile comes back, and the HLR alerts the centre.", async () =>
        {
            await mobile.MoveToAsync(Plan.VlrA);
            var outcome = await OnLoopAsync(() => peers.SmsCentre.RetryOnAlertAsync(callee.Msisdn, tpdu));
            peers.Expect(outcome == SmsOutcome.Delivered);
        });
    }

    private async Task CamelEventAsync()
    {
        await PrepareAsync(async () =>
        {
            string[] events = ["location-update-other-vlr", "imsi-attach", "ms-imsi-detach"];
            await mobile.ProvisionAsync(
                new { m_csi = new { gsm_scf = LabPlan.PeerNumber, service_key = ServiceKey, events } });
            await mobile.MoveToAsync(Plan.VlrB);
        });
        await PlayAsync(
            "CAMEL event",
            $"The mobile has been given an M-CSI. It returns to {Plan.VlrA.Name}, which has retained it.",
            async () =>
            {
                await mobile.MoveToAsync(Plan.VlrA);
                await network.SettleAsync();
                peers.Expect(peers.HasSpoken);
            });
    }

    private async Task CallAsync()
    {
        using var trunk = new HttpTrunk([$"{Plan.VlrA.Admin}", $"{Plan.VlrB.Admin}"], token: null, cancel);
        peers.Expect(await OnLoopAsync(() => peers.Gmsc.CallAsync(callee.Msisdn, trunk.DeliverAsync)));
        await trunk.HangUpAsync();
    }

    private async Task ControlAsync(object request)
    {
        var route = $"/v1/mobiles/{callee.Imsi}/supplementary-service";
        if ((await network.SendAsync(Plan.VlrA, HttpMethod.Post, route, request))!["cause"] is { } cause)
        {
            throw new CommandException(
                $"the HLR refused the lab's call forwarding with {cause}; please report this fault");
        }
    }

    private Task<T> OnLoopAsync<T>(Func<Task<T>> work) => peers.RunAsync(work, cancel);

    /// <summary>Does what a stage needs, and keeps it off the ladder.</summary>
    private Task PrepareAsync(Func<Task> work) => PlayAsync("Preparation", story: null, work);

    private Task PlayAsync(string title, string? story, Func<Task> play) =>
        log.PlayAsync(title, story, play, () => Task.FromResult(peers.TakeStory()));
}
