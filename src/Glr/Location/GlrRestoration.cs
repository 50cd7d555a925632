using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Location;

/// <summary>
/// Restoration after a restart of the GLR or of an HLR (TS 23.119 clauses 7.6.1 and 7.6.2). Either way the nodes get a
/// reset, so that they send an update at each roamer's next contact, and that update goes home.
/// </summary>
internal sealed class GlrRestoration(RoamerCache cache)
{
    /// <summary>So many entries of an HLR list fit one UDT.</summary>
    private const int PrefixesPerReset = 12;
    private const int ShortestPrefix = 5;
    private const int LongestImsi = 15;

    /// <summary>With its pauses, some eight minutes.</summary>
    private const int Attempts = 30;

    private readonly NodeResets resets = new(cache.Context);

    public void Serve(StoreGuard map) => map.Serve(Operations.Reset, request =>
    {
        OnHlrRestart(request.Argument);
        return Task.FromResult(Nothing.Value);
    });

    /// <summary>Every profile from the store is unconfirmed already.</summary>
    public void Start()
    {
        var nodes = cache.Stays.Keys.Select(key => cache.RegistrationOf(key)?.Node).OfType<ServingNode>()
            .Concat(cache.Options.Vlrs.Select(number => new ServingNode { Domain = Domain.Cs, Number = number }))
            .Concat(cache.Options.Sgsns.Select(number => new ServingNode { Domain = Domain.Ps, Number = number }));
        foreach (var node in nodes.DistinctBy(node => (node.Domain, node.Number)))
        {
            cache.Context.Loop.Spawn(() => resets.SendAsync(node, int.MaxValue));
        }
    }

    public void Stop() => resets.Stop();

    /// <summary>For a roamer whose update has crossed a reset, and whose new node so got none.</summary>
    public void ResetIfUnconfirmed(ProfileKey key)
    {
        if (cache.StayOf(key) is { Confirmed: false } && cache.RegistrationOf(key) is { Node: var node })
        {
            Reset(node, [key.Imsi]);
        }
    }

    /// <summary>The longest IMSI prefixes that cover the roamers and still fit one message, if any do.</summary>
    private static IEnumerable<Imsi> Cover(IEnumerable<Imsi> roamers)
    {
        var prefixes = roamers.Select(imsi => imsi.ToString()).ToList();
        for (var length = LongestImsi - 1; prefixes.Count > PrefixesPerReset && length >= ShortestPrefix; length--)
        {
            prefixes = [.. prefixes.Select(digits => digits[..Math.Min(length, digits.Length)]).Distinct()];
        }

        return prefixes.Select(digits => Imsi.FromTbcd(Tbcd.Encode(digits).Span)!.Value);
    }

    /// <summary>The HLR knows one number for both domains and may reset it only once, so both are marked.</summary>
    private void OnHlrRestart(ResetArg reset)
    {
        if (ResetScope.Of(reset) is not { } scope)
        {
            return;
        }

        foreach (var (_, update) in cache.Pending.Where(pending => scope.MayCover(pending.Key.Imsi)))
        {
            update.OnReset();
        }

        var affected = cache.Stays.Where(entry => scope.Covers(entry.Key.Imsi, entry.Value.Hlr)).ToList();
        affected.ForEach(entry => entry.Value.Confirmed = false);
        var byNode =
            from entry in affected
            let node = cache.RegistrationOf(entry.Key)?.Node
            where node is not null
            group entry.Key.Imsi by new ServingNode { Domain = node.Domain, Number = node.Number };
        foreach (var roamers in byNode)
        {
            Reset(roamers.Key, roamers);
        }
    }

    /// <summary>Nodes know the GLR as the HLR of all roamers, so only a list spares those of other HLRs.</summary>
    private void Reset(ServingNode node, IEnumerable<Imsi> roamers)
    {
        foreach (var list in Cover(roamers).Chunk(PrefixesPerReset))
        {
            cache.Context.Loop.Spawn(() => resets.SendAsync(node, Attempts, [.. list]));
        }
    }
}
