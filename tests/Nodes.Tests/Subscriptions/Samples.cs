using CsCheck;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>
/// Pieces of subscriber data as another vendor's HLR might send them, and generators that combine them.
/// </summary>
internal static class Samples
{
    public const string Scf = "91 99 09 00 F9";
    public const string OCsiBer = $"A0(30(30(0A(02) 02(07) 80({Scf}) 81(00))) 80(02))";
    public const string OCriteria = "A4(30(0A(02) 82(01)))";
    public const string SsCsiBer = $"A2(30(30(04(31)) 04({Scf})))";
    public const string TifCsiBer = "83()";
    public const string MCsiBer = $"A5(30(04(00) 04(02)) 02(05) 80({Scf}))";
    public const string VtCsiBer = $"A7(30(30(0A(0C) 02(07) 80({Scf}) 81(00))) 80(03))";
    public const string VtCriteria = "A8(30(0A(0C) A0(83(11))))";
    public const string MgCsiBer = $"A5(30(04(83)) 02(06) 80({Scf}))";
    public const string GprsCsiBer = $"A0(A0(30(80(01) 81(07) 82({Scf}) 83(00))) 81(03))";

    public static readonly Subscription Full = new()
    {
        Teleservices = [.. Enum.GetValues<Teleservice>()],
        BearerServices = [.. Enum.GetValues<BearerService>()],
        Apns = [.. Enumerable.Range(1, 50).Select(number => $"apn-{number}.example")],
        CallForwarding = CallForwarding.Services.Aggregate(new CallForwarding(), (all, service) => all.With(
            service, new Forwarding { Provisioned = true, Active = true, Number = Msisdn.Parse("999700000000099") })),
        CallBarring = CallBarring.Services.Aggregate(new CallBarring(), (all, service) => all.With(
            service, new Barring { Provisioned = true, Active = true })),
        SupplementaryServices =
            [.. Enum.GetValues<SupplementaryService>().Except([.. CallForwarding.Services, .. CallBarring.Services])],
        OperatorBarring = [.. Enum.GetValues<OperatorBarring>()],
        AllowedNodes = ["9990"],
        ZoneCodes = [.. Enumerable.Range(250, 10)],
        MCsi = Csi(Enum.GetValues<MobilityEvent>()[..5]),
        MgCsi = Csi(Enum.GetValues<MobilityEvent>()[5..]),
    };

    /// <summary>Everything here can be withdrawn or overwritten.</summary>
    private static readonly string[] Changes =
    [
        "81(91 99 79 00 10)", "81(91 99 79 00 20)", "82(0B)",
        "83(00)", "83(01) A8(03(01 8000))", "83(01) A8(03(01 4000) 03(04 80))",
        "A4(04(16))", "A4(04(10) 04(1E))", "A4(04(30) 04(38))",
        "A6(04(11))", "A6(04(10))", "A6(04(22) 04(21))", "A6(04(12) 04(62))",
        "A7(A0(04(29) 30(30(84(04)))))",
        "A7(A0(04(29) 30(30(83(10) 84(07) 85(91 99 79 00 30)))))",
        "A7(A0(04(29) 30(30(83(60) 84(06)) 30(83(00) 84(04)) 30(82(10) 84(04)))))",
        $"A7(A0(04(2A) 30({Many(8, NoReplyFeature)})))",
        "A7(A1(04(92) 30(30(83(20) 84(05)))))", "A7(A1(04(92) 30(30(84(04)))))", "A7(A1(04(90) 30(30(84(04)))))",
        "A7(A3(04(41) 84(05) 30(83(10) 83(60))))", "A7(A3(04(41) 84(04) 30(83(60) 82(18))))", "A7(A3(04(41) 84(05)))",
        "A7(A3(04(B1) 84(05)))", "A7(A4(02(02) 02(03)))",
        "A7(A2(30(30(02(01) 04(01020304) 0A(00)))))", "A7(A2(30(30(02(02) 04(01020305) 0A(00))) 30(30(04(01)))))",
        "89()", "AA(04(0002) 04(0001))", "AA(04(0003))",
        "AB(30(04(2143F5)))", "AB(30(04(1111F1)))", $"AC({Many(30, n => $"30(04(0000{n:D2}))")})",
        $"AD({OCsiBer})", $"AD({OCsiBer}{OCriteria}{TifCsiBer})", $"AD({SsCsiBer})",
        $"AD({MCsiBer})", $"AD({VtCsiBer})",
        $"AD({VtCsiBer}{VtCriteria})", "AD(A1())", $"AD({DCsi(1)})", $"AD({DCsi(10)})",
        $"B0(A1({Context(1, "internet")}))", $"B0(A1({Context(1, "ims")}{Context(3, "mms")}))",
        $"B0(A1({Context(2, "*")}) A2() 83({ApnName.Encode("mnc001.mcc001.gprs")}))",
        $"B0(05() A1({Many(50, n => Context(n + 1, "fleet"))}))", "97()", "98(02)",
        "B9(81(01))", "B9(A2(30(80(000001) 81(00)) 30(80(A00003) 81(01))))",
        "B6(A0(04(91 99 09 00 F8)))", "B6(A1(30(04(B1) 04(05))) A2(30(04(C1) 04(05))))",
        $"B6(A1({Many(4, n => $"30(04(B{n + 1}) 04(04))")}) A3(30(04(B5) 04(05))))",
        "9A(0F)", "BC(80(45) 81(05) 82(02) 83(01))", $"B1({GprsCsiBer})", $"B1({MgCsiBer})", "92(0800)",
        $"BF1F(A4(02(01) A1({ApnConfiguration(1)})) 89())", "BF1F(82(05) 86(91 99 09 00 F7))",
        $"BF1F(A4(02(02) A1({Many(12, n => ApnConfiguration(n + 2))})))",
        "9F24(0E10)", "9F27(0E10)", "9F2C()", "9F36()",
    ];

