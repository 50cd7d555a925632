using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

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

    /// <summary>This process's own title, among front ends that share <see cref="NodeOptions.Number"/>.</summary>
    public NodeNumber? FrontEndNumber { get; init; }

    /// <summary>
    /// A peer sends the rest of a dialogue to our calling address (Q.774 3.2.1.2), and the shared number may lead to
    /// any front end. So one without a title of its own asks to be reached by its point code.
    /// </summary>
    public override SccpAddress AddressAt(Subsystem subsystem) =>
        FrontEndNumber?.At(subsystem) ?? (ConnectionString.Is(Data)
            ? SccpAddress.Create(Number.At(subsystem).Title, subsystem, PointCode, routeOnSubsystem: true)
            : Number.At(subsystem));

    /// <summary>What tells this front end from the others.</summary>
    public string DescribeFrontEnd() =>
        $"{FrontEndNumber ?? Number}, point code {PointCode}, admin {Admin?.ToString() ?? "off"}";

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

    protected override void ValidateDatabase(string connectionString, ConfigurationProblems problems)
    {
        try
        {
            ConnectionSettings.Parse(connectionString);
        }
        catch (FormatException fault)
        {
            problems.Add("data", $"is wrong: {fault.Message}");
        }
    }
}
