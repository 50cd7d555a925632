using Microsoft.AspNetCore.Http;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>What one document asks for. Applying it throws <see cref="AdminException"/> for a bad result.</summary>
internal sealed class SubscriberChange
{
    public Imsi? Imsi { get; set; }

    /// <summary>Whether <see cref="Msisdn"/> was given, if only as null.</summary>
    public bool SetsMsisdn { get; set; }

    public Msisdn? Msisdn { get; set; }

    public CardFields Card { get; } = new();

    public bool DropsKeys { get; set; }

    public bool DropsGsmKey { get; set; }

    public SubscriptionPatch? Services { get; set; }

    /// <summary>What is not given takes its default, except the card: a client cannot read its keys back.</summary>
    public Subscriber Replace(Imsi imsi, Subscriber? stored) =>
        Apply(imsi, stored, Msisdn, Subscription.Default, KeysAfter(stored?.Keys, dropGsmKey: false));

    /// <summary>What is not given stays, and what is given as null takes its default.</summary>
    public Subscriber Merge(Imsi imsi, Subscriber? stored) => Apply(
        imsi,
        stored,
        SetsMsisdn ? Msisdn : stored?.Msisdn,
        stored?.Subscription ?? Subscription.Default,
        KeysAfter(DropsKeys ? null : stored?.Keys, DropsGsmKey));

    private Subscriber Apply(Imsi imsi, Subscriber? stored, Msisdn? msisdn, Subscription basis, SimKeys? keys)
    {
        var subscription = Services?.ApplyTo(basis) ?? basis;
        return (stored ?? new Subscriber(imsi) { Subscription = subscription }) with
        {
            Msisdn = msisdn,
            Subscription = subscription,
            Keys = keys,

            // A lower number would repeat vectors that the card has seen. Only the card itself can ask for one.
            Sqn = Math.Max(stored?.Sqn ?? 0, Card.Sqn ?? 0),
        };
    }

    private SimKeys? KeysAfter(SimKeys? stored, bool dropGsmKey)
    {
        try
        {
            return Card.ApplyTo(stored, dropGsmKey);
        }
        catch (SimKeysException fault)
        {
            throw new AdminException(StatusCodes.Status400BadRequest, $"{fault.Field}: {fault.Message}", fault.Field);
        }
    }
}
