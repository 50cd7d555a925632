using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>
/// Subscriber data in GSM 09.02. What a version lacks is left out: CAMEL, GPRS and the Super-Charger's age in both,
/// and operator barring and regional subscription in version 1.
/// </summary>
internal static class SubscriberDataForms
{
    private const int OlderGeneralBarrings = 6;
    private const int OlderHomeBarrings = 4;
    private const int LeastGeneralBarrings = 15;

    public static OperationForm[] In(int version) => [Insert(version), Delete(version)];

    private static OperationForm Insert(int version) => OperationForm.Older(
        Operations.InsertSubscriberData,
        Operations.InsertSubscriberDataV2,
        argumentDown: data => Down(data, version),
        argumentUp: Up,
        resultDown: result => version == 1 ? null! : Down(result),
        resultUp: result => result);

    private static OperationForm Delete(int version) => OperationForm.Older(
        Operations.DeleteSubscriberData,
        Operations.DeleteSubscriberData,
        argumentDown: deletion => new()
        {
            Imsi = deletion.Imsi,
            BasicServiceList = deletion.BasicServiceList?.Select(ServiceForms.Shortened).ToValueList(),
            SsList = deletion.SsList,
            RoamingRestrictionDueToUnsupportedFeature =
                version > 1 && deletion.RoamingRestrictionDueToUnsupportedFeature,
            RegionalSubscriptionIdentifier = version > 1 ? deletion.RegionalSubscriptionIdentifier : null,
        },
        argumentUp: deletion => deletion,
        resultDown: result =>
            version == 1 ? null! : new() { RegionalSubscriptionResponse = result.RegionalSubscriptionResponse },
        resultUp: result => result);

    private static InsertSubscriberDataArgV2 Down(InsertSubscriberDataArg data, int version)
    {
        var older = new InsertSubscriberDataArgV2
        {
            Imsi = data.Imsi,
            Msisdn = data.Msisdn,
            Category = data.Category,
            SubscriberStatus = data.SubscriberStatus,
            BearerServiceList = Shortened(data.BearerServiceList),
            TeleserviceList = Shortened(data.TeleserviceList),
            ProvisionedSs = ServiceForms.Down(data.ProvisionedSs, version),
        };
        return version == 1 ? older : older with
        {
            OdbData = data.OdbData is not { } barring ? null : new()
            {
                OdbGeneralData = Resized(barring.OdbGeneralData, OlderGeneralBarrings),
                OdbHplmnData = barring.OdbHplmnData is { } home ? Resized(home, OlderHomeBarrings) : null,
            },
            RoamingRestrictionDueToUnsupportedFeature = data.RoamingRestrictionDueToUnsupportedFeature,
            RegionalSubscriptionData = data.RegionalSubscriptionData,
        };
    }

    private static InsertSubscriberDataArg Up(InsertSubscriberDataArgV2 data) => new()
    {
        Imsi = data.Imsi,
        Msisdn = data.Msisdn,
        Category = data.Category,
        SubscriberStatus = data.SubscriberStatus,
        BearerServiceList = data.BearerServiceList,
        TeleserviceList = data.TeleserviceList,
        ProvisionedSs = data.ProvisionedSs?.Select(ServiceForms.Up).OfType<ExtSsInfo>().ToValueList(),
        OdbData = data.OdbData is { } barring
            ? barring with { OdbGeneralData = barring.OdbGeneralData.PaddedTo(LeastGeneralBarrings) }
            : null,
        RoamingRestrictionDueToUnsupportedFeature = data.RoamingRestrictionDueToUnsupportedFeature,
        RegionalSubscriptionData = data.RegionalSubscriptionData,
    };

    private static InsertSubscriberDataRes Down(InsertSubscriberDataRes result) => new()
    {
        TeleserviceList = Shortened(result.TeleserviceList),
        BearerServiceList = Shortened(result.BearerServiceList),
        SsList = result.SsList,
        OdbGeneralData = result.OdbGeneralData is { } barring ? Resized(barring, OlderGeneralBarrings) : null,
        RegionalSubscriptionResponse = result.RegionalSubscriptionResponse,
    };

    private static ValueList<Octets>? Shortened(ValueList<Octets>? codes) =>
        codes?.Select(ServiceForms.FirstOctet).ToValueList();

    private static BitString Resized(BitString bits, int length) =>
        BitString.Of([.. Enumerable.Range(0, length).Where(bit => bits[bit])]).PaddedTo(length);
}
