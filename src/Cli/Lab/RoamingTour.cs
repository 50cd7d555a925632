using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Map;

namespace SuperChargerMap.Cli.Lab;

/// <summary>
/// Takes the VLRs for a visited network. Two roamers make the same journey there: the titles of one lead straight to
/// the HLR, and those of the other to the GLR (TS 23.119).
/// </summary>
internal sealed class RoamingTour(LabNetwork network, StageLog log, CancellationToken cancel)
{
    /// <summary>The titles of each roamer's stages, of which the first is its first visit.</summary>
    public static readonly string[] Direct = ["Direct arrival", "Direct move", "Direct return", "Direct last move"];

    /// <inheritdoc cref="Direct"/>
    public static readonly string[] ThroughGlr =
        ["Roamer arrives", "Roamer moves", "Roamer returns", "Roamer moves again"];

    private LabPlan Plan => network.Plan;

    private MadeUpSubscriber Roamer => Plan.Population.GlrRoamer;

    public async Task MoveAsync()
    {
        var (a, b) = (Plan.VlrA.Name, Plan.VlrB.Name);
        await TravelAsync(Plan.Population.DirectRoamer, Direct, [null, null, null, null]);
        await TravelAsync(Roamer, ThroughGlr,
        [
            $"{Roamer.Imsi}, whose network the VLRs reach through the GLR, switches on at {a}.",
            $"It moves to {b}. The GLR answers from its cache, and nothing goes home.",
            $"It comes back to {a}, with the age that the GLR gave.",
            $"It goes back to {b}, where the HLR has never seen it.",
        ]);
    }

    public async Task ReachAsync(LabPeers peers)
    {
        using var trunk = new HttpTrunk([$"{Plan.VlrB.Admin}"], token: null, cancel);
        await PlayAsync("Call to the roamer", "A GMSC calls it, and the GLR finds the VLR.", async () =>
        {
            var answered = await peers.Gmsc.CallAsync(Roamer.Msisdn, trunk.DeliverAsync);
            await trunk.HangUpAsync();
            return answered;
        });

        var tpdu = TextTpdu.Deliver(Plan.Population.DirectRoamer.Msisdn, "Hello from home", DateTimeOffset.UtcNow);
        await PlayAsync("Text to the roamer", "An SMS centre sends it a text, by way of the IM-MSC.", async () =>
            await peers.SmsCentre.SendAsync(Roamer.Msisdn, tpdu) == SmsOutcome.Delivered);

        Task PlayAsync(string title, string story, Func<Task<bool>> play) => log.PlayAsync(
            title,
            story,
            async () => peers.Expect(await peers.RunAsync(play, cancel)),
            () => Task.FromResult(peers.TakeStory()));
    }

    private async Task TravelAsync(MadeUpSubscriber roamer, string[] titles, string?[] stories)
    {
        await roamer.ProvisionAsync(network);
        var mobile = new LabMobile(network, roamer.Imsi);
        foreach (var (title, story, vlr) in titles.Zip(stories, [Plan.VlrA, Plan.VlrB, Plan.VlrA, Plan.VlrB]))
        {
            await log.PlayAsync(title, story, () => mobile.MoveToAsync(vlr));
        }
    }
}
