using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>
/// Which GSUP client serves each visitor. It passes on the changes and the end of the visitor's record, and repeats
/// them until the client has answered. The HLR never waits for that.
/// </summary>
internal sealed class ClientRegistrations
{
    private readonly ServingSide side;
    private readonly GsupNodeChannel channel;
    private readonly DeliveryQueue deliveries;
    private readonly Dictionary<Imsi, string> clients = [];

    /// <summary>No more than the node's capacity. Beyond that, a client that stays away misses its cancels.</summary>
    private readonly Dictionary<(Imsi, string), CancellationType> cancelsOwed = [];

    public ClientRegistrations(ServingSide side, GsupNodeChannel channel)
    {
        (this.side, this.channel) = (side, channel);
        deliveries = new DeliveryQueue(side.Context, AttemptAsync);
        side.DataChanged += (visitor, _) => PassChangeOn(visitor.Imsi);
        side.RegistrationEnded += end => Cancel(end.Visitor.Imsi, end.Reason switch
        {
            EndReason.Withdrawn => CancellationType.SubscriptionWithdraw,
            _ => CancellationType.UpdateProcedure,
        });
        side.Accepted += (visitor, _) =>
        {
            if (!visitor.OfFrontEnd)
            {
                Cancel(visitor.Imsi, CancellationType.UpdateProcedure);
            }
        };
    }

    public string? ClientOf(Imsi imsi) => clients.GetValueOrDefault(imsi);

    /// <summary>Cancels any other client of this node that had the mobile, since the HLR sees no move.</summary>
    public void Register(Imsi imsi, string client)
    {
        if (ClientOf(imsi) != client)
        {
            Cancel(imsi, CancellationType.UpdateProcedure);
            clients[imsi] = client;
            cancelsOwed.Remove((imsi, client));
        }
    }

    /// <summary>The client has dropped the mobile by itself. False if the mobile was not its own.</summary>
    public bool Forget(Imsi imsi, string client) => ClientOf(imsi) == client && clients.Remove(imsi);

    public void PassChangeOn(Imsi imsi)
    {
        if (ClientOf(imsi) is { } client)
        {
            deliveries.Add(imsi, NodeOf(client));
        }
    }

    public void CancelAt(string client, Imsi imsi, CancellationType type)
    {
        if (cancelsOwed.Count < side.Options.Capacity)
        {
            cancelsOwed[(imsi, client)] = type;
            deliveries.Add(imsi, NodeOf(client));
        }
    }

    public void OnReachable(string client) => deliveries.RetryNow(NodeOf(client));

    public void Stop() => deliveries.Stop();

    private ServingNode NodeOf(string client) => new() { Domain = side.Domain.Domain, GsupName = client };

    private void Cancel(Imsi imsi, CancellationType type)
    {
        if (clients.Remove(imsi, out var client))
        {
            CancelAt(client, imsi, type);
        }
    }

    /// <summary>Sends what is true by now, so a mobile that has come back is not cancelled for having left.</summary>
    private async Task<TimeSpan?> AttemptAsync(Delivery delivery)
    {
        var (imsi, client) = (delivery.Imsi, delivery.Node.GsupName!);
        if (cancelsOwed.TryGetValue((imsi, client), out var type))
        {
            await channel.CancelAsync(delivery.Node, new Cancellation(imsi, type));
            if (!delivery.Again)
            {
                cancelsOwed.Remove((imsi, client));
            }
        }
        else if (ClientOf(imsi) == client && side.Visitors.FindRegistered(imsi) is { } visitor)
        {
            await InsertAsync(delivery.Node, visitor);
        }

        return null;
    }

    private async Task InsertAsync(ServingNode node, Visitor visitor)
    {
        if (visitor.AreaRestricted)
        {
            // GSUP has no regional subscription. The mobile's next update is judged by the new one.
            Cancel(visitor.Imsi, CancellationType.UpdateProcedure);
            return;
        }

        try
        {
            await channel.InsertAsync(node, visitor.Imsi, visitor.Data);
        }
        catch (MapErrorException)
        {
            // The client has lost the mobile, and is given the data at the next update.
        }
    }
}
