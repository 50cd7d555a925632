using SuperChargerMap.Glr.Relaying;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Reaching;

/// <summary>
/// Tells the HLR that a mobile is back (TS 29.120 clause 25.4). A node's own flag is lost with a move, which the HLR
/// does not see either, so the GLR keeps an MNRF and an MNRG too.
/// </summary>
internal sealed class MessagesWaiting(RoamerCache cache, Relay relay)
{
    public void Serve(StoreGuard map) => map.Serve(Operations.ReadyForSm, async request =>
    {
        var alert = request.Argument;
        var key = new ProfileKey(alert.Imsi, alert.AlertReasonIndicator ? Domain.Ps : Domain.Cs);
        var wasSet = Clear(key);
        try
        {
            return await relay.PassAsync(request, Operations.ReadyForSm, relay.ToHlr(key), alert);
        }
        catch (MapException)
        {
            cache.StayOf(key)?.NotReachable |= wasSet;
            throw;
        }
    });

    /// <summary>Follows an update that the HLR has not seen.</summary>
    public void AlertIfDue(ProfileKey key)
    {
        if (Clear(key))
        {
            cache.Context.Loop.Spawn(() => AlertAsync(key));
        }
    }

    private async Task AlertAsync(ProfileKey key)
    {
        var alert = new ReadyForSmArg
        {
            Imsi = key.Imsi,
            AlertReason = AlertReason.MsPresent,
            AlertReasonIndicator = key.Domain == Domain.Ps,
        };
        if (!await cache.Homes.ReportAsync(key, Operations.ReadyForSm, alert))
        {
            cache.StayOf(key)?.NotReachable = true;
        }
    }

    /// <summary>
    /// It comes before the alert and is undone if that fails, so a failure in between is not forgotten.
    /// </summary>
    private bool Clear(ProfileKey key)
    {
        var stay = cache.StayOf(key);
        var wasSet = stay?.NotReachable == true;
        stay?.NotReachable = false;
        return wasSet;
    }
}
