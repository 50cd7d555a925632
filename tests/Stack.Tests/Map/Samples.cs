using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>Values in their newest form, with fields that the older versions lack.</summary>
internal static class Samples
{
    public static readonly Imsi Imsi = Imsi.Parse("001010123456789");
    public static readonly AddressString Number = Msisdn.Parse("999100000001");

    public static readonly SendAuthenticationInfoArg VectorRequest =
        new() { Imsi = Imsi, NumberOfRequestedVectors = 5 };

    public static readonly MtForwardSmArg ToMobile = new()
    {
        SmRpDa = new() { Imsi = Imsi },
        SmRpOa = new() { ServiceCentreAddressOa = Number },
        SmRpUi = Octets.FromHex("04 04 91 9919 00 00 62101000000000 02 c834"),
    };

    public static readonly MoForwardSmArg FromMobile = new()
    {
        SmRpDa = new() { ServiceCentreAddressDa = Number },
        SmRpOa = new() { Msisdn = Number },
        SmRpUi = Octets.FromHex("01 00 04 91 9919 00 00 02 c834"),
    };

    public static readonly InsertSubscriberDataArg Data = new()
    {
        Msisdn = Number,
        TeleserviceList = [[0x11, 0x00]],
        ProvisionedSs =
        [
            new()
            {
                ForwardingInfo = new()
                {
                    SsCode = [0x2A],
                    ForwardingFeatureList = [new() { SsStatus = [0x07, 0x00], NoReplyConditionTime = 60 }],
                },
            },
            new() { EmlppInfo = new() { MaximumentitledPriority = 1, DefaultPriority = 2 } },
        ],
        OdbData = new() { OdbGeneralData = BitString.Of(0, 14) },
        NetworkAccessMode = NetworkAccessMode.OnlyCircuit,
        SuperChargerSupportedInHlr = AgeIndicator.Parse("1234"),
    };

    /// <summary>Test set 1 of TS 35.208.</summary>
    private static readonly AuthenticationQuintuplet Quintuplet = new()
    {
        Rand = Octets.FromHex("23553cbe9637a89d218ae64dae47bf35"),
        Xres = Octets.FromHex("a54211d5e3ba50bf"),
        Ck = Octets.FromHex("b40ba9a3c58b2a05bbf0d987b21bf8cb"),
        Ik = Octets.FromHex("f769bcd751044604127672711c6d3441"),
        Autn = Octets.FromHex("55f328b43577b9b94a9ffac354dfafb3"),
    };

    public static SendAuthenticationInfoRes Quintuplets(int count) =>
        new() { AuthenticationSetList = new() { QuintupletList = [.. Enumerable.Repeat(Quintuplet, count)] } };
}
