using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Location;

/// <summary>
/// One update that goes to the HLR (TS 23.119 clauses 7.2.1.1.1 and 7.13.1). Each segment is passed to the node and
/// each answer back, so the HLR reacts to what the real node supports. The cache takes the download when it is whole.
/// </summary>
/// <param name="node">The dialogue with the visited node.</param>
/// <param name="given">What the node has already been sent in that dialogue.</param>
internal sealed class HomeUpdate(
    RoamerCache cache,
    SuperChargedLocationUpdatingHlr<Roamer> asHlr,
    MapDialogue node,
    MapLocationRequest location,
    SubscriberData given)
{
    private readonly ProfileKey key = new(location.Imsi, location.Node.Domain);
    private readonly PendingDownload pending = new();
    private DataCopy atNode = new(given, null);
    private bool restricted;
    private bool areaRestricted;

    /// <param name="invoke">Invokes the operation, and gives the HLR's number.</param>
    /// <param name="confirmedFor">What the HLR is told. Null for a restoration, which confirms no location.</param>
    /// <exception cref="MapException">The HLR's error, or the failure of either dialogue.</exception>
    public async Task RunAsync(Func<MapDialogue, Task<AddressString>> invoke, Abilities? confirmedFor)
    {
        var hlr = await AskHlrAsync(invoke);

        // A cancel that came meanwhile may be newer than the result. The mobile tries again, and that goes home too.
        if (pending is not { Download: { } download, IsSpoiled: false, Cancel: null })
        {
            throw new MapErrorException(MapErrors.SystemFailure);
        }

        var profile = pending.WithChanges(download).Data;
        var stay = cache.Touch(key);
        (stay.Hlr, stay.Restricted) = (NodeNumber.From(hlr), restricted);
        if (confirmedFor is { } abilities)
        {
            stay.Confirmed = pending is { HlrRestarted: false, MissedAChange: false };
            (stay.Announced, stay.UpdatedAt, stay.NotReachable) = (abilities, cache.Context.Loop.Elapsed, false);
        }

        await RegisterAsync(await cache.StoreAsync(key, profile));
    }

    private async Task<AddressString> AskHlrAsync(Func<MapDialogue, Task<AddressString>> invoke)
    {
        var hlr = cache.Homes.HlrOf(key.Imsi);
        cache.CheckRoomFor(key.Imsi);
        var options = new DialogueOptions
        {
            From = cache.Homes.AsNodeOf(key.Domain),
            Version = node.CanRefuse ? node.Version : null,
            MaxVersion = node.Version,
        };

        // Whatever comes of it, the HLR may act on the update.
        cache.StayOf(key)?.Confirmed = false;
        cache.Pending[key] = pending;
        try
        {
            return await cache.Context.Map.ConverseAsync(
                node.Context, hlr, dialogue => Converse(dialogue, invoke), options);
        }
        catch (MapDialogueException failure) when (failure.OfferedVersion is { } offered && node.CanRefuse)
        {
            // The node tries again in the HLR's version, so that both legs match (TS 29.120 clause 7.1.1).
            node.Refuse(offered);
            throw;
        }
        catch (MapErrorException refusal) when (refusal.EndsSubscription())
        {
            await cache.DropAsync(key, Farewell.Withdrawn);
            throw;
        }
        finally
        {
            cache.Pending.Remove(key);
        }
    }

    private Task<AddressString> Converse(MapDialogue hlr, Func<MapDialogue, Task<AddressString>> invoke)
    {
        hlr.Serve(Operations.InsertSubscriberData, request => PassOnAsync(request.Argument));
        hlr.Serve(Operations.ForwardCheckSsIndication, _ =>
        {
            node.Notify(Operations.ForwardCheckSsIndication, Nothing.Value);
            return Task.FromResult(Nothing.Value);
        });
        return invoke(hlr);
    }

    private async Task<InsertSubscriberDataRes> PassOnAsync(InsertSubscriberDataArg received)
    {
        // The HLR's age means nothing here, and a node that offered it later might match one of the GLR's.
        var segment = received with { SuperChargerSupportedInHlr = null };
        pending.OnSegment(segment);
        try
        {
            atNode = atNode.Insert(segment);
            var answer = await node.InvokeAsync(Operations.InsertSubscriberData, segment);
            restricted |= VisitedNodes.Restricts(answer);
            areaRestricted = MapNodeChannel.AreaRestricted(segment, answer) ?? areaRestricted;
            return answer;
        }
        catch (MapException)
        {
            pending.Spoil();
            throw;
        }
    }

    /// <summary>
    /// Nothing marks the HLR's last segment, so the age follows in one of its own (consistency rule 4).
    /// </summary>
    private async Task RegisterAsync(Roamer stored)
    {
        try
        {
            if (atNode.Data != stored.DataIn(key.Domain))
            {
                // Registered against other data and no age, the node is owed the difference and the age (rule 7).
                stored = stored.WithProfile(key.Domain, atNode.Data).With(key.Domain, default(AgeIndicator));
            }
            else if (location.Node.SuperCharged)
            {
                await location.DownloadAsync(new Roamer(key.Imsi), stored.AgeIn(key.Domain));
            }

            await asHlr.RegisterAsync(location, stored, areaRestricted);
        }
        catch (MapErrorException)
        {
            throw new MapErrorException(MapErrors.SystemFailure);
        }
    }
}
