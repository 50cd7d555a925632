using System.Net;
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

    /// <summary>The folder of the node's store.</summary>
    [FilePath]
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

    /// <summary>A pcap file for all of the node's signalling.</summary>
    [FilePath]
    public string? Capture { get; init; }

    public LogThreshold LogLevel { get; init; } = LogThreshold.Info;

    /// <summary>How long a stop waits for open dialogues and admin requests.</summary>
    public TimeSpan DrainTimeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Checks the keys against each other. An override calls this one too.</summary>
    public virtual void Validate(ConfigurationProblems problems)
    {
        LinkOptions.Validate(Links, problems.Add);
        RouteOptions.Validate(Routes, Links, problems.Add);
        ValidateAdmin(problems);
        if (DrainTimeout > TimeSpan.FromMinutes(1))
        {
            problems.Add("drain_timeout", "is longer than a stop may take; give 1m or less");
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
