using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Nodes.Tests.Authentication;

public sealed class AlgorithmTests
{
    [Test]
    public void Milenage_reproduces_the_published_test_sets(
        [ValueSource(typeof(PublishedTestSets), nameof(PublishedTestSets.Milenage))] TestSet set,
        [Values] bool fromOp,
        [Values] bool onTheLibrary)
    {
        var k = Convert.FromHexString(set.K);
        var cipher = onTheLibrary ? new Aes128.Library(k) : Aes128.Create(k);
        using var milenage = new Milenage(cipher, Convert.FromHexString(fromOp ? set.Op : set.Opc), fromOp);

        Assert.That(Outputs(milenage, set), Is.EqualTo(Published(set)));
    }

    [Test]
    public void Tuak_reproduces_the_published_test_sets(
        [ValueSource(typeof(PublishedTestSets), nameof(PublishedTestSets.Tuak))] TestSet set, [Values] bool fromTop)
    {
        var operatorKey = Convert.FromHexString(fromTop ? set.Op : set.Opc);
        using var tuak = new Tuak(Octets.FromHex(set.K), operatorKey, fromTop, set.KeccakIterations);

        Assert.That(Outputs(tuak, set), Is.EqualTo(Published(set)));
    }

    [Test]
    public void A_Tuak_quintuplet_is_made_of_the_published_outputs()
    {
        var set = PublishedTestSets.Tuak[0];
        var keys = new SimKeys(
            AuthenticationAlgorithm.Tuak, Hex(set.K), op: Hex(set.Op), amf: set.AmfValue, resLength: 4);

        var vector = AuthenticationCentre.Quintuplet(keys, set.RandValue, set.SqnValue);

        var autn = $"{set.SqnValue ^ Convert.ToInt64(set.F5, 16):x12}{set.Amf}{set.F1}";
        var published = new Quintuplet(set.RandValue, Hex(set.F2), Hex(set.F3), Hex(set.F4), Hex(autn));
        Assert.That(vector, Is.EqualTo(published));
    }

    private static Octets Hex(string hex) => Octets.FromHex(hex);

    private static string[] Published(TestSet set) => [set.F1, set.F1Star, set.F2, set.F3, set.F4, set.F5, set.F5Star];

    private static string[] Outputs(AkaFunctions functions, TestSet set)
    {
        var outputs = Published(set)[..5].Select(hex => new byte[hex.Length / 2]).ToArray();
        var rand = set.RandValue.Span;
        functions.F1(rand, set.SqnValue, set.AmfValue, outputs[0]);
        functions.F1Star(rand, set.SqnValue, set.AmfValue, outputs[1]);
        var ak = functions.F2345(rand, outputs[2], outputs[3], outputs[4]);
        return [.. outputs.Select(Convert.ToHexStringLower), $"{ak:x12}", $"{functions.F5Star(rand):x12}"];
    }
}
