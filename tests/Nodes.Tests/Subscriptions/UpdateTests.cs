using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Samples;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>The stand-alone messages for a change, byte for byte.</summary>
public sealed class UpdateTests
{
    private const string AgeElement = "9B(A1A2A3A4A5A6)";

    [TestCase("A6(04(11))", "A6(04(11) 04(21))", "A6(04(21))", Description = "a teleservice added")]
    [TestCase("81(91 99 79 00 10) 82(0A)", "81(91 99 79 00 20) 82(0A)", "81(91 99 79 00 20)", Description = "MSISDN")]
    [TestCase("83(01) A8(03(01 8000))", "83(01) A8(03(01 4000))", "83(01) A8(03(01 4000))", Description = "other ODB")]
    [TestCase("83(01) A8(03(01 8000))", "83(00)", "83(00)", Description = "ODB lifted")]
    [TestCase("A7(A3(04(41) 84(05)))", "A7(A3(04(41) 84(04)))", "A7(A3(04(41) 84(04)))", Description = "deactivation")]
    [TestCase(
        $"AD({OCsiBer}{SsCsiBer}{TifCsiBer})",
        $"AD({OCsiBer}{SsCsiBer})",
        $"AD({OCsiBer}{SsCsiBer})",
        Description = "phase 2 set")]
    public void An_insertion_is_enough(string before, string after, string sent)
    {
        var update = Change(before, after);

        Assert.That(update.Deletions, Is.Empty);
        Assert.That(update.Insertions, Is.EqualTo([StandAlone(sent, AgeElement)]));
    }

    [TestCase("A6(04(11) 04(22))", "A6(04(11))", "A1(83(22))", Description = "a teleservice")]
    [TestCase("A7(A3(04(41) 84(05)))", "", "A2(04(41))", Description = "a supplementary service")]
    [TestCase("AA(04(0001))", "", "85(0000)", Description = "the regional subscription")]
    [TestCase($"AD({OCsiBer}{MCsiBer})", $"AD({OCsiBer})", "8F(00 02)", Description = "one CSI of two")]
    [TestCase($"AD({MCsiBer})", "", "89()", Description = "the last CSI")]
    public void A_deletion_is_followed_by_the_age_alone(string before, string after, string sent)
    {
        var update = Change(before, after);

        Assert.That(update.Deletions, Is.EqualTo([Deletion(sent)]));
        Assert.That(update.Insertions, Is.EqualTo([StandAlone(AgeElement)]));
    }

    [Test]
    public void Changed_pdp_contexts_are_sent_without_the_flag_that_would_wipe_the_others()
    {
        var update = Change(
            $"B0(A1({Context(1, "internet")}{Context(2, "mms")}{Context(3, "wap")}))",
            $"B0(A1({Context(1, "ims")}{Context(2, "mms")}))");

        Assert.That(update.Deletions, Is.EqualTo([Deletion("AA(30(02(03)))")]));
        Assert.That(update.Insertions, Is.EqualTo([StandAlone($"B0(A1({Context(1, "ims")}))", AgeElement)]));
    }

    [Test]
    public void What_a_withdrawal_takes_too_much_is_inserted_again()
    {
        var update = Change($"AD({VtCsiBer}{VtCriteria})", $"AD({VtCsiBer})");

        Assert.That(update.Deletions, Is.EqualTo([Deletion("8F(00 08)")]));
        Assert.That(update.Insertions, Is.EqualTo([StandAlone($"AD({VtCsiBer})", AgeElement)]));
    }

    [TestCase("81(91 99 79 00 10)", Description = "MSISDN")]
    [TestCase("93(06 80)", Description = "access restriction")]
    [TestCase("9F63(01)", Description = "an unknown element")]
    public void An_update_that_cannot_withdraw_a_part_says_so_and_has_no_age(string part)
    {
        var update = Change(part, "A6(04(11))");

        Assert.That(update.IsComplete, Is.False);
        Assert.That(update.Insertions, Is.EqualTo([StandAlone("A6(04(11))")]));
    }

    [Test]
    public void Without_an_age_a_deletion_stands_alone()
    {
        var update =
            SubscriberData.Empty.Update(Data("A6(04(11))").Differences(SubscriberData.Empty), Wire.Imsi, age: null);

        Assert.That(update.Deletions, Has.Count.EqualTo(1));
        Assert.That(update.Insertions, Is.Empty);
    }

    private static DataUpdate Change(string before, string after) =>
        Data(after).Update(Data(after).Differences(Data(before)), Wire.Imsi, Age);
}
