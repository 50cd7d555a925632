using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's subscribers: those of the user's file first, then made-up ones as needed.</summary>
internal sealed class Population
{
    private const int DefaultCrowdOfAFile = 100;
    private const int NetworkCodeLength = 5;
    private const int ServiceSubscribers = 4;
    private const string TestNetwork = "00101";

    private readonly List<Imsi> fromFile = [];
    private readonly Dictionary<Imsi, MadeUpSubscriber> madeUp = [];
    private readonly string? file;

    /// <param name="crowd">How many mobiles wander. By default, the file's first hundred other subscribers.</param>
    public Population(string? file, int? crowd)
    {
        this.file = file;
        var numbers = file is null ? [] : Read(file);
        var wanted = 1 + (crowd ?? Math.Clamp(fromFile.Count - 1, 0, DefaultCrowdOfAFile));
        var taken = fromFile.ToHashSet();
        var total = Math.Max(wanted, fromFile.Count) + ServiceSubscribers;
        for (var serial = 1; fromFile.Count + madeUp.Count < total; serial++)
        {
            var (imsi, msisdn) = (Imsi.Parse($"{TestNetwork}{serial:d10}"), Msisdn.Parse($"9997{serial:d7}"));
            if (!taken.Contains(imsi) && !numbers.Contains(msisdn))
            {
                madeUp[imsi] = new MadeUpSubscriber(imsi, msisdn);
            }
        }

        Imsi[] all = [.. fromFile, .. madeUp.Keys];
        (Tourist, Crowd) = (all[0], all[1..wanted]);
        (Callee, Deputy, DirectRoamer) = (madeUp[all[^4]], madeUp[all[^3]], madeUp[all[^2]]);
        ImsiPrefixes = [.. all.Select(imsi => $"{imsi}"[..NetworkCodeLength]).Prepend(TestNetwork).Distinct()];

        // The last one moves to a network that nobody else is in, since all of that is routed to the GLR.
        var codes = Enumerable.Range(102, ImsiPrefixes.Count).Select(code => $"{code:d5}");
        GlrNetwork = codes.Except(ImsiPrefixes).First();
        madeUp.Remove(all[^1], out var last);
        GlrRoamer = last! with { Imsi = Imsi.Parse(GlrNetwork + $"{last.Imsi}"[NetworkCodeLength..]) };
        madeUp[GlrRoamer.Imsi] = GlrRoamer;
    }

    public Imsi Tourist { get; }

    public IReadOnlyList<Imsi> Crowd { get; }

    public IReadOnlyList<string> ImsiPrefixes { get; }

    /// <summary>The subscriber whom the service tour calls.</summary>
    public MadeUpSubscriber Callee { get; }

    /// <summary>The subscriber to whom it forwards a call.</summary>
    public MadeUpSubscriber Deputy { get; }

    /// <summary>The roamer whose updates go straight home.</summary>
    public MadeUpSubscriber DirectRoamer { get; }

    public MadeUpSubscriber GlrRoamer { get; }

    /// <summary>The IMSI prefix that the VLRs reach through the GLR.</summary>
    public string GlrNetwork { get; }

    /// <summary>The subscribers that the service and roaming tours provision for themselves.</summary>
    public IReadOnlyList<MadeUpSubscriber> Cast => [Callee, Deputy, DirectRoamer, GlrRoamer];

    /// <summary>The number of the file's first subscriber, if there is a file and that has one.</summary>
    public Msisdn? UsersNumber { get; private set; }

    /// <summary>The nodes authenticate only then, so that a subscriber without keys can register too.</summary>
    public bool AllHaveKeys { get; private set; } = true;

    public bool IsMadeUp(Imsi imsi) => madeUp.ContainsKey(imsi);

    /// <summary>The card for a location update. The user's subscribers have none, and so count as genuine.</summary>
    public object? SimOf(Imsi imsi) =>
        madeUp.GetValueOrDefault(imsi) is { } own ? new { k = own.K, opc = own.Opc } : null;

    public async Task LoadAsync(LabNetwork network, CancellationToken cancel)
    {
        var hlr = network.Plan.Hlr;
        if (file is not null)
        {
            using var client = new AdminClient(hlr.Admin.ToString(), token: null);
            using var subscribers = SubscriberFile.Open(file);
            using var import = new SubscriberImport(client, subscribers);
            await import.CheckAsync(_ => { }, cancel);
            await import.StoreAsync(_ => { }, cancel);
        }

        var together = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancel };
        await Parallel.ForEachAsync(
            madeUp.Values.Except(Cast), together, async (subscriber, _) => await subscriber.ProvisionAsync(network));
    }

    private HashSet<Msisdn> Read(string path)
    {
        if (File.Exists(path) && new FileInfo(path).Length == 0)
        {
            throw new CommandException(
                $"{path} is empty, or is a pipe; the lab reads it more than once, so give a plain file");
        }

        var numbers = new HashSet<Msisdn>();
        using var subscribers = SubscriberFile.Open(path);
        foreach (var row in subscribers.Read())
        {
            UsersNumber = fromFile.Count == 0 ? row.Msisdn : UsersNumber;
            AllHaveKeys &= row.Document["k"] is not null;
            fromFile.Add(row.Imsi);
            if (row.Msisdn is { } msisdn)
            {
                numbers.Add(msisdn);
            }
        }

        return fromFile.Count > 0
            ? numbers
            : throw new CommandException($"{path} has no subscribers; add a row, or leave out --subscribers");
    }
}
