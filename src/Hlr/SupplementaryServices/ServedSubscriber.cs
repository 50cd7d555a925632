using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Hlr.SupplementaryServices;

/// <summary>Whom a supplementary service or USSD dialogue is about.</summary>
internal static class ServedSubscriber
{
    /// <summary>The destination reference (TS 29.002 table 7.3/2). Peers label it with either numbering plan.</summary>
    public static Imsi Of(MapDialogue dialogue) => dialogue.DestinationReference is { } reference
        ? Imsi.FromTbcd(reference.TbcdDigits) ?? throw new MapErrorException(MapErrors.UnexpectedDataValue)
        : throw new MapErrorException(MapErrors.DataMissing);

    /// <summary>These operations lack the error unknownSubscriber.</summary>
    public static Subscriber Known(Subscriber? subscriber) =>
        subscriber ?? throw new MapErrorException(MapErrors.UnexpectedDataValue);
}
