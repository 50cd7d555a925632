using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>Subscriber data as GSUP carries it: the MSISDN and the PDP contexts.</summary>
/// <remarks>
/// Every Insert Data holds all of it, and so also withdraws what is gone. Delete Data is of no use for that: osmo-msc
/// ignores it, and osmo-sgsn takes it as the end of all access.
/// </remarks>
public static class GsupData
{
    private const int ExtendedQosLength = 9;
    private const int SecondExtensionLength = 3;

    public static GsupDomain ToGsup(this Domain domain) => domain == Domain.Cs ? GsupDomain.Cs : GsupDomain.Ps;

    /// <param name="msisdn">The digits. None clear the number that the client holds.</param>
    public static GsupMessage InsertData(Imsi imsi, Domain domain, string? msisdn, ValueList<GsupPdpInfo> contexts) =>
        new(GsupMessageType.InsertDataRequest, imsi)
        {
            Domain = domain.ToGsup(),
            Msisdn = GsupNumber.Of(msisdn ?? ""),
            PdpInfoComplete = domain == Domain.Ps,
            PdpContexts = contexts,
        };

    /// <summary>The contexts that one message can hold, which are those with the lowest identifiers.</summary>
    public static ValueList<GsupPdpInfo> ContextsOf(SubscriberData data) => ContextsOf(data.Fields);

    internal static GsupMessage InsertData(Imsi imsi, Domain domain, SubscriberData data)
    {
        var fields = data.Fields;
        return InsertData(imsi, domain, fields.Msisdn?.Digits, ContextsOf(fields)) with
        {
            ChargingCharacteristics = fields.ChargingCharacteristics,
        };
    }

    private static ValueList<GsupPdpInfo> ContextsOf(InsertSubscriberDataArg fields) =>
    [
        .. from context in (fields.GprsSubscriptionData?.GprsDataList ?? []).Take(GsupPdpInfo.MaxInMessage)
           select new GsupPdpInfo
           {
               ContextId = (byte)context.PdpContextId,

               // Without a static address, which osmo-sgsn 1.9 would read as part of the type.
               Address = context.PdpType,
               Apn = context.Apn,
               Qos = QosOf(context),
               ChargingCharacteristics = context.PdpChargingCharacteristics,
           },
    ];

    /// <summary>
    /// The three octets of release 97, or the allocation and retention priority and then the octets of TS 24.008
    /// 10.5.6.5. MAP has those in up to four fields, each of which continues only a full one before it.
    /// </summary>
    private static Octets QosOf(PdpContext context)
    {
        if (context.ExtQoSSubscribed is not { } extended)
        {
            return context.QosSubscribed;
        }

        var second = extended.Length == ExtendedQosLength ? context.Ext2QoSSubscribed ?? [] : [];
        var third = second.Length == SecondExtensionLength ? context.Ext3QoSSubscribed ?? [] : [];
        return [extended[0], .. context.QosSubscribed.Span, .. extended.Span[1..], .. second.Span, .. third.Span];
    }
}
