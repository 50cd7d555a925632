using SuperChargerMap.Glr.Relaying;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Reaching;

/// <summary>
/// Calls and short messages for a roamer (TS 23.119 clauses 7.2.2.1 and 7.7, TS 29.120 clause 23.2). The IM-MSC shares
/// the GLR's cache, so it needs no message to find the MSC or to report a failure.
/// </summary>
internal sealed class TerminatingTraffic(RoamerCache cache, Relay relay)
{
    // TS 23.040 table 1a.
    private const int PurgedNonGprs = 4;
    private const int PurgedGprs = 8;

    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.ProvideRoamingNumber, ProvideRoamingNumberAsync);
        map.Serve(Operations.MtForwardSm, request => ForwardAsync(request, null, map));
    }

    private static MapErrorException Absent(AbsentSubscriberReason reason) =>
        new(MapErrors.AbsentSubscriber, new AbsentSubscriberParam { AbsentSubscriberReason = reason });

    private static bool SaysPurged(MapErrorException absence) => absence.Parameter
        is AbsentSubscriberParam { AbsentSubscriberReason: AbsentSubscriberReason.PurgedMs }
        or AbsentSubscriberSmParam { AbsentSubscriberDiagnosticSm: PurgedNonGprs or PurgedGprs };

    private async Task<ProvideRoamingNumberRes> ProvideRoamingNumberAsync(MapRequest<ProvideRoamingNumberArg> request)
    {
        // Without a record the next update goes home, and so clears the flag that this answer may set there.
        var key = new ProfileKey(request.Argument.Imsi, Domain.Cs);
        var registration = await cache.LocateAsync(key) ?? throw Absent(AbsentSubscriberReason.PurgedMs);
        var node = registration.Node;
        try
        {
            var converted = request.Argument with { MscNumber = node.Msc ?? node.Number!.Value, Lmsi = null };
            return await relay.PassAsync(request, Operations.ProvideRoamingNumber, relay.ToNode(node), converted);
        }
        catch (MapErrorException absence) when (SaysPurged(absence))
        {
            throw await PurgeAsync(key, registration) ? absence : Absent(AbsentSubscriberReason.ImsiDetach);
        }
    }

    private async Task<MtForwardSmRes> ForwardAsync(MapRequest<MtForwardSmArg> request, Imsi? earlier, StoreGuard guard)
    {
        // The HLR is given no LMSI, and only the first message of a dialogue needs to name the subscriber.
        var (dialogue, to) = (request.Dialogue, request.Argument.SmRpDa);
        relay.AnswerAsCalled(dialogue);
        var imsi = earlier ?? to.Imsi ?? throw new MapErrorException(MapErrors.UnexpectedDataValue);
        dialogue.Serve(
            Operations.MtForwardSm, guard.Guarded(Operations.MtForwardSm, next => ForwardAsync(next, imsi, guard)));

        var key = new ProfileKey(imsi, cache.Homes.DomainOf(dialogue));
        var registration = await cache.LocateAsync(key);
        try
        {
            if (registration is null || (key.Domain == Domain.Ps && cache.StayOf(key) is not { Confirmed: true }))
            {
                throw new MapErrorException(MapErrors.UnidentifiedSubscriber);
            }

            return await relay.PassAsync(
                request, Operations.MtForwardSm, relay.ToSwitch(registration.Node), request.Argument);
        }
        catch (MapErrorException absence)
            when (absence.Error == MapErrors.AbsentSubscriberSm || absence.Error == MapErrors.UnidentifiedSubscriber)
        {
            // Either makes the HLR wait for the mobile, whose next update it will not see.
            cache.StayOf(key)?.NotReachable = true;
            if (SaysPurged(absence) && !await PurgeAsync(key, registration!))
            {
                throw new MapErrorException(MapErrors.AbsentSubscriberSm);
            }

            throw;
        }
    }

    /// <summary>
    /// A Super-Charged node has evicted its record without a purgeMS. False if the mobile has updated since: the HLR
    /// must then not hear of a purge, as no update would come to clear its flag.
    /// </summary>
    private Task<bool> PurgeAsync(ProfileKey key, Registration asked) => cache.Turns.RunAsync(key, async () =>
    {
        if (!asked.IsSameUpdateAs(cache.RegistrationOf(key)))
        {
            return false;
        }

        await cache.DropAsync(key, Farewell.None);
        return true;
    });
}
