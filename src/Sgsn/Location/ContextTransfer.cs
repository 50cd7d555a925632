using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Sgsn.Sessions;

namespace SuperChargerMap.Sgsn.Location;

/// <summary>The new SGSN's part of an inter-SGSN routeing area update (TS 23.060 clause 6.9.1.2.2).</summary>
internal sealed record ContextTransfer(Imsi Imsi, AuthenticationSetList? Vectors) : Identification(Imsi, Vectors)
{
    private bool acknowledged;
    private IReadOnlyList<Tunnel> tunnels = [];

    public required SgsnRole Sgsn { private get; init; }

    public required IPEndPoint OldSgsn { private get; init; }

    public required SgsnContextResponse Response { private get; init; }

    public required Area NewArea { private get; init; }

    public static async Task<Identification?> AskAsync(
        SgsnRole sgsn, IPEndPoint oldSgsn, Area oldArea, Tmsi ptmsi, Area newArea)
    {
        var response = await sgsn.Gn.AskAsync(oldSgsn, new SgsnContextRequest
        {
            Area = GnInterface.IdentityOf(oldArea),
            Ptmsi = ptmsi,
            ControlTeid = sgsn.Gn.DrawTeid(),
            SgsnControlAddress = sgsn.Gn.Address,
            SgsnNumber = sgsn.Options.Number,
        });
        if (response is not { IsAccepted: true })
        {
            return null;
        }

        if (response is not { Imsi: { } imsi, MmContext: { } security })
        {
            sgsn.Gn.Endpoint.Acknowledge(oldSgsn, response, new SgsnContextAcknowledge(GtpCause.MandatoryIeMissing));
            return null;
        }

        return new ContextTransfer(imsi, GtpVectors.ListOf(security.Triplets, security.Quintuplets))
        {
            Sgsn = sgsn,
            OldSgsn = oldSgsn,
            Response = response,
            NewArea = newArea,
        };
    }

    /// <summary>Lets the old SGSN release the mobile, and turns each GGSN's tunnel to this node.</summary>
    public override async Task TakeOverAsync()
    {
        Acknowledge(GtpCause.RequestAccepted);
        tunnels = await Sgsn.Sessions.RedirectAsync(Imsi, NewArea, Response.PdpContexts);
    }

    /// <summary>Gives the tunnels to the record of the accepted mobile.</summary>
    public IReadOnlyList<Tunnel> TakeTunnels()
    {
        (var taken, tunnels) = (tunnels, []);
        return taken;
    }

    public override void Close()
    {
        if (!acknowledged)
        {
            Acknowledge(GtpCause.AuthenticationFailure);
        }

        // They are still here only if the mobile was turned away, and by now no other SGSN has them.
        Sgsn.Sessions.Delete(TakeTunnels());
    }

    private void Acknowledge(GtpCause cause)
    {
        acknowledged = true;
        Sgsn.Gn.Endpoint.Acknowledge(OldSgsn, Response, new SgsnContextAcknowledge(cause));
    }
}
