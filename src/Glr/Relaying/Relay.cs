using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Glr.Relaying;

/// <summary>The addresses of a relay's second dialogue.</summary>
internal sealed record Leg(SccpAddress From, SccpAddress To);

/// <summary>
/// Passes dialogues through the GLR, which ends each one and opens its own on the other side (TS 23.119 clause 6.1).
/// It has a bridge for each open dialogue, so the limit on dialogues bounds it.
/// </summary>
internal sealed class Relay(RoamerCache cache)
{
    private readonly Dictionary<MapDialogue, Bridge> bridges = [];

    public Leg ToHlr(ProfileKey key) => new(cache.Homes.AsNodeOf(key.Domain), cache.Homes.HlrOf(key.Imsi));

    /// <summary>To a VLR or an SGSN, from its HLR.</summary>
    public Leg ToNode(ServingNode node) => new(cache.Context.Number.At(Subsystem.Hlr), MapNodeChannel.AddressOf(node));

    /// <summary>To where the mobile is paged: its MSC from the IM-MSC, or else its SGSN.</summary>
    public Leg ToSwitch(ServingNode node) => node.Domain == Domain.Cs
        ? new(cache.Homes.ImMsc, (node.Msc ?? node.Number!.Value).At(Subsystem.Msc))
        : new(cache.Context.Number.At(Subsystem.Msc), MapNodeChannel.AddressOf(node));

    /// <summary>The leg that an earlier operation of the dialogue has opened.</summary>
    public Leg? LegOf(MapDialogue dialogue) => bridges.GetValueOrDefault(dialogue)?.Leg;

    /// <summary>Passes an operation on still encoded, and its answer back.</summary>
    public Task<Octets> PassAsync(MapRequest<Octets> request, Leg leg, Octets argument) =>
        BridgeOf(request.Dialogue, leg).PassAsync(
            request, far => far.InvokeRawAsync(request.Operation, argument), canConvert: false);

    /// <summary>Passes on an operation that the GLR reads or changes.</summary>
    public Task<TResult> PassAsync<TArg, TResult>(
        MapRequest<TArg> request, Operation<TArg, TResult> operation, Leg leg, TArg argument) =>
        BridgeOf(request.Dialogue, leg).PassAsync(
            request, far => far.InvokeAsync(operation, argument), canConvert: true);

    /// <summary>The IM-MSC answers under its own number.</summary>
    public void AnswerAsCalled(MapDialogue dialogue)
    {
        if (dialogue.CanRefuse && dialogue.Called.Digits == cache.Homes.ImMsc.Digits)
        {
            dialogue.Local = cache.Homes.ImMsc;
        }
    }

    private Bridge BridgeOf(MapDialogue near, Leg leg)
    {
        if (bridges.TryGetValue(near, out var bridge))
        {
            return bridge;
        }

        cache.Homes.CheckNotLooped(near);
        if (!near.IsOpen)
        {
            throw new MapDialogueException(DialogueFailure.Aborted, $"{near.Remote} did not wait for the answer.");
        }

        // An origination reference is the number of the node that asks (TS 29.002 table 7.3/3).
        var options = new DialogueOptions
        {
            From = leg.From,
            DestinationReference = near.DestinationReference,
            OriginationReference = near.OriginationReference is null ? default(AddressString?) : cache.Context.Number,
        };
        bridge = new Bridge(near, leg, version => cache.Context.Map.Open(near.Context, version, leg.To, options));
        near.Ended += _ => bridges.Remove(near);
        return bridges[near] = bridge;
    }
}
