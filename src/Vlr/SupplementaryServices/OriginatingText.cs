using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Vlr.SupplementaryServices;

/// <summary>A mobile's short message on its way to the service centre (TS 29.002 clause 23.2).</summary>
internal static class OriginatingText
{
    /// <exception cref="FormatException">The text does not fit one message.</exception>
    public static Task<ServiceAnswer> SendAsync(ServingSide side, Imsi imsi, TextRequest request)
    {
        var tpdu = TextTpdu.Submit(request.To, request.Text);
        return AccessRequest.RunAsync(side, imsi, AccessType.ShortMessage, async visitor =>
        {
            if (!visitor.Data.Has(Teleservice.SmsMo) || visitor.Data.Fields.Msisdn is not { } msisdn)
            {
                return ServiceAnswer.Refused(
                    MapErrors.TeleserviceNotProvisioned.Name, "the subscriber needs sms-mo and an MSISDN");
            }

            if (OutgoingBarring.CauseOf(visitor, request.ServiceCentre, side.Context.Number) is { } cause)
            {
                var barrer = cause == CallBarringCause.OperatorBarring ? "the operator" : "a call barring service";
                return ServiceAnswer.Refused(MapErrors.CallBarred.Name, $"{barrer} bars texts to this service centre");
            }

            var message = new MoForwardSmArg
            {
                SmRpDa = new SmRpDa { ServiceCentreAddressDa = request.ServiceCentre },
                SmRpOa = new SmRpOa { Msisdn = msisdn },
                SmRpUi = tpdu,
                Imsi = imsi,
            };
            var asMsc = new DialogueOptions { From = side.Context.Number.At(Subsystem.Msc) };
            await side.Context.Map.CallAsync(
                Operations.MoForwardSm, request.ServiceCentre.At(Subsystem.Msc), message, asMsc);
            return new ServiceAnswer(Accepted: true);
        });
    }
}
