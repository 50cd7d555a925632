using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

internal static class BasicServiceCheck
{
    /// <exception cref="MapErrorException">The subscriber lacks the service, or every service of the group.</exception>
    public static void Require(this Subscription subscription, BasicService service)
    {
        var provisioned = service.IsBearer
            ? subscription.BearerServices.Any(own => service.Covers(new BasicService(IsBearer: true, (byte)own)))
            : subscription.Teleservices.Any(own => service.Covers(BasicService.Of(own)));
        if (!provisioned)
        {
            throw new MapErrorException(
                service.IsBearer ? MapErrors.BearerServiceNotProvisioned : MapErrors.TeleserviceNotProvisioned);
        }
    }
}
