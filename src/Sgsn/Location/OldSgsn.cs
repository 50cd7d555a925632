using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Sgsn.Sessions;

namespace SuperChargerMap.Sgsn.Location;

/// <summary>Answers the SGSN that a mobile has gone to (TS 23.060 clauses 6.5.3 and 6.9.1.2.2).</summary>
internal sealed class OldSgsn(ServingSide side, GnInterface gn, SessionManagement sessions)
{
    /// <summary>A local or foreign TLLI is the P-TMSI but for these two bits (TS 23.003 clause 2.6).</summary>
    private const uint PtmsiMark = 0xC000_0000;

    private readonly HashSet<RouteingAreaIdentity> areas = [.. side.Options.Areas.Select(GnInterface.IdentityOf)];

    /// <summary>The transfers that await an acknowledge, by their TEID. The GTP endpoint bounds their number.</summary>
    private readonly Dictionary<uint, Offer> offers = [];

    public void Serve()
    {
        gn.Endpoint.Serve<IdentificationRequest, IdentificationResponse>(
            (request, _) => Task.FromResult(Identify(request)));
        gn.Endpoint.Serve<SgsnContextRequest, SgsnContextResponse>(
            (request, _) => Task.FromResult(OfferContexts(request)));
        gn.Endpoint.ContextAcknowledged += Conclude;
    }

    private IdentificationResponse Identify(IdentificationRequest request)
    {
        if (Known(request.Area, side.Visitors.Find(request.Ptmsi)) is not { } visitor)
        {
            return new IdentificationResponse(GtpCause.ImsiNotKnown);
        }

        var vectors = visitor.TakeVectors(MobileAuthentication.MostVectors);
        return new IdentificationResponse(GtpCause.RequestAccepted)
        {
            Imsi = visitor.Imsi,
            Triplets = vectors?.TripletList ?? [],
            Quintuplets = vectors?.QuintupletList ?? [],
        };
    }

    private SgsnContextResponse OfferContexts(SgsnContextRequest request)
    {
        var named = request switch
        {
            { MsValidated: true, Imsi: { } imsi } => side.Visitors.Find(imsi),
            { Ptmsi: { } ptmsi } => side.Visitors.Find(ptmsi),
            { Tlli: { } tlli } => side.Visitors.Find(new Tmsi(tlli | PtmsiMark)),
            _ => null,
        };
        if (Known(request.Area, named) is not { } visitor)
        {
            return new SgsnContextResponse(GtpCause.ImsiNotKnown);
        }

        var offer = new Offer(visitor, visitor.Tmsi, sessions.Offer(visitor.Imsi));
        uint teid;
        do
        {
            teid = gn.DrawTeid();
        }
        while (!offers.TryAdd(teid, offer));

        return new SgsnContextResponse(GtpCause.RequestAccepted)
        {
            Imsi = visitor.Imsi,
            ControlTeid = teid,
            MmContext = GtpVectors.MmContextOf(visitor.TakeVectors(MobileAuthentication.MostVectors)),
            PdpContexts = [.. offer.Tunnels.Select(tunnel => tunnel.Context)],
            SgsnControlAddress = gn.Address,
        };
    }

    /// <summary>Unless the new SGSN takes the mobile over, this one goes on as if it had never been asked.</summary>
    private void Conclude(SgsnContextResponse response, SgsnContextAcknowledge? acknowledge)
    {
        offers.Remove(response.ControlTeid!.Value, out var offer);
        var (visitor, ptmsi, tunnels) = offer!;
        var takenOver = acknowledge is { IsAccepted: true };
        sessions.EndOffer(tunnels, takenOver);

        // With another P-TMSI the mobile has come back, and the acknowledge is late.
        if (takenOver && visitor is { IsRegistered: true, HasLeft: false } && visitor.Tmsi == ptmsi)
        {
            side.NoteMove(visitor);
        }
    }

    private Visitor? Known(RouteingAreaIdentity area, Visitor? visitor) =>
        areas.Contains(area) && visitor is { IsRegistered: true, HasLeft: false } ? visitor : null;

    private sealed record Offer(Visitor Visitor, Tmsi? Ptmsi, IReadOnlyList<Tunnel> Tunnels);
}
