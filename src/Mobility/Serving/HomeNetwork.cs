using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Turns the IMSIs of one network into the global titles of its HLRs (ITU-T E.214).</summary>
public sealed record HomeNetwork
{
    private const int LongestTitle = 15;

    /// <summary>The IMSI prefix: MCC and MNC.</summary>
    public required string Imsi { get; init; }

    /// <summary>What replaces it: country code and destination code.</summary>
    public required string Title { get; init; }

    /// <summary>The HLR's address by the longest matching prefix, or null for an IMSI of no known network.</summary>
    public static SccpAddress? HlrOf(Imsi imsi, IReadOnlyList<HomeNetwork> networks)
    {
        var home = networks.Where(network => imsi.StartsWith(network.Imsi)).MaxBy(network => network.Imsi.Length);
        if (home is null)
        {
            return null;
        }

        var title = home.Title + imsi.ToString()[home.Imsi.Length..];
        return SccpAddress.E214(title[..Math.Min(title.Length, LongestTitle)], Subsystem.Hlr);
    }

    /// <exception cref="Map.MapErrorException">roamingNotAllowed, for an IMSI of no known network.</exception>
    public static SccpAddress RequireHlrOf(Imsi imsi, IReadOnlyList<HomeNetwork> networks) =>
        HlrOf(imsi, networks) ?? throw LocationUpdating.RoamingNotAllowed();

    public static bool Covers(Imsi imsi, IReadOnlyList<HomeNetwork> networks) =>
        networks.Any(network => imsi.StartsWith(network.Imsi));

    public static void Validate(IReadOnlyList<HomeNetwork> networks, ConfigurationProblems problems)
    {
        foreach (var (index, network) in networks.Index())
        {
            if (network.Imsi.Length > LongestTitle || !network.Imsi.All(char.IsAsciiDigit))
            {
                problems.Add($"home_networks[{index}].imsi", "must be the first digits of an IMSI, such as \"00101\"");
            }

            if (network.Title.Length > LongestTitle || !network.Title.All(char.IsAsciiDigit))
            {
                problems.Add($"home_networks[{index}].title", "must be the first digits of a title, such as \"99901\"");
            }

            if (networks.Take(index).Any(earlier => earlier.Imsi == network.Imsi))
            {
                problems.Add($"home_networks[{index}].imsi", $"repeats \"{network.Imsi}\": keep one of the entries");
            }
        }
    }
}
