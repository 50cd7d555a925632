using SuperChargerMap.Asn1Gen.CSharp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Contents for the strings that ASN.1 leaves free, but that tshark goes on to dissect.</summary>
internal static class PlausibleContents
{
    private const string SmsSubmit = "01 07 04 91 9909 00 00 02 c834";
    private const string SmsDeliver = "04 04 91 9909 00 00 62101021436500 02 c834";
    private const string SmsReport = "00 00";
    private const string Point = "00 400000 200000";
    private const string PointWithUncertainty = "10 400000 200000 05";

    /// <summary>By Type.field, by field or by type, in that order.</summary>
    private static readonly Dictionary<string, string> Hex = new()
    {
        ["PLMN-Id"] = "00f110",
        ["LAIFixedLength"] = "00f110 0001",
        ["RAIdentity"] = "00f110 0001 01",
        ["cellGlobalIdOrServiceAreaIdFixedLength"] = "00f110 0001 0001",
        ["e-utranCellGlobalIdentity"] = "00f110 00000101",
        ["trackingAreaIdentity"] = "00f110 0001",
        ["locationNumber"] = "04 13 9909",
        ["GeographicalInformation"] = PointWithUncertainty,
        ["GeodeticInformation"] = "03 01 400000 200000 05 44",
        ["Ext-GeographicalInformation"] = PointWithUncertainty,
        ["add-LocationEstimate"] = Point,

        ["IMEI"] = "2143658709214365",
        ["GSN-Address"] = "04 7f000001",
        ["DiameterIdentity"] = "6d6d652e6578616d706c65", // mme.example
        ["APN"] = "08 696e7465726e6574", // internet
        ["APN-OI-Replacement"] = "06 6d6e63303031 06 6d6363303031 04 67707273", // mnc001.mcc001.gprs
        ["pdp-Type"] = "f1 21",
        ["PDP-Address"] = "0a000001",
        ["PDP-Context.qos-Subscribed"] = "1b 92 1f",
        ["Ext-QoS-Subscribed"] = "02 73 96 fe fe 74 03 ff ff",
        ["ext2-QoS-Subscribed"] = "00 00 00",
        ["ext3-QoS-Subscribed"] = "00 00",
        ["mSNetworkCapability"] = "e5 e0",
        ["mSRadioAccessCapability"] = "13 65 a8 00",

        ["Ext-BearerServiceCode"] = "1a",
        ["Ext-TeleserviceCode"] = "11",
        ["signalInfo"] = "04 01 a0", // a bearer capability for speech
        ["ISDN-SubaddressString"] = "80 50 31",
        ["ussd-DataCodingScheme"] = "0f",
        ["dataCodingScheme"] = "0f",
        ["USSD-String"] = "aa180c3602", // *100#
        ["nameString"] = "c834",
        ["requestorIDString"] = "c834",
        ["lcsCodewordString"] = "c834",

        ["sm-RP-SMEA"] = "04 91 9909",
        ["MO-ForwardSM-Arg.sm-RP-UI"] = SmsSubmit,
        ["MT-ForwardSM-Arg.sm-RP-UI"] = SmsDeliver,
        ["ForwardSM-Arg.sm-RP-UI"] = SmsSubmit,
        ["MO-ForwardSM-Res.sm-RP-UI"] = "01 00 62101021436500",
        ["MT-ForwardSM-Res.sm-RP-UI"] = SmsReport,
        ["diagnosticInfo"] = "00 d3 00",
    };

    /// <summary>tshark warns of an extension that it has no dissector for. This one is any OCTET STRING.</summary>
    private static readonly ObjectId KnownExtension = ObjectId.Parse("2.5.29.14");

    public static object? Find(AsnType type, string place)
    {
        if (type.ValueType == typeof(Octets))
        {
            string? hex = new[] { place, place.Split('.')[^1], type.Name }
                .Select(Hex.GetValueOrDefault)
                .FirstOrDefault(found => found is not null);
            return hex is null ? null : (object)Octets.FromHex(hex);
        }

        // tshark reads this bare number as an IMSI, and complains if it is too long for one.
        if (place == "UpdateLocationResV2.hlr-Number")
        {
            return AddressString.Parse("9990001");
        }

        if (type.ValueType == typeof(BitString))
        {
            return NamedBits(type);
        }

        return type.ValueType == typeof(ObjectId) ? KnownExtension : null;
    }

    /// <summary>The lowest bit that has a name, in a string of the least size. tshark warns of nameless ones.</summary>
    private static BitString NamedBits(AsnType type)
    {
        Type? names = typeof(Ber).Assembly.GetType($"{typeof(Ber).Namespace}.{Names.Pascal(type.Name)}Bits");
        int[] bits = [.. names?.GetFields().Select(name => (int)name.GetRawConstantValue()!).Order().Take(1) ?? []];
        return BitString.Of(bits).PaddedTo((int)(type.Bounds?.Min ?? 1));
    }
}
