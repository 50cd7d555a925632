using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>A mobile in one domain that moves at random. Like a real one, it does one thing at a time.</summary>
internal sealed class Wanderer(TestNetwork network, Referee referee, Imsi imsi, IReadOnlyList<Site> sites)
{
    private Area? area;
    private Tmsi? tmsi;

    public Imsi Imsi => imsi;

    /// <summary>The node in whose area it is, whether or not that has accepted it.</summary>
    public Site Site { get; private set; } = sites[network.Random.Next(sites.Count)];

    public async Task StepAsync()
    {
        switch (network.Random.Next(10))
        {
            case 0:
                await StayAsync();
                break;
            case 1 when area is { } here:
                Site.Side.Detach(imsi);
                await UpdateAsync(Site, here, UpdateType.Attach);
                break;
            default:
                // A node cannot ask one in another network about a TMSI.
                var next = sites[network.Random.Next(sites.Count)];
                tmsi = network.Random.Next(5) == 0 || next.Gateway != Site.Gateway ? null : tmsi;
                await UpdateAsync(next, next.Side.Options.Areas[network.Random.Next(2)], UpdateType.Normal);
                break;
        }
    }

    /// <summary>A periodic update, or a normal one if the mobile is not registered.</summary>
    public Task<UpdateOutcome?> StayAsync() => area is { } here
        ? UpdateAsync(Site, here, UpdateType.Periodic)
        : UpdateAsync(Site, Site.Side.Options.Areas[0], UpdateType.Normal);

    /// <returns>Null if the node crashed before it answered.</returns>
    private async Task<UpdateOutcome?> UpdateAsync(Site site, Area target, UpdateType type)
    {
        var request = new MobileRequest { Area = target, PreviousArea = area, Tmsi = tmsi, Type = type };
        referee.Expect(imsi, site, arrives: area is null || site != Site);
        Site = site;

        var crashed = site.Crashed;
        var update = crashed.IsCompleted ? null : site.Side.LocationUpdating.RunAsync(imsi, request);
        var outcome = update is not null && await Task.WhenAny(crashed, update) == update ? await update : null;
        (area, tmsi) = (outcome is { Accepted: true } ? target : null, outcome?.Tmsi);
        if (outcome is null)
        {
            // The mobile's own timer is longer than what the node still has on its way.
            await network.Loop.Delay(TimeSpan.FromSeconds(20));
        }

        return outcome;
    }
}
