using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.SubscriberInformation;

/// <summary>CAMEL_ATI_HLR (TS 23.078 clause 11.2): where a mobile is, and in what state.</summary>
internal sealed class AnyTimeInterrogationHlr(HomeSide<Subscriber> home, ISubscriberStore store)
{
    public async Task<AnyTimeInterrogationRes> RunAsync(AnyTimeInterrogationArg request)
    {
        if (NodeNumber.From(request.GsmScfAddress) is not { } gsmScf || !home.Policy.HomeNodes.Any(gsmScf.StartsWith))
        {
            throw new MapErrorException(MapErrors.AtiNotAllowed);
        }

        var subscriber = request.SubscriberIdentity.Imsi is { } imsi
            ? await home.GetAsync(imsi)
            : await store.GetAsync(request.SubscriberIdentity.Msisdn.GetValueOrDefault());
        var wanted = request.RequestedInfo;
        var domain = wanted.RequestedDomain == DomainType.PsDomain ? Domain.Ps : Domain.Cs;
        var registration = subscriber.RegistrationIn(domain);
        var absence = Absence.Of(registration);
        var provided = absence is null
            ? await ProvideSubscriberInfoAsync(subscriber.Imsi, registration!.Node, wanted)
            : null;

        var node = absence == NotReachableReason.NotRegistered ? null : registration!.Node;
        return new AnyTimeInterrogationRes
        {
            SubscriberInfo = domain == Domain.Cs
                ? CompleteForCs(provided ?? new(), wanted, node, absence)
                : CompleteForPs(provided ?? new(), wanted, node, absence),
        };
    }

    /// <summary>What the VLR did not say is answered from the HLR's own data.</summary>
    private static SubscriberInfo CompleteForCs(
        SubscriberInfo info, RequestedInfo wanted, ServingNode? vlr, NotReachableReason? absence) => info with
        {
            LocationInformation = info.LocationInformation ?? (wanted.LocationInformation && vlr?.Number is { } number
                ? new() { VlrNumber = number, MscNumber = vlr.Msc }
                : null),
            SubscriberState = info.SubscriberState ?? (wanted.SubscriberState
                ? new() { NetDetNotReachable = absence, NotProvidedFromVlr = absence is null }
                : null),
        };

    private static SubscriberInfo CompleteForPs(
        SubscriberInfo info, RequestedInfo wanted, ServingNode? sgsn, NotReachableReason? absence) => info with
        {
            LocationInformationGprs = info.LocationInformationGprs
                ?? (wanted.LocationInformation && sgsn?.Number is { } number ? new() { SgsnNumber = number } : null),
            PsSubscriberState = info.PsSubscriberState ?? (wanted.SubscriberState
                ? new() { NetDetNotReachable = absence, NotProvidedFromSgsNorMme = absence is null }
                : null),
        };

    private async Task<SubscriberInfo?> ProvideSubscriberInfoAsync(Imsi imsi, ServingNode node, RequestedInfo wanted)
    {
        if (node.Number is null)
        {
            return null;
        }

        try
        {
            var result = await home.Context.Map.CallAsync(
                Operations.ProvideSubscriberInfo,
                MapNodeChannel.AddressOf(node),
                new() { Imsi = imsi, RequestedInfo = wanted });
            return result.SubscriberInfo;
        }
        catch (MapException)
        {
            return null;
        }
    }
}
