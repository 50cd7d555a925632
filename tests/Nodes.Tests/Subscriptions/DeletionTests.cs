using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Samples;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>TS 29.002 8.8.2.3.</summary>
public sealed class DeletionTests
{
    [TestCase("83(21)", "11 12 22 62")]
    [TestCase("83(10)", "21 22 62")]
    [TestCase("83(70)", "11 12")]
    [TestCase("83(80)", "21 22")]
    [TestCase("83(00)", "")]
    [TestCase("82(00)", "11 12 21 22 62")]
    public void A_group_code_withdraws_its_teleservices(string code, string left)
    {
        var data = Data("A6(04(11) 04(12) 04(21) 04(22) 04(62))").Delete(Deletion($"A1({code})"));

        Assert.That(string.Join(' ', data.Fields.TeleserviceList ?? []), Is.EqualTo(left));
    }

    [TestCase("82(10)", "1e 26 30 d9")]
    [TestCase("82(18)", "16 26 30 d9")]
    [TestCase("82(50)", "1e 26 d9")]
    [TestCase("82(60)", "1e d9")]
    [TestCase("82(D0)", "16 1e 26 30")]
    public void A_group_code_withdraws_its_bearer_services(string code, string left)
    {
        var data = Data("A4(04(16) 04(1E) 04(26) 04(30) 04(D9))").Delete(Deletion($"A1({code})"));

        Assert.That(string.Join(' ', data.Fields.BearerServiceList!), Is.EqualTo(left));
    }

    [TestCase("11", "19 21 29 92 9a")]
    [TestCase("10", "19 21 29 92 9a")]
    [TestCase("20", "11 19 92 9a")]
    [TestCase("28", "11 19 21 92 9a")]
    [TestCase("90", "11 19 21 29")]
    [TestCase("91", "11 19 21 29 9a")]
    [TestCase("99", "11 19 21 29 92")]
    [TestCase("00", "")]
    public void A_group_code_withdraws_its_supplementary_services(string code, string left)
    {
        var entries = "11 19 21 29 92 9A".Split(' ').Select(service => $"A3(04({service}) 84(05))");

        var data = Data($"A7({string.Concat(entries)})").Delete(Deletion($"A2(04({code}))"));

        Assert.That(
            string.Join(' ', data.Fields.ProvisionedSs?.Select(entry => entry.SsData!.SsCode) ?? []), Is.EqualTo(left));
    }

    [TestCase("A7(A2(30()))", "A2(04(61))", Description = "closed user groups")]
    [TestCase("A7(A4(02(02) 02(03)))", "A2(04(A1))", Description = "eMLPP")]
    [TestCase("BC(80(45) 81(05) 82(02) 83(01))", "A2(04(45))", Description = "multicall")]
    [TestCase("B6(A1(30(04(B1) 04(05))) A2(30(04(C1) 04(05))))", "A2(04(B0) 04(C1))", Description = "LCS classes")]
    [TestCase("B6(A0(04(91 99 09 00 F8)))", "8D()", Description = "GMLC list")]
    [TestCase("89()", "84()", Description = "roaming restriction")]
    [TestCase("97()", "8B()", Description = "roaming restriction in the SGSN")]
    [TestCase("AA(04(0001) 04(0002))", "85(FFFF)", Description = "regional subscription")]
    [TestCase("AB(30(04(2143F5)))", "87()", Description = "VBS")]
    [TestCase("AC(30(04(2143F5)))", "88()", Description = "VGCS")]
    [TestCase("B9(81(01) A2(30(80(000001) 81(00))))", "AC(05())", Description = "all LSA data")]
    [TestCase("B9(A2(30(80(A00001) 81(00))))", "AC(30(04(A00001)))", Description = "one LSA")]
    [TestCase("9A(0F)", "8E()", Description = "IST")]
    [TestCase("92(0800)", "90()", Description = "charging characteristics")]
    [TestCase("BF1F(86(91 99 09 00 F7))", "91()", Description = "STN-SR")]
    [TestCase("BF1F(82(05))", "B2(05())", Description = "all EPS data")]
    [TestCase("BF20(30(03(05 00000020)))", "94()", Description = "CSG")]
    [TestCase("9F24(0E10)", "96()", Description = "RAU timer")]
    [TestCase("9F27(0E10)", "97()", Description = "LAU timer")]
    [TestCase("9F29(91 99 79 00 50)", "99()", Description = "additional MSISDN")]
    [TestCase("9F30(00000001)", "9E()", Description = "UE usage type")]
    [TestCase($"AD({OCsiBer}{MCsiBer}) B1({MgCsiBer})", "89()", Description = "all CAMEL data")]
    [TestCase($"AD({OCsiBer}{OCriteria})", "8F(00 80)", Description = "O-CSI with its criteria")]
    [TestCase($"AD({VtCsiBer}{VtCriteria})", "8F(00 08)", Description = "VT-CSI with its criteria")]
    public void A_withdrawal_takes_its_data_and_nothing_else(string held, string withdrawal) => Assert.That(
        Data("82(0A)", held).Delete(Deletion(withdrawal)).Encoded, Is.EqualTo(Sequence("82(0A)")));

    [Test]
    public void Specific_withdrawal_takes_only_m_csi_or_mg_csi()
    {
        var held = Data($"AD({OCsiBer}{MCsiBer}) B1({GprsCsiBer}{MgCsiBer})");

        Assert.That(
            held.Delete(Deletion("8F(00 02)")).Encoded,
            Is.EqualTo(Sequence($"AD({OCsiBer}) B1({GprsCsiBer}{MgCsiBer})")));
        Assert.That(
            held.Delete(Deletion("8F(05 0020)")).Encoded,
            Is.EqualTo(Sequence($"AD({OCsiBer}{MCsiBer}) B1({GprsCsiBer})")));
    }

    [Test]
    public void Pdp_contexts_are_withdrawn_by_identifier_or_all_at_once()
    {
        var held = Data($"B0(A1({Context(1, "internet")}{Context(2, "mms")}))");

        Assert.That(held.Delete(Deletion("AA(30(02(01) 02(09)))")).Apns, Is.EqualTo(["mms"]));
        Assert.That(held.Delete(Deletion("AA(30(02(01) 02(02)))")), Is.EqualTo(SubscriberData.Empty));
        Assert.That(held.Delete(Deletion("AA(05())")), Is.EqualTo(SubscriberData.Empty));
    }
}
