using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The card in a simulated mobile, as a request gives it. It is not a record, so that it prints no key.
/// </summary>
public sealed class SimDescription
{
    public required Octets K { get; init; }

    public Octets? Opc { get; init; }

    public Octets? Op { get; init; }

    public AuthenticationAlgorithm? Algorithm { get; init; }

    /// <summary>The highest sequence number that the card has seen.</summary>
    public long? Sqn { get; init; }

    /// <summary>The card. Without an SQN, the one that the node remembers goes on if it has the same keys.</summary>
    /// <exception cref="SimKeysException">No card can have these values.</exception>
    internal SimulatedSim ToSim(SimulatedSim? remembered)
    {
        var keys = new SimKeys(Algorithm ?? AuthenticationAlgorithm.Milenage, K, Op, Opc);
        return Sqn switch
        {
            < 0 or > Authentication.Sqn.Max => throw new SimKeysException("sqn", "SQN has 48 bits"),
            null when keys.Equals(remembered?.Keys) => remembered!,
            _ => new SimulatedSim(keys, Sqn ?? 0),
        };
    }
}
