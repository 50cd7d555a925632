using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Location;

/// <summary>The new SGSN's part of Identification, at an attach (TS 23.060 clause 6.5.3).</summary>
internal sealed record AttachIdentification(Imsi Imsi, AuthenticationSetList? Vectors) : Identification(Imsi, Vectors)
{
    /// <summary>The old SGSN keeps the mobile, so the HLR has to tell it (TS 23.116 clause 6.3).</summary>
    public override bool PreviousNodeKnows => false;

    public static async Task<Identification?> AskAsync(GnInterface gn, IPEndPoint oldSgsn, Area oldArea, Tmsi ptmsi)
    {
        var request = new IdentificationRequest { Area = GnInterface.IdentityOf(oldArea), Ptmsi = ptmsi };
        return await gn.AskAsync(oldSgsn, request) is { IsAccepted: true, Imsi: { } imsi } response
            ? new AttachIdentification(imsi, GtpVectors.ListOf(response.Triplets, response.Quintuplets))
            : null;
    }
}
