using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// Mobility Management event Notification (TS 23.078 clause 9.4.1.1). The serving side reports all twelve events
/// itself, as its updates, detaches, moves and pagings cause them.
/// </summary>
public sealed class MobilityNotification
{
    /// <summary>The MSC has no gsmSSF, and so offers none of the call-related functions of phase 4.</summary>
    private static readonly BitString NoCamel4Functionalities = BitString.Of().PaddedTo(15);

    private readonly ServingSide side;

    /// <summary>M-CSI came with CAMEL phase 3, and MG-CSI with phase 4.</summary>
    private readonly bool supported;

    internal MobilityNotification(ServingSide side) =>
        (this.side, supported) = (side, side.Options.CamelPhases.Any(phase => phase >= (side.IsPacket ? 4 : 3)));

    /// <summary>Tells the gsmSCF, if the visitor's CSI asks for this event. It does not wait.</summary>
    public void Report(Visitor visitor, MobilityEvent happened)
    {
        // The MSISDN is mandatory in the message, so a subscriber without one cannot be reported.
        if (!supported
            || (side.IsPacket ? visitor.Data.MgCsi : visitor.Data.MCsi) is not { } csi
            || !csi.Events.Contains(happened)
            || visitor.Data.Fields.Msisdn is not { } msisdn)
        {
            return;
        }

        side.Reports.Send(Operations.NoteMmEvent, csi.GsmScf.At(Subsystem.GsmScf), visitor.Imsi, new NoteMmEventArg
        {
            ServiceKey = csi.ServiceKey,
            EventMet = [(byte)happened],
            Imsi = visitor.Imsi,
            Msisdn = msisdn,
            LocationInformation = side.IsPacket ? null : Whereabouts.InCircuitDomain(side, visitor),
            SupportedCamelPhases = side.Options.CamelPhaseBits(),
            LocationInformationGprs = side.IsPacket ? Whereabouts.InPacketDomain(side, visitor) : null,
            OfferedCamel4Functionalities = side.IsPacket ? null : NoCamel4Functionalities,
        });
    }

    /// <summary>What an update amounts to, given the record before it. A mere periodic update is no event.</summary>
    internal MobilityEvent? EventOf(Visitor before, MobileRequest request)
    {
        var wasHere = request.Origin is { } origin
            ? side.Options.Areas.Contains(origin)
            : before is { IsRegistered: true, HasLeft: false };
        return request.Type switch
        {
            UpdateType.Attach => Either(MobilityEvent.ImsiAttach, MobilityEvent.GprsAttach),
            _ when !wasHere => Either(MobilityEvent.LocationUpdateOtherVlr, MobilityEvent.RouteingAreaUpdateNewSgsn),
            UpdateType.Periodic => null,
            _ => Either(MobilityEvent.LocationUpdateSameVlr, MobilityEvent.RouteingAreaUpdateSameSgsn),
        };
    }

    internal void ReportDetach(Visitor visitor, bool byNetwork) => Report(visitor, byNetwork
        ? Either(MobilityEvent.NetworkImsiDetach, MobilityEvent.NetworkGprsDetach)
        : Either(MobilityEvent.MsImsiDetach, MobilityEvent.MsGprsDetach));

    /// <summary>
    /// Only an SGSN reports the end of an attached mobile's registration (TS 23.060 6.6.2, 6.9.1.2.2).
    /// </summary>
    internal void ReportEnd(Visitor visitor, EndReason reason)
    {
        if (side.IsPacket)
        {
            Report(visitor, reason is EndReason.Moved or EndReason.Cancelled
                ? MobilityEvent.RouteingAreaUpdateOldSgsn
                : MobilityEvent.NetworkGprsDetach);
        }
    }

    private MobilityEvent Either(MobilityEvent circuit, MobilityEvent packet) => side.IsPacket ? packet : circuit;
}
