using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>
/// A VLR or an SGSN as the HLR of osmo-msc or osmo-sgsn. It speaks MAP to the real HLR, and so gives them
/// Super-Charger.
/// </summary>
internal sealed class ServingFrontEnd : GsupFrontEnd
{
    private readonly ServingSide side;
    private readonly ClientRegistrations registrations;
    private readonly SsRelay services;

    public ServingFrontEnd(ServingSide side)
        : base(side.Context, side.Options)
    {
        this.side = side;
        registrations = new ClientRegistrations(side, new GsupNodeChannel(this));
        services = new SsRelay(side, imsi => registrations.ClientOf(imsi) is { } name ? Find(name) : null);
    }

    public override void Close()
    {
        registrations.Stop();
        base.Close();
    }

    /// <summary>
    /// Takes a change or a cancel from the HLR, before the record does. After a restart any client may still serve a
    /// mobile that this node has forgotten. GSUP has no reset, so each is cancelled rather than left with old data.
    /// </summary>
    public void CancelIfForgotten(Imsi imsi, CancellationType? type)
    {
        if (side.Visitors.FindRegistered(imsi) is null
            && !side.Pending.ContainsKey(imsi)
            && side.Database.CheckReasonInServingNetworkEntity(imsi) == Absence.LostInRestart)
        {
            foreach (var client in Server?.Clients ?? [])
            {
                registrations.CancelAt(client.Name, imsi, type ?? CancellationType.UpdateProcedure);
            }
        }
    }

    protected override void OnConnected(GsupConnection client) => registrations.OnReachable(client.Name);

    /// <summary>GSUP names no previous area, so each update goes to the HLR (consistency rule 6).</summary>
    protected override async Task<GsupMessage> UpdateLocationAsync(GsupConnection client, GsupMessage request)
    {
        var (imsi, domain) = (request.Imsi, side.Domain.Domain);
        if (request.Domain is { } asked && asked != domain.ToGsup())
        {
            const string Problem = "is for the other domain; point osmo-msc at a VLR, and osmo-sgsn at an SGSN";
            return Reject(client, request, GsupCause.NetworkFailure, Problem);
        }

        var visitor = await side.LocationUpdating.RunForFrontEndAsync(imsi);
        registrations.Register(imsi, client.Name);
        try
        {
            await DownloadAsync(client, request, GsupData.InsertData(imsi, domain, visitor.Data));
        }
        catch (GsupException)
        {
            // The client may still serve the mobile on older data.
            registrations.PassChangeOn(imsi);
            throw;
        }

        // A cancel may have come meanwhile.
        return registrations.ClientOf(imsi) == client.Name ? request.Result() : request.Error(GsupCause.NetworkFailure);
    }

    protected override async Task<ValueList<GsupAuthTuple>> GetVectorsAsync(
        GsupConnection client, GsupMessage request, int count)
    {
        var resynchronisation = request is { Rand: { } rand, Auts: { } auts }
            ? new ReSynchronisationInfo { Rand = rand, Auts = auts }
            : null;
        return (await side.Authentication.FetchVectorsAsync(request.Imsi, resynchronisation, count)).ToTuples();
    }

    protected override void NoteAuthenticationFailure(GsupConnection client, GsupMessage report) =>
        side.Authentication.ReportFailure(new() { Imsi = report.Imsi, FailureCause = FailureCause.WrongUserResponse });

    protected override Task<GsupMessage> PurgeMsAsync(GsupConnection client, GsupMessage request)
    {
        var isOwn = registrations.Forget(request.Imsi, client.Name);
        if (isOwn && side.Visitors.FindRegistered(request.Imsi) is { } visitor)
        {
            side.Database.Purge(visitor);
        }

        return Task.FromResult(request.Result() with { FreezePtmsi = isOwn && side.IsPacket });
    }

    protected override Task<Component> ProcessSsAsync(GsupConnection client, GsupMessage request, Invoke invoke) =>
        services.RelayAsync(client, request, invoke);

    protected override bool ContinueSession(GsupConnection client, GsupMessage message) =>
        services.Take(client, message);
}
