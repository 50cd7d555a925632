using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Nodes.Tests.Authentication;

public sealed class SimulatedSimTests
{
    private static readonly Octets K = Octets.FromHex(new string('1', 32));

    private static readonly SimKeys[] Usims =
    [
        new(AuthenticationAlgorithm.Milenage, K, opc: Octets.FromHex(new string('2', 32))),
        new(AuthenticationAlgorithm.Tuak, K, op: Octets.FromHex(new string('2', 64)), resLength: 16),
        new(AuthenticationAlgorithm.Xor, K, indBits: 2),
    ];

    [TestCaseSource(nameof(Usims))]
    public void A_fresh_challenge_is_answered_and_a_replayed_one_is_not(SimKeys keys)
    {
        var sim = new SimulatedSim(keys);
        var vector = AuthenticationCentre.Quintuplets(keys, sqn: 0, ind: 1, count: 1, new Random(1))[0];

        Assert.That(Challenge(sim, vector), Is.EqualTo(new SimAnswer.Accepted(vector.Xres, vector.Ck, vector.Ik)));
        Assert.That(Challenge(sim, vector), Is.TypeOf<SimAnswer.SynchronisationFailure>());
    }

    [TestCaseSource(nameof(Usims))]
    public void A_challenge_made_with_other_keys_is_a_MAC_failure(SimKeys keys)
    {
        var others = new SimKeys(keys.Algorithm, Octets.FromHex(new string('3', 16) + new string('4', 16)), keys.Op,
            keys.Opc);
        var vector = AuthenticationCentre.Quintuplets(others, sqn: 0, ind: 0, count: 1, new Random(1))[0];

        Assert.That(Challenge(new SimulatedSim(keys), vector), Is.TypeOf<SimAnswer.MacFailure>());
    }

    [TestCaseSource(nameof(Usims))]
    public void A_card_that_is_ahead_accepts_the_first_vector_after_resynchronisation(SimKeys keys)
    {
        var random = new Random(1);
        var sim = new SimulatedSim(keys, sqn: 70_000);
        var stale = AuthenticationCentre.Quintuplets(keys, sqn: 0, ind: 0, count: 1, random)[0];
        var auts = ((SimAnswer.SynchronisationFailure)Challenge(sim, stale)).Auts;

        var sqn = AuthenticationCentre.Resynchronise(keys, stale.Rand, auts);

        Assert.That(sqn, Is.EqualTo(70_000));
        var fresh = AuthenticationCentre.Quintuplets(keys, sqn!.Value, ind: 0, count: 1, random)[0];
        Assert.That(Challenge(sim, fresh), Is.TypeOf<SimAnswer.Accepted>());
        Assert.That(AuthenticationCentre.Resynchronise(keys, fresh.Rand, new Octets(new byte[14])), Is.Null);
        Assert.That(AuthenticationCentre.Resynchronise(keys, stale.Rand, new Octets(auts.Memory[1..])), Is.Null);
    }

    [TestCaseSource(nameof(Usims))]
    public void Vectors_that_wait_in_one_node_stay_fresh_while_later_ones_of_another_are_used(SimKeys keys)
    {
        var random = new Random(1);
        var sim = new SimulatedSim(keys);
        var inVlr = AuthenticationCentre.Quintuplets(keys, sqn: 0, ind: 0, count: 5, random);
        var sqn = AuthenticationCentre.NextSqn(keys, sqn: 0, ind: 0, count: 5);
        var inSgsn = AuthenticationCentre.Quintuplets(keys, sqn, ind: 1, count: 5, random);

        var answers = inSgsn.Concat(inVlr).Select(vector => Challenge(sim, vector)).ToList();

        Assert.That(answers, Is.All.TypeOf<SimAnswer.Accepted>());
    }

    [Test]
    public void A_separate_GSM_key_makes_the_triplets()
    {
        var ki = Octets.FromHex(new string('5', 32));
        var both = new SimKeys(
            AuthenticationAlgorithm.Milenage, K, opc: K, gsmAlgorithm: AuthenticationAlgorithm.Comp128v1, gsmKi: ki);

        var vector = AuthenticationCentre.Triplets(both, 1, new Random(1))[0];

        var sim = new SimulatedSim(new SimKeys(AuthenticationAlgorithm.Comp128v1, ki));
        Assert.That(sim.Authenticate(vector.Rand), Is.EqualTo(vector.Sres));
    }

    private static SimAnswer Challenge(SimulatedSim sim, Quintuplet vector) =>
        sim.Authenticate(vector.Rand, vector.Autn);
}
