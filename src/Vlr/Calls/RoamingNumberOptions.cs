using System.Globalization;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>The key <c>roaming_numbers</c>: a block of consecutive numbers.</summary>
internal sealed record RoamingNumberOptions
{
    private const int MostNumbers = 1_000_000;
    private const int LongestNumber = 15;
    private const string Serial = "0000";

    /// <summary>By default the node's number with 0000 added.</summary>
    public Msisdn? First { get; init; }

    public int Count { get; init; } = 10_000;

    /// <summary>How long a number waits for its call.</summary>
    public TimeSpan Hold { get; init; } = TimeSpan.FromSeconds(30);

    public string FirstAt(NodeNumber node) =>
        First?.ToString() ?? string.Concat($"{node}".Take(LongestNumber - Serial.Length)) + Serial;

    public void Validate(NodeNumber node, ConfigurationProblems problems)
    {
        var first = FirstAt(node);
        if (Count is < 1 or > MostNumbers)
        {
            problems.Add("roaming_numbers.count", $"must be from 1 to {MostNumbers}");
        }
        else if ($"{long.Parse(first, CultureInfo.InvariantCulture) + Count - 1}".Length > first.Length)
        {
            problems.Add("roaming_numbers", $"runs out of digits before {Count} numbers from {first}: lower its count");
        }

        if (Hold <= TimeSpan.Zero)
        {
            problems.Add("roaming_numbers.hold", "must be longer than 0s");
        }
    }
}
