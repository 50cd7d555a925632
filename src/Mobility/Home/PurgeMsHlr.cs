using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Purge_MS_HLR (TS 23.012 clause 4.4.2.1).</summary>
public static class PurgeMsHlr
{
    /// <summary>The node that a purgeMS says it comes from.</summary>
    public static ServingNode SenderOf(PurgeMsArg argument) => argument switch
    {
        { VlrNumber: { } vlr } => new ServingNode { Domain = Domain.Cs, Number = NodeNumber.From(vlr) },
        { SgsnNumber: { } sgsn } => new ServingNode { Domain = Domain.Ps, Number = NodeNumber.From(sgsn) },
        _ => throw new MapErrorException(MapErrors.DataMissing),
    };

    /// <summary>Only the registered node is told to freeze the temporary identity.</summary>
    public static PurgeMsRes ResultFor(ServingNode node, bool purged) => new()
    {
        FreezeTmsi = purged && node.Domain == Domain.Cs,
        FreezePTmsi = purged && node.Domain == Domain.Ps,
    };

    /// <summary>
    /// Sets the "MS purged" flag if the subscriber is registered at the node, and says whether that was so.
    /// </summary>
    /// <exception cref="MapErrorException">The subscriber is unknown.</exception>
    public static async Task<bool> PurgeAsync<T>(this HomeSide<T> home, Imsi imsi, ServingNode node)
        where T : HomeRecord
    {
        var revision = await home.ChangeAsync(imsi, record => RegistrationAt(record, node) is { } registration
            ? record!.With(node.Domain, registration with { Purged = true })
            : record);
        return RegistrationAt(
            revision.After ?? throw new MapErrorException(MapErrors.UnknownSubscriber), node) is not null;
    }

    private static Registration? RegistrationAt(HomeRecord? record, ServingNode node) =>
        record?.RegistrationIn(node.Domain) is { } registration && registration.Node.IsSameNodeAs(node)
            ? registration
            : null;
}