    private static readonly Gen<InsertSubscriberDataArg> AnyChange = Gen.Select(
        Gen.Int[0, Changes.Length - 1],
        Gen.Bool,
        (index, standsAlone) => standsAlone ? StandAlone(Changes[index]) : Segment(Changes[index]));

    public static Gen<SubscriberData> AnyData { get; } =
        AnyChange.Array[0, 25].Select(changes => Data("81(91 99 79 00 10) 82(0A) 83(00) 98(00)").After(changes));

    public static Gen<Subscription> AnySubscription { get; } = Gen.Int.Select(seed => Thinned(new Random(seed)));

    public static MobilityCsi Csi(params MobilityEvent[] events) =>
        new() { GsmScf = NodeNumber.Parse("9990009"), ServiceKey = 5, Events = [.. events] };

    public static string DCsi(int criteria) => $"A9(A0({Many(criteria, DialledNumber)}) 81(03))";

    public static string DialledNumber(int number) => $"30(04(81 11 F{number}) 02(07) 04({Scf}) 0A(00))";

    public static string ApnConfiguration(int id) => $"30(80({id:X2}) 81(01) 83(03696D73) A4(80(09) A1(80(0F))))";

    /// <summary>Checks a property on a fixed run of cases. A failure prints the seed that replays it.</summary>
    public static void Holds<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (var run = 1u; run <= count; run++)
        {
            cases.Sample(property, seed: new PCG(stream: 1, seed: run).ToString(), iter: 1, threads: 1);
        }
    }

    private static string NoReplyFeature(int number) =>
        $"30(83({0xD1 + number:X2}) 84(07) 85(91 99 79 00 00 00 00 00 F{number}) 86(08) 87(14))";

    private static string Many(int count, Func<int, string> item) =>
        string.Concat(Enumerable.Range(0, count).Select(item));

    private static Subscription Thinned(Random random)
    {
        return Full with
        {
            Teleservices = Some(Full.Teleservices),
            BearerServices = Some(Full.BearerServices),
            Apns = [.. Some(Full.Apns).Take(random.Next(3) * 10)],
            Category = random.Next(10, 12),
            CsAccess = Toss(),
            CallForwarding = Some([.. CallForwarding.Services]).Aggregate(Full.CallForwarding, (all, service) =>
                all.With(service, new Forwarding { Provisioned = Toss() })),
            CallBarring = Some([.. CallBarring.Services]).Aggregate(Full.CallBarring, (all, service) =>
                all.With(service, new Barring { Provisioned = Toss() })),
            SupplementaryServices = Some(Full.SupplementaryServices),
            CwActive = Toss(),
            OperatorBarring = Toss() ? Some(Full.OperatorBarring) : [],
            ZoneCodes = Toss() ? Some(Full.ZoneCodes) : [],
            MCsi = Toss() ? Full.MCsi : null,
            MgCsi = Toss() ? Full.MgCsi : null,
        };

        bool Toss() => random.Next(2) == 0;

        ValueList<T> Some<T>(ValueList<T> items) => [.. items.Where(_ => Toss())];
    }
}
