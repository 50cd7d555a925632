using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>
/// What becomes of PDP contexts when a mobile moves, detaches or loses its subscription (TS 23.060 9.2).
/// </summary>
internal sealed class SessionManagement
{
    private static readonly TimeSpan TimeForRestOfChange = TimeSpan.FromSeconds(1);

    private readonly ServingSide side;
    private readonly GnInterface gn;
    private readonly SgsnOptions options;

    public SessionManagement(ServingSide side, GnInterface gn, SgsnOptions options)
    {
        (this.side, this.gn, this.options) = (side, gn, options);
        Tunnels = new TunnelTable(side.Visitors, gn);
        Activation = new PdpContextActivation(side, gn, this, options);
        side.Detached += visitor => Delete(Tunnels.Of(visitor.Imsi));
        side.RegistrationEnded += end => Delete(Tunnels.Of(end.Visitor.Imsi));
        side.DataChanged += (visitor, _) => OnDataChanged(visitor);
        gn.Endpoint.Serve<DeletePdpContextRequest, DeletePdpContextResponse>(
            (request, _) => Task.FromResult(DeleteForGgsn(request)));
        side.Context.Meter.CreateObservableGauge(
            "scmap.pdp_contexts", () => Tunnels.Count, description: "PDP contexts");
    }

    public TunnelTable Tunnels { get; }

    public PdpContextActivation Activation { get; }

    /// <summary>The mobile ends a context (clause 9.2.4.1). False if it has none with that NSAPI.</summary>
    public async Task<bool> DeactivateAsync(Imsi imsi, int nsapi)
    {
        if (Tunnels.ActiveOf(imsi).FirstOrDefault(each => each.Context.Nsapi == nsapi) is not { } tunnel)
        {
            return false;
        }

        Tunnels.Remove(tunnel);
        await DeleteAtGgsnAsync(tunnel);
        return true;
    }

    /// <summary>Ends contexts here at once, and at their GGSNs without waiting (clause 9.2.4.2).</summary>
    public void Delete(IEnumerable<Tunnel> tunnels)
    {
        foreach (var tunnel in tunnels)
        {
            Tunnels.Remove(tunnel);
            side.Context.Loop.Spawn(() => DeleteAtGgsnAsync(tunnel));
        }
    }

    /// <summary>Deletes the contexts that the subscription no longer allows.</summary>
    public void CheckSubscription(Visitor visitor) => Delete(Tunnels.Of(visitor.Imsi).Where(tunnel =>
        ApnSelection.For(visitor.Data, tunnel.Context.Apn) is not { } selected || selected.IsBarredFor(visitor)));

    /// <summary>
    /// A mobile's contexts for a neighbour. Until <see cref="EndOffer"/> no GGSN is told of their end.
    /// </summary>
    public IReadOnlyList<Tunnel> Offer(Imsi imsi)
    {
        var tunnels = Tunnels.ActiveOf(imsi);
        foreach (var tunnel in tunnels)
        {
            tunnel.Offers++;
        }

        return tunnels;
    }

    public void EndOffer(IReadOnlyList<Tunnel> tunnels, bool takenOver)
    {
        foreach (var tunnel in tunnels)
        {
            tunnel.Offers--;
            tunnel.IsAtGgsn &= !takenOver;
        }

        Delete(tunnels.Where(tunnel => takenOver || !Tunnels.Contains(tunnel)));
    }

    /// <summary>
    /// Update PDP Context for each that a mobile brings. Those that their GGSN does not confirm are lost.
    /// </summary>
    public async Task<IReadOnlyList<Tunnel>> RedirectAsync(Imsi imsi, Area area, IEnumerable<ActivePdpContext> contexts)
    {
        var usable =
            contexts.Where(context => context.Nsapi >= TunnelTable.FirstNsapi).DistinctBy(context => context.Nsapi);
        Tunnel[] tunnels = [.. usable.Select(context => Tunnels.Open(imsi, context))];
        await Task.WhenAll(tunnels.Select(tunnel => UpdateAtGgsnAsync(tunnel, area)));
        return tunnels;
    }

