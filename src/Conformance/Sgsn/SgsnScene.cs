using System.Globalization;
using System.Net;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Serving;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Sgsn;

/// <summary>Around an SGSN, whose neighbours and GGSNs speak GTP.</summary>
internal sealed class SgsnScene(Tester tester) : ServingScene(tester, isPacket: true)
{
    private const uint OwnTunnel = 1;

    private GtpEndpoint Gtp => Tester.Gtp ?? throw new NotRunException("it needs gtp, the tester's own GTP address");

    private IPEndPoint Sgsn =>
        Tester.Description.Gtp ?? throw new NotRunException("it needs the SGSN's address in conform.target.gtp");

    /// <summary>An endpoint takes one handler for each message, so only one case may call this.</summary>
    public override string PlayNeighbour()
    {
        var played = Neighbours.FirstOrDefault(
            each => each.Gtp?.Equals(Tester.Gtp?.Local) == true && each.Areas.Count > 0);
        Require(played is not null, "it needs an SGSN that has the tester's gtp address among its neighbours");
        Gtp.Serve<SgsnContextRequest, SgsnContextResponse>((_, _) =>
        {
            NeighbourWasAsked = true;
            return Task.FromResult(new SgsnContextResponse(GtpCause.RequestAccepted)
            {
                Imsi = Mobile.Imsi,
                ControlTeid = OwnTunnel,
                MmContext = new MmContext(SecurityMode.GsmKeyAndTriplets),
                SgsnControlAddress = Gtp.Local.Address,
            });
        });
        return played.Areas[0];
    }

    public override async Task<Imsi?> IdentifyAsync(Tmsi tmsi)
    {
        var parts = Area.Split('-');
        var digits = CultureInfo.InvariantCulture;
        Require(parts.Length == 4, $"it needs a routeing area, which {Area} is not");
        var area = new RouteingAreaIdentity(
            parts[0], parts[1], (ushort)int.Parse(parts[2], digits), (byte)int.Parse(parts[3], digits));
        return (await Gtp.RequestAsync(Sgsn, new IdentificationRequest { Area = area, Ptmsi = tmsi })).Imsi;
    }

    /// <summary>Tells the SGSN, as a GGSN, of a packet for the mobile.</summary>
    public Task<PduNotificationResponse> NotifyAsync() => Gtp.RequestAsync(Sgsn, new PduNotificationRequest
    {
        Imsi = Mobile.Imsi,
        ControlTeid = OwnTunnel,
        EndUserAddress = EndUserAddress.Of(IPAddress.Parse("192.0.2.7")),
        Apn = "internet",
        GgsnControlAddress = Gtp.Local.Address,
    });
}
