using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Authentication;

/// <summary>A serving node's request for vectors, in whichever protocol it came.</summary>
/// <param name="Node">The node's number or name, which chooses its IND.</param>
internal sealed record VectorRequest(Imsi Imsi, int Count, Domain Domain, string Node)
{
    /// <summary>The challenge that the card found stale, and its AUTS.</summary>
    public (Octets Rand, Octets Auts)? Resynchronisation { get; init; }

    /// <summary>The node knows nothing of UMTS.</summary>
    public bool TripletsOnly { get; init; }

    /// <summary>The vectors are for an MME, and need the AMF's separation bit (TS 33.401 clause 6.1.1).</summary>
    public bool ForEutran { get; init; }
}

/// <summary>One of the lists has the vectors; both are empty for a subscriber without keys.</summary>
internal sealed record VectorBatch(Quintuplet[] Quintuplets, Triplet[] Triplets, SimKeys? Keys);

/// <summary>The HLR's part of TS 33.102 clauses 6.3.2 and 6.3.5: it keeps the SQN for the AuC.</summary>
internal sealed class VectorSupply(HomeSide<Subscriber> home)
{
    public const int MostVectors = 5;

    /// <summary>The longest step of SEQ that a card accepts: the limit Δ that TS 33.102 C.3 recommends.</summary>
    private const long LongestStep = 1L << 28;

    /// <summary>Gives one to five vectors, once the last SQN that they use is on disk.</summary>
    /// <exception cref="Map.MapErrorException">The subscriber is unknown.</exception>
    public async Task<VectorBatch> GetAsync(VectorRequest request)
    {
        var (count, ind) = (Math.Clamp(request.Count, 1, MostVectors), IndOf(request));
        var (before, _) = await home.ChangeAsync(request.Imsi, stored =>
            stored?.Keys is { IsUsim: true } keys && !request.TripletsOnly
                ? stored with { Sqn = AuthenticationCentre.NextSqn(keys, LastSqn(stored, request), ind, count) }
                : stored);

        var (subscriber, random) = (Lookup.Known(before), home.Context.Random);
        return (request.ForEutran ? subscriber.Keys?.WithSeparationBit() : subscriber.Keys) switch
        {
            null => new([], [], null),
            { IsUsim: true } usim when !request.TripletsOnly =>
                new(AuthenticationCentre.Quintuplets(usim, LastSqn(subscriber, request), ind, count, random), [], usim),
            var sim => new([], AuthenticationCentre.Triplets(sim, count, random), sim),
        };
    }

    /// <summary>
    /// The lowest bit is the domain, so a mobile's VLR and SGSN never spoil each other's vectors. The rest follows from
    /// the name alone, so it is the same after a restart and at every front end.
    /// </summary>
    private static int IndOf(VectorRequest request)
    {
        var hash = 0;
        foreach (var letter in request.Node)
        {
            hash = unchecked((hash * 31) + letter);
        }

        return ((hash << 1) & int.MaxValue) | (request.Domain == Domain.Ps ? 1 : 0);
    }

    /// <summary>
    /// The number to go on from. A genuine AUTS moves it up to the card's. It goes back only if it is so far ahead that
    /// the card would accept no vector ever again, so a replayed AUTS repeats nothing.
    /// </summary>
    private static long LastSqn(Subscriber subscriber, VectorRequest request)
    {
        if (request.Resynchronisation is not var (rand, auts)
            || AuthenticationCentre.Resynchronise(subscriber.Keys!, rand, auts) is not { } card)
        {
            return subscriber.Sqn;
        }

        var lead = (subscriber.Sqn - card) >> subscriber.Keys!.IndBits;
        return lead is < 0 or >= LongestStep - MostVectors ? card : subscriber.Sqn;
    }
}
