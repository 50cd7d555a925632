using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>Finds the subscriber of an operation, or throws unknownSubscriber.</summary>
internal static class Lookup
{
    public static Subscriber Known(Subscriber? subscriber) =>
        subscriber ?? throw new MapErrorException(MapErrors.UnknownSubscriber);

    public static async ValueTask<Subscriber> GetAsync(this HomeSide<Subscriber> home, Imsi imsi) =>
        Known(await home.FindAsync(imsi));

    public static async ValueTask<Subscriber> GetAsync(this ISubscriberStore store, AddressString address) =>
        Known(Msisdn.TryParse(address.Digits, out var msisdn) ? await store.FindAsync(msisdn) : null);

    public static MapErrorException NoPacketSubscription() => new(
        MapErrors.UnknownSubscriber,
        new UnknownSubscriberParam
        {
            UnknownSubscriberDiagnostic = UnknownSubscriberDiagnostic.GprsEpsSubscriptionUnknown,
        });
}
