using System.Globalization;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Authentication;

/// <summary>Compares the algorithms with Osmocom's on random keys.</summary>
public sealed class OsmoAucGenTests
{
    private const int Cards = 20;

    [TestCase(AuthenticationAlgorithm.Comp128v1)]
    [TestCase(AuthenticationAlgorithm.Comp128v2)]
    [TestCase(AuthenticationAlgorithm.Comp128v3)]
    [TestCase(AuthenticationAlgorithm.Xor)]
    public async Task Triplets_agree(AuthenticationAlgorithm algorithm)
    {
        var random = new Random(1);
        for (var card = 0; card < Cards; card++)
        {
            var keys = new SimKeys(algorithm, Key(random));
            var ours = AuthenticationCentre.Triplets(keys, 2, random)[1];

            var theirs = await RunAsync($"-2 -a {algorithm} -k {keys.K} -r {ours.Rand}");

            Assert.That($"{ours.Sres} {ours.Kc}", Is.EqualTo($"{theirs["SRES"]} {theirs["Kc"]}"));
        }
    }

    [TestCase(AuthenticationAlgorithm.Milenage)]
    [TestCase(AuthenticationAlgorithm.Xor)]
    public async Task Quintuplets_and_their_conversion_agree(AuthenticationAlgorithm algorithm)
    {
        var random = new Random(2);
        for (var card = 0; card < Cards; card++)
        {
            var keys = Usim(algorithm, random);
            var (last, ind) = (random.NextInt64(1L << 47), random.Next(32));
            var ours = AuthenticationCentre.Quintuplets(keys, last, ind, 5, random)[^1];
            var triplet = AuthenticationCentre.Triplet(keys, ours.Rand);

            // With XOR the program uses the SEQ before the one that it is given.
            var sqn = AuthenticationCentre.NextSqn(keys, last, ind, algorithm == AuthenticationAlgorithm.Xor ? 6 : 5);
            var theirs = await RunAsync($"{Arguments(keys)} -s {sqn} -r {ours.Rand}");

            Assert.That(
                $"{ours.Autn} {ours.Xres} {ours.Ck} {ours.Ik} {triplet.Sres} {triplet.Kc}".Split(),
                Is.EqualTo("AUTN RES CK IK SRES Kc".Split().Select(name => theirs[name])));
        }
    }

    [Test]
    public async Task The_simulated_cards_AUTS_leads_both_centres_to_the_same_next_vector()
    {
        var random = new Random(3);
        for (var card = 0; card < Cards; card++)
        {
            var keys = Usim(AuthenticationAlgorithm.Milenage, random);
            var sim = new SimulatedSim(keys, sqn: random.NextInt64(1000, 1L << 47));
            var stale = AuthenticationCentre.Quintuplet(keys, Key(random), sqn: 32);
            var auts = ((SimAnswer.SynchronisationFailure)sim.Authenticate(stale.Rand, stale.Autn)).Auts;
            var ind = random.Next(32);

            var theirs = await RunAsync($"{Arguments(keys)} -A {auts} -i {ind} -r {stale.Rand}");

            var sqn = AuthenticationCentre.Resynchronise(keys, stale.Rand, auts)!.Value;
            Assert.That(
                (sqn, AuthenticationCentre.NextSqn(keys, sqn, ind, 1)),
                Is.EqualTo((Number(theirs["SQN.MS"]), Number(theirs["SQN"]))));
        }
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static Octets Key(Random random)
    {
        var key = new byte[16];
        random.NextBytes(key);
        return new Octets(key);
    }

    private static SimKeys Usim(AuthenticationAlgorithm algorithm, Random random)
    {
        var amf = (ushort)random.Next();
        return (algorithm, random.Next(2)) switch
        {
            (AuthenticationAlgorithm.Xor, _) => new SimKeys(algorithm, Key(random), amf: amf),
            (_, 0) => new SimKeys(algorithm, Key(random), op: Key(random), amf: amf),
            _ => new SimKeys(algorithm, Key(random), opc: Key(random), amf: amf),
        };
    }

    private static string Arguments(SimKeys keys) => $"-3 -a {keys.Algorithm} -k {keys.K} -f {keys.Amf:x4} "
        + (keys.Op is { } op ? $"-O {op}" : $"-o {keys.Opc ?? keys.K}");

    private static async Task<Dictionary<string, string>> RunAsync(string arguments)
    {
        var result = await Programs.RunAsync("osmo-auc-gen", arguments.Split());
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return result.Lines.Select(line => line.Split(":\t")).Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
    }
}
