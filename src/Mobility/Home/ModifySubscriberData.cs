using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>
/// Brings the serving node up to date after a change or a deactivation (TS 23.116 clauses 5.2.1, 5.3).
/// </summary>
/// <remarks>
/// An attempt sends every part that the node has not acknowledged, as that part is now. So a retry is safe whatever
/// got through before, and a later change cannot overtake an earlier one.
/// </remarks>
internal sealed class ModifySubscriberData<T>(HomeSide<T> home)
    where T : HomeRecord
{
    /// <summary>The attempt of a node that runs alone, and so never has to wait for its turn.</summary>
    public async Task<TimeSpan?> AttemptAsync(Delivery delivery)
    {
        // A change that changes nothing waits for the disk, so no node learns what a crash could take back.
        await PayAsync(delivery, (await home.Store.UpdateAsync(delivery.Imsi, stored => stored)).After, null);
        return null;
    }

    /// <param name="beforeMessage">Throws if no more may be sent.</param>
    public async Task PayAsync(Delivery delivery, T? record, Action? beforeMessage)
    {
        if (record?.DebtTo(delivery.Node) is not { } registration
            || home.Channels.To(registration.Node) is not { } channel)
        {
            return;
        }

        if (registration.Withdrawn)
        {
            var type = registration.Moved ? CancellationType.UpdateProcedure : CancellationType.SubscriptionWithdraw;
            beforeMessage?.Invoke();
            await CancelAsync(channel, registration.Node, new(record.Imsi, type));
            await SettleAsync(record, registration, (_, _) => null);
            return;
        }

        delivery.InFlight = registration.Unconfirmed;
        try
        {
            await UpdateAsync(channel, record, registration, beforeMessage);
        }
        catch (MapErrorException refusal) when (refusal.Error == MapErrors.UnidentifiedSubscriber)
        {
            await SettleAsync(record, registration, (_, now) => now with { RecordLost = true });
        }
        finally
        {
            delivery.InFlight = DataParts.None;
        }
    }

    private static async Task CancelAsync(INodeChannel channel, ServingNode node, Cancellation cancellation)
    {
        try
        {
            await channel.CancelAsync(node, cancellation);
        }
        catch (MapErrorException refusal) when (refusal.Error == MapErrors.UnidentifiedSubscriber)
        {
            // This is how a v1 or v2 node says that it has no record, which is all that the cancel was for.
        }
    }

    private async Task UpdateAsync(INodeChannel channel, T record, Registration registration, Action? beforeMessage)
    {
        var node = registration.Node;
        var age = record.AgeIn(node.Domain);
        var sendsAge = home.Policy.SuperCharger && node.SuperCharged && !registration.AgeWithheld;
        var data = record.DataFor(node);
        var update = data.Update(registration.Unconfirmed, record.Imsi, sendsAge ? age : null);

        var delivery = new DataDelivery(record.Imsi, data, update) { BeforeMessage = beforeMessage };
        var restricted = await channel.UpdateAsync(node, delivery);
        var isComplete = update.IsComplete || node.GsupName is not null;
        if (!isComplete)
        {
            // MAP cannot withdraw some parts, such as the MSISDN, as GSUP can. After a cancel the node downloads.
            beforeMessage?.Invoke();
            await channel.CancelAsync(node, new(record.Imsi, CancellationType.UpdateProcedure));
        }

        home.Metrics.ChangesDelivered.Add(1);
        await SettleAsync(record, registration, (current, now) => now with
        {
            Unconfirmed = current.AgeIn(node.Domain) == age ? DataParts.None : now.Unconfirmed,
            RecordLost = !isComplete,
            AreaRestricted = restricted ?? now.AreaRestricted,
        });
    }

    /// <summary>Stores what an answer means, unless a location update has replaced the registration since.</summary>
    private async Task SettleAsync(T record, Registration attempted, Func<T, Registration, Registration?> settle)
    {
        var domain = attempted.Node.Domain;
        await home.Store.UpdateAsync(record.Imsi, current =>
            current?.RegistrationIn(domain) is { } now && now.IsSameUpdateAs(attempted)
                ? DataRevision.Tidy(current.With(domain, settle(current, now)))
                : current);
    }
}
