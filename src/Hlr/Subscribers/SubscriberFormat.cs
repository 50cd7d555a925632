using System.Runtime.CompilerServices;
using System.Text.Json;
using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>
/// A subscriber's stored form. A location update or a new SQN rewrites only the state, not the keys and data.
/// </summary>
internal sealed class SubscriberFormat : IRecordFormat<Subscriber>
{
    private readonly ConditionalWeakTable<Subscription, byte[]> encoded = [];

    private enum Entry
    {
        Deletion = 0,
        Whole = 1,
        State = 2,
    }

    /// <summary>For a store in which each subscriber has its own copy of the subscription.</summary>
    public bool OmitsDefaults { get; init; }

    public void Write(PageWriter page, Subscriber? before, Subscriber? after)
    {
        if (after is null)
        {
            page.Number((int)Entry.Deletion);
            return;
        }

        if (before is not null && after.HasSameSourceAs(before) && after.Keys == before.Keys)
        {
            page.Number((int)Entry.State);
        }
        else
        {
            page.Number((int)Entry.Whole);
            page.Fixed(after.Msisdn?.Packed ?? 0);
            page.Shared(after.Subscription, Encode);
            page.Octets(after.Keys is { } keys ? keys.Encoded.Span : []);
        }

        page.Number(after.Sqn);
        page.Number(after.BackupTime);
        WaitingDataFormat.Write(page, after.Waiting);
        HomeRecordFormat.Write(page, after);
    }

    public Subscriber? Read(PageReader page, Imsi imsi, Subscriber? before)
    {
        var entry = (Entry)page.Number();
        if (entry == Entry.Deletion)
        {
            return null;
        }

        var subscriber = entry == Entry.State ? before : new Subscriber(imsi)
        {
            Msisdn = page.Fixed() is not 0 and var msisdn ? Msisdn.Unpack(msisdn) : null,
            Subscription = page.Shared(Subscription.Decode),
            Keys = page.Octets() is { IsEmpty: false } keys ? SimKeys.Decode(keys) : null,
        };
        var (sqn, backupTime, waiting) = (page.Number(), (uint)page.Number(), WaitingDataFormat.Read(page));
        return HomeRecordFormat.Read(
            page,
            subscriber is null ? null : subscriber with { Sqn = sqn, BackupTime = backupTime, Waiting = waiting });
    }

    private Octets Encode(Subscription subscription) => new(encoded.GetValue(subscription, value =>
        OmitsDefaults ? JsonSerializer.SerializeToUtf8Bytes(value.WithoutDefaults()) : value.Encode().ToArray()));
}
