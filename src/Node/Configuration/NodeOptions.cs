using System.Net;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node;

/// <summary>The keys that every node's file has. A role derives from it to add its own.</summary>
/// <remarks>
/// Each init property is a snake_case key, and a <c>required</c> one must be given. Its type may be parsable, an enum,
/// a time, an <see cref="IPEndPoint"/>, a list, or a record of more keys. <c>[Range]</c> and <c>[FilePath]</c> apply.
/// </remarks>
public class NodeOptions
{
    private const int ShortestToken = 16;

    /// <summary>The node's E.164 number, which is also its global title.</summary>
    public required NodeNumber Number { get; init; }

    public required PointCode PointCode { get; init; }

    /// <summary>The folder of the node's store, or an HLR's database.</summary>
    [FilePath(OrConnectionString = true)]
    public string? Data { get; init; }

    /// <summary>Where the admin API listens. Without it the node serves no HTTP.</summary>
    public IPEndPoint? Admin { get; init; }

    public string? AdminToken { get; init; }

    /// <summary>A PEM certificate and its chain, which turn on TLS.</summary>
    [FilePath]
    public string? AdminCertificate { get; init; }

    /// <summary>The certificate's PEM key, where that is in a file of its own.</summary>
    [FilePath]
    public string? AdminKey { get; init; }

    public bool SuperCharger { get; init; } = true;

    public IReadOnlyList<LinkOptions> Links { get; init; } = [];

    public IReadOnlyList<RouteOptions> Routes { get; init; } = [];

    public SccpOptions Sccp { get; init; } = new();

    public MapOptions Map { get; init; } = new();

    public ScreeningOptions? Screening { get; init; }

    /// <summary>A pcap file for all of the node's signalling.</summary>
    [FilePath]
    public string? Capture { get; init; }

    public LogThreshold LogLevel { get; init; } = LogThreshold.Info;

    /// <summary>How long a stop waits for open dialogues and admin requests.</summary>
    public TimeSpan DrainTimeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The calling address of the node's dialogues.</summary>
    public virtual SccpAddress AddressAt(Subsystem subsystem) => Number.At(subsystem);

    /// <summary>Checks the keys against each other. An override calls this one too.</summary>
    public virtual void Validate(ConfigurationProblems problems)
    {
        LinkOptions.Validate(Links, problems.Add);
        RouteOptions.Validate(Routes, Links, problems.Add);
        Screening?.Validate(Links, problems);
        ValidateAdmin(problems);
        ValidateLimits(problems);
        if (ConnectionString.Is(Data))
        {
            ValidateDatabase(Data!, problems);
        }
    }

    protected virtual void ValidateDatabase(string connectionString, ConfigurationProblems problems) =>
        problems.Add("data", "is a connection string, which only an HLR takes; name a folder");

    private void ValidateLimits(ConfigurationProblems problems)
    {
        const string NoTime = "is not above zero; give a time such as 30s";
        const string NoRoom = "leaves no room; give 1 or more";
        (bool Broken, string Key, string Message)[] rules =
        [
            (DrainTimeout > TimeSpan.FromMinutes(1), "drain_timeout", "is longer than a stop may take; give up to 1m"),
            (Sccp.MaxMessageSize is < 128 or > 4096, "sccp.max_message_size", "must be between 128 and 4096"),
            (Sccp.MaxReassemblies < 1, "sccp.max_reassemblies", NoRoom),
            (Sccp.ReassemblyTimeout <= TimeSpan.Zero, "sccp.reassembly_timeout", NoTime),
            (Map.MaxVersion is < 1 or > 4, "map.max_version", "is no MAP version; give 1 to 4"),
            (Map.MaxDialogues < 1, "map.max_dialogues", NoRoom),
            (Map.IdleTimeout <= TimeSpan.Zero, "map.idle_timeout", NoTime),
            (Map.ShortTimer <= TimeSpan.Zero, "map.short_timer", NoTime),
            (Map.MediumTimer <= TimeSpan.Zero, "map.medium_timer", NoTime),
            (Map.MediumLongTimer <= TimeSpan.Zero, "map.medium_long_timer", NoTime),
            (Map.LongTimer <= TimeSpan.Zero, "map.long_timer", NoTime),
        ];
        foreach (var (_, key, message) in rules.Where(rule => rule.Broken))
        {
            problems.Add(key, message);
        }
    }

    private void ValidateAdmin(ConfigurationProblems problems)
    {
        if (Admin is not null && !IPAddress.IsLoopback(Admin.Address) && AdminToken is null)
        {
            problems.Add("admin", $"is {Admin}, which other machines can reach; set admin_token, or use 127.0.0.1");
        }

        if (AdminToken is { } token && (token.Length < ShortestToken || token.Any(letter => letter is <= ' ' or > '~')))
        {
            problems.Add(
                "admin_token",
                $"must be {ShortestToken} or more ASCII characters without spaces; \"openssl rand -hex 16\" makes one");
        }

        if (AdminKey is not null && AdminCertificate is null)
        {
            problems.Add("admin_key", "has no certificate; add admin_certificate");
        }
    }
}
