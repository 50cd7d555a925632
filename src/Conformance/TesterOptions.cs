using System.Net;
using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Node;

namespace SuperChargerMap.Conformance;

/// <summary>The tester's file. Any node's file will do, so the keys of the roles are passed over.</summary>
[AcceptsOtherKeys]
internal sealed class TesterOptions : NodeOptions
{
    private const int LongestNumber = 14;

    /// <summary>Where the tester speaks GTP, as a neighbouring SGSN and as a GGSN.</summary>
    public IPEndPoint? Gtp { get; init; }

    /// <summary>Taken for the target's if nothing else describes it.</summary>
    public IReadOnlyList<string>? Areas { get; init; }

    /// <inheritdoc cref="Areas"/>
    public IReadOnlyList<TargetNetwork>? HomeNetworks { get; init; }

    public ConformOptions Conform { get; init; } = new();

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        if ($"{Number}".Length > LongestNumber)
        {
            problems.Add("number", $"leaves no room for the digit that the tester adds; give up to {LongestNumber}");
        }

        if (Links.Count == 0 || Routes.Count == 0)
        {
            problems.Add(Links.Count == 0 ? "links" : "routes", "is missing: the tester needs a way to the target");
        }

        Conform.Validate(problems);
    }

    /// <summary>What the file says of the target, completed by what the target says of itself.</summary>
    public TargetDescription Describe(TargetDescription? own) =>
        Conform.Target.Or(own ?? new()).Or(new() { Areas = Areas, HomeNetworks = HomeNetworks });
}

/// <summary>The key <c>conform</c>.</summary>
internal sealed record ConformOptions
{
    private const int LongestPrefix = 12;

    /// <summary>The first digits of the IMSIs to test with.</summary>
    public string? ImsiPrefix { get; init; }

    /// <summary>How long a message that must not come is waited for.</summary>
    public TimeSpan Quiet { get; init; } = TimeSpan.FromMilliseconds(300);

    /// <summary>How long a message that must come is waited for.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long the target may take to answer at all: at the start, and after a restart.</summary>
    public TimeSpan ConnectTimeout { get; init; } = TimeSpan.FromSeconds(20);

    public TargetDescription Target { get; init; } = new();

    public ShellCommands Commands { get; init; } = new();

    public void Validate(ConfigurationProblems problems)
    {
        if (ImsiPrefix is { } prefix && (prefix.Length > LongestPrefix || !prefix.All(char.IsAsciiDigit)))
        {
            problems.Add("conform.imsi_prefix", $"must be up to {LongestPrefix} digits, such as \"00101\"");
        }

        (string Key, TimeSpan Time)[] times =
        [
            ("quiet", Quiet), ("patience", Patience), ("connect_timeout", ConnectTimeout),
            ("commands.timeout", Commands.Timeout),
        ];
        foreach (var (key, _) in times.Where(each => each.Time <= TimeSpan.Zero))
        {
            problems.Add($"conform.{key}", "must be longer than 0s");
        }

        if (Target.Areas?.FirstOrDefault(area => !TargetDescription.IsArea(area)) is { } wrong)
        {
            problems.Add("conform.target.areas", $"has \"{wrong}\": write MCC-MNC-LAC, with -RAC added for an SGSN");
        }
    }
}
