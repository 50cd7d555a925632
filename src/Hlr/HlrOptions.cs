using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr;

internal sealed class HlrOptions : GsupNodeOptions
{
    private const int DefaultHomePrefixLength = 3;

    /// <summary>Prefixes of the home network's node numbers; by default the HLR number's first three digits.</summary>
    public IReadOnlyList<string>? HomeNodes { get; init; }

    /// <inheritdoc cref="HomePolicy.MtRoamingRetry"/>
    public bool MtRoamingRetry { get; init; }

    /// <inheritdoc cref="HomePolicy.MtRoamingForwarding"/>
    public bool MtRoamingForwarding { get; init; }

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        if (Data is null)
        {
            problems.Add("data", "is missing: name the folder for the subscribers, such as \"data: hlr-data\"");
        }

        if (HomeNodes?.Any(prefix => !prefix.All(char.IsAsciiDigit)) == true)
        {
            problems.Add("home_nodes", "may hold only the first digits of node numbers, such as \"999\"");
        }
    }

    public HomePolicy Policy() => new()
    {
        SuperCharger = SuperCharger,
        MtRoamingRetry = MtRoamingRetry,
        MtRoamingForwarding = MtRoamingForwarding,
        HomeNodes = HomeNodes ?? [string.Concat($"{Number}".Take(DefaultHomePrefixLength))],
    };
}
