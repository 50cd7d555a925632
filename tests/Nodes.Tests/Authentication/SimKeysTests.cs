using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Nodes.Tests.Authentication;

public sealed class SimKeysTests
{
    [Test]
    public void Every_value_survives_storage()
    {
        var stored = new SimKeys(
            AuthenticationAlgorithm.Tuak, Key('a', 64), Key('b', 64), null, amf: 0x8001, indBits: 7,
            AuthenticationAlgorithm.Comp128v2, Key('c'), resLength: 16, keccakIterations: 2);

        var keys = SimKeys.Decode(stored.Encoded);

        Assert.That(keys, Is.EqualTo(stored));
        Assert.That(
            new object?[] { keys.K, keys.Op, keys.Opc, keys.GsmKi, keys.GsmAlgorithm },
            Is.EqualTo(new object?[]
            {
                Key('a', 64), Key('b', 64), null, Key('c'), AuthenticationAlgorithm.Comp128v2,
            }));
        Assert.That($"{keys.Amf:x} {keys.IndBits} {keys.ResLength} {keys.KeccakIterations}", Is.EqualTo("8001 7 16 2"));
        Assert.That(() => SimKeys.Decode(new Octets(stored.Encoded.Memory[..^1])), Throws.TypeOf<FormatException>());
    }

    [TestCase(AuthenticationAlgorithm.Milenage, 30, 0, 32, "k")]
    [TestCase(AuthenticationAlgorithm.Milenage, 64, 0, 32, "k")]
    [TestCase(AuthenticationAlgorithm.Milenage, 32, 0, 0, "opc")]
    [TestCase(AuthenticationAlgorithm.Milenage, 32, 32, 32, "op")]
    [TestCase(AuthenticationAlgorithm.Tuak, 32, 32, 0, "op")]
    [TestCase(AuthenticationAlgorithm.Comp128v1, 32, 0, 32, "opc")]
    public void Keys_that_do_not_fit_the_algorithm_are_refused_by_name_and_not_shown(
        AuthenticationAlgorithm algorithm, int k, int op, int opc, string field)
    {
        Assert.That(
            () => new SimKeys(algorithm, Key('a', k), op > 0 ? Key('a', op) : null, opc > 0 ? Key('a', opc) : null),
            Throws.TypeOf<SimKeysException>().With.Property("Field").EqualTo(field).And.Message.Not.Contains("aaaa"));
    }

    [Test]
    public void Keys_and_vectors_do_not_print_their_secrets()
    {
        var keys = new SimKeys(AuthenticationAlgorithm.Xor, Key('a'));
        var vector = AuthenticationCentre.Quintuplet(keys, Key('0'), sqn: 32);
        var answer = new SimulatedSim(keys).Authenticate(vector.Rand, vector.Autn);

        var printed = $"{keys} {vector} {vector.ToTriplet()} {answer}";
        Assert.That(printed, Is.EqualTo("Xor keys quintuplet triplet Accepted"));
    }

    private static Octets Key(char digit, int digits = 32) => Octets.FromHex(new string(digit, digits));
}