    /// <summary>Gives a mobile the contexts that it has brought, in place of any from an earlier stay.</summary>
    public void Replace(Visitor visitor, IReadOnlyList<Tunnel> brought)
    {
        var earlier = Tunnels.Of(visitor.Imsi);
        foreach (var tunnel in earlier)
        {
            // This node never heard that the context had left, and now it is back.
            tunnel.IsAtGgsn &= !brought.Any(each => GgsnEndOf(each) == GgsnEndOf(tunnel));
        }

        Delete(earlier);
        foreach (var tunnel in brought.Where(Tunnels.Contains))
        {
            Tunnels.Bind(tunnel, visitor);
        }
    }

    private static (Octets Address, uint Teid) GgsnEndOf(Tunnel tunnel) =>
        (GsnAddress.Encode(tunnel.Context.GgsnControlAddress), tunnel.Context.GgsnControlTeid);

    private void OnDataChanged(Visitor visitor)
    {
        // Only an age marks the end of a change. Before it, an APN may be deleted just to return under another number.
        if (visitor.Copy.Age is not null)
        {
            CheckSubscription(visitor);
        }
        else if (Tunnels.Of(visitor.Imsi).Count > 0)
        {
            side.Context.Loop.After(TimeForRestOfChange, () =>
            {
                if (visitor.IsRegistered)
                {
                    CheckSubscription(visitor);
                }
            });
        }
    }

    private async Task UpdateAtGgsnAsync(Tunnel tunnel, Area area)
    {
        var context = tunnel.Context;
        var response = await gn.AskAsync(options.GgsnAt(context.GgsnControlAddress), new UpdatePdpContextRequest
        {
            Teid = context.GgsnControlTeid,
            Imsi = tunnel.Imsi,
            Area = GnInterface.IdentityOf(area),
            Recovery = gn.RestartCounter,
            DataTeid = tunnel.Teid,
            ControlTeid = tunnel.Teid,
            Nsapi = context.Nsapi,
            SgsnControlAddress = gn.Address,
            SgsnDataAddress = gn.Address,
            Qos = context.QosNegotiated,
        });
        (tunnel.IsAtGgsn, tunnel.ChargingId) = (response?.Cause != GtpCause.NonExistent, response?.ChargingId);
        tunnel.Context = context with
        {
            GgsnControlTeid = response?.ControlTeid ?? context.GgsnControlTeid,
            GgsnDataTeid = response?.DataTeid ?? context.GgsnDataTeid,
            GgsnControlAddress = response?.GgsnControlAddress ?? context.GgsnControlAddress,
            GgsnDataAddress = response?.GgsnDataAddress ?? context.GgsnDataAddress,
            QosNegotiated = response?.Qos ?? context.QosNegotiated,
        };
        if (response is not { IsAccepted: true } || !tunnel.FitsTransfer)
        {
            Delete([tunnel]);
        }
    }

    private async Task DeleteAtGgsnAsync(Tunnel tunnel)
    {
        // A cancel can overtake the acknowledge of a transfer, and must not end the context under the new SGSN.
        if (tunnel is { IsAtGgsn: true, Offers: 0, Context: var context })
        {
            tunnel.IsAtGgsn = false;
            var request = new DeletePdpContextRequest
            {
                Teid = context.GgsnControlTeid,
                Teardown = true,
                Nsapi = context.Nsapi,
            };
            await gn.AskAsync(options.GgsnAt(context.GgsnControlAddress), request);
        }
    }

    /// <summary>The GGSN ends a context (clause 9.2.4.3).</summary>
    private DeletePdpContextResponse DeleteForGgsn(DeletePdpContextRequest request)
    {
        if (Tunnels.Find(request.Teid) is not { } tunnel || tunnel.Context.Nsapi != request.Nsapi)
        {
            return new DeletePdpContextResponse(GtpCause.NonExistent);
        }

        tunnel.IsAtGgsn = false;
        Tunnels.Remove(tunnel);
        return new DeletePdpContextResponse(GtpCause.RequestAccepted) { Teid = tunnel.Context.GgsnControlTeid };
    }
}
