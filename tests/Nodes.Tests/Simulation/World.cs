using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>
/// One seed's story: mobiles, an operator and faults all act at once on production nodes; then all goes quiet, and the
/// network must converge.
/// </summary>
internal sealed class World
{
    public const int ProbeCode = 41;

    private const int Subscribers = 3;
    private const int SitesPerDomain = 3;

    private static readonly TimeSpan Storm = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Calm = TimeSpan.FromMinutes(4);

    private readonly TestNetwork network;
    private readonly Imsi[] imsis = [.. Enumerable.Range(1, Subscribers).Select(TestMobile.ImsiOf)];
    private readonly Headquarters home;
    private readonly Gateway? gateway;
    private readonly Site[] sites;
    private readonly MapStack probe;

    public World(TestNetwork network)
    {
        this.network = network;
        Referee = new Referee(network.Loop);
        home = new Headquarters(network, Referee, imsis);
        gateway = Random.Next(3) == 0 ? new Gateway(network, Referee, hasBorder: Random.Next(2) == 0) : null;
        sites =
        [
            .. from domain in HomeRecords.Domains
               from index in Enumerable.Range(1, SitesPerDomain)
               let isBeyondBorder = index == 1 && gateway is { HasBorder: true }
               select new Site(network, Referee, domain, index, isBeyondBorder ? null : gateway),
        ];
        probe = network.AddPeer("probe", ProbeCode, Subsystem.GsmScf);
    }

    /// <summary>The longest that a message is on its way: well within the MAP timers.</summary>
    public static TimeSpan LongestDelay { get; } = TimeSpan.FromSeconds(1.5);

    public Referee Referee { get; }

    private Random Random => network.Random;

    public async Task RunAsync()
    {
        await home.StartAsync();
        await Task.WhenAll(imsis.Select(home.CreateAsync).Concat(sites.Select(site => site.StartAsync())));
        await (gateway?.StartAsync() ?? Task.CompletedTask);
        await home.BackUpAsync();
        Wanderer[] mobiles =
        [
            .. from imsi in imsis
               from domain in HomeRecords.Domains
               select new Wanderer(network, Referee, imsi, [.. sites.Where(site => site.Domain == domain)]),
        ];

        network.Links.Jitter = (LongestDelay - network.Links.Delay) * Random.NextDouble();
        network.Links.Reordering = Random.Next(2) * 0.3;
        var (pace, changePace) = (Random.Next(4, 30), Random.Next(2, 30));
        using (network.Loop.Every(TimeSpan.FromSeconds(1), Inspect))
        {
            await Task.WhenAll(
            [
                .. mobiles.Select(mobile => RepeatAsync(pace, mobile.StepAsync)),
                RepeatAsync(changePace, home.ChangeOneAsync),
                RepeatAsync(25, StrikeAsync),
                RepeatAsync(30, ProbeSqnAsync),
            ]);
        }

        network.Links.Loss = 0;
        await network.Loop.Delay(Calm);
        foreach (var mobile in mobiles)
        {
            var outcome = await mobile.StayAsync();
            Referee.CheckConvergence(mobile, outcome, home.Find(mobile.Imsi) is { Deleted: false } live ? live : null);
            await network.Loop.Delay(LongestDelay * 4);
        }
    }

    /// <summary>Acts again and again until the storm is over, with pauses of up to so many seconds.</summary>
    private async Task RepeatAsync(int longestPause, Func<Task> act)
    {
        while (network.Loop.Elapsed < Storm)
        {
            // Squaring favours short pauses, which make the races.
            await network.Loop.Delay(TimeSpan.FromSeconds(longestPause * Math.Pow(Random.NextDouble(), 2)));
            await act();
        }
    }

    private Task StrikeAsync()
    {
        switch (Random.Next(12))
        {
            case < 3:
                return sites[Random.Next(sites.Length)].RestartAsync();
            case 3:
                return home.StrikeAsync();
            case 4:
                return home.BackUpAsync();
            case 5:
                return home.RestoreAsync(sites
                    .Select(site => new ServingNode
                    {
                        Domain = site.Domain,
                        Number = site.Gateway is null ? site.Number : TestGlr.Number,
                    })
                    .Distinct());
            case 6 when gateway is not null:
                return gateway.RestartAsync();
            default:
                network.Links.Loss = Random.Next(2) * Random.NextDouble() * 0.3;
                return Task.CompletedTask;
        }
    }

    private void Inspect()
    {
        foreach (var imsi in imsis)
        {
            if (home.Find(imsi) is { IsOwingAMessage: true }
                || gateway?.Glr.Cache.Find(imsi) is { IsOwingAMessage: true })
            {
                Referee.NoteDebt(imsi);
            }

            foreach (var site in sites.Where(site => !site.Crashed.IsCompleted))
            {
                Referee.CheckAge(site, imsi);
            }
        }
    }

    /// <summary>Fetches vectors as a node would, and has a new card read the SQN from each.</summary>
    private async Task ProbeSqnAsync()
    {
        try
        {
            var result = await probe.CallAsync(
                Operations.SendAuthenticationInfo,
                TestNetwork.NumberOf(TestNetwork.HlrCode).At(Subsystem.Hlr),
                new SendAuthenticationInfoArg { Imsi = imsis[0], NumberOfRequestedVectors = 2 });
            foreach (var vector in result.AuthenticationSetList!.QuintupletList!)
            {
                var card = new SimulatedSim(Headquarters.Keys);
                Assert.That(card.Authenticate(vector.Rand, vector.Autn), Is.TypeOf<SimAnswer.Accepted>());
                Referee.NoteSqn(card.HighestSqn);
            }
        }
        catch (MapException)
        {
            // The network is meant to be unreliable; a vector that never arrived cannot be used twice.
        }
    }
}
