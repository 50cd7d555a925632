using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>What a played node knows of the parts of the data that the cases change (TS 29.002 clause 8.8).</summary>
internal sealed class HeldData(bool isPacket)
{
    private const byte ShortMessageMo = 0x22;
    private const byte AllShortMessageServices = 0x20;

    private readonly SortedSet<byte> teleservices = [];
    private readonly SortedDictionary<int, string> apns = [];

    public AddressString? Msisdn { get; private set; }

    /// <summary>The last age that came.</summary>
    public AgeIndicator? Age { get; private set; }

    public (AddressString GsmScf, int ServiceKey, ValueList<Octets> Triggers)? Csi { get; private set; }

    /// <summary>Whether it has the service that <see cref="Profile.Extended"/> adds in its domain.</summary>
    public bool IsExtended => isPacket
        ? apns.ContainsValue(Profile.ExtraApn)
        : teleservices.Overlaps([ShortMessageMo, AllShortMessageServices]);

    /// <summary>The services in words, equal for equal data.</summary>
    public string Services => $"teleservices [{Convert.ToHexString([.. teleservices])}], "
        + $"access points [{string.Join(' ', apns.Values.Order())}]";

    public void Insert(InsertSubscriberDataArg data)
    {
        Msisdn = data.Msisdn ?? Msisdn;
        Age = data.SuperChargerSupportedInHlr ?? Age;
        teleservices.UnionWith((data.TeleserviceList ?? []).Where(code => !code.IsEmpty).Select(code => code[0]));
        if (data.GprsSubscriptionData?.CompleteDataListIncluded == true)
        {
            apns.Clear();
        }

        foreach (var context in data.GprsSubscriptionData?.GprsDataList ?? [])
        {
            apns[context.PdpContextId] = ApnName.Decode(context.Apn.Span);
        }

        if (!isPacket && data.VlrCamelSubscriptionInfo?.MCsi is { } circuit)
        {
            Csi = (circuit.GsmScfAddress, circuit.ServiceKey, circuit.MobilityTriggers);
        }

        if (isPacket && data.SgsnCamelSubscriptionInfo?.MgCsi is { } packet)
        {
            Csi = (packet.GsmScfAddress, packet.ServiceKey, packet.MobilityTriggers);
        }
    }

    public void Delete(DeleteSubscriberDataArg deletion)
    {
        foreach (var service in deletion.BasicServiceList ?? [])
        {
            teleservices.RemoveWhere(held => service.ExtTeleservice is { IsEmpty: false } code && code[0] == held);
        }

        var withdrawn = deletion.GprsSubscriptionDataWithdraw;
        foreach (var id in withdrawn?.AllGprsData == true ? [.. apns.Keys] : withdrawn?.ContextIdList ?? [])
        {
            apns.Remove(id);
        }

        var ownCsi = isPacket ? SpecificCsiWithdrawBits.MgCsi : SpecificCsiWithdrawBits.MCsi;
        if (deletion.CamelSubscriptionInfoWithdraw || deletion.SpecificCsiWithdraw?[ownCsi] == true)
        {
            Csi = null;
        }
    }
}
