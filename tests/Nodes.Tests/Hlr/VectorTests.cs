using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Nodes.Tests.Network;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class VectorTests
{
    private static readonly Octets K = Octets.FromHex("000102030405060708090a0b0c0d0e0f");
    private static readonly SimKeys Usim = new(AuthenticationAlgorithm.Milenage, K, opc: K);

    private static SendAuthenticationInfoArg Request(int count) =>
        new() { Imsi = HlrScene.Imsi, NumberOfRequestedVectors = count };

    [TestCase(false, 3)]
    [TestCase(true, 1)]
    public void Five_quintuplets_come_in_segments_unless_that_is_prohibited(
        bool prohibited, int answers) => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, Usim);
        var syncs = scene.Disk.Syncs;

        var vectors = await QuintupletsAsync(scene.Vlr, Request(5) with { SegmentationProhibited = prohibited });

        Assert.That(vectors.Select(vector => Accepts(card, vector)), Is.EqualTo(Enumerable.Repeat(true, 5)));
        Assert.That(
            scene.Network.Wire.Take().Count(
                step => step.Contains("sendAuthenticationInfo result", StringComparison.Ordinal)),
            Is.EqualTo(answers));
        Assert.That(scene.Disk.Syncs - syncs, Is.EqualTo(1));
    });

    [Test]
    public void A_crash_right_after_the_answer_repeats_no_sequence_number() => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, Usim);
        scene.Disk.SyncTime = TimeSpan.FromSeconds(1);
        for (var life = 0; life < 3; life++)
        {
            Assert.That(Accepts(card, (await QuintupletsAsync(scene.Vlr, Request(1)))[0]), Is.True);
            await scene.RestartAsync();
        }
    });

    [Test]
    public void Vectors_that_wait_in_one_node_stay_fresh_while_those_of_others_are_used() => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, Usim);
        List<AuthenticationQuintuplet> vectors = [];
        foreach (var node in new[] { scene.Vlr, scene.Sgsn, scene.OtherVlr })
        {
            vectors.InsertRange(0, await QuintupletsAsync(node, Request(2)));
        }

        Assert.That(vectors.Select(vector => Accepts(card, vector)), Is.EqualTo(Enumerable.Repeat(true, 6)));
    });

    [Test]
    public void Only_a_genuine_AUTS_moves_the_sequence_number_and_its_replay_repeats_nothing() => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, Usim, sqn: 1_000_000);
        var stale = (await QuintupletsAsync(scene.Vlr, Request(1)))[0];
        var auts = ((SimAnswer.SynchronisationFailure)card.Authenticate(stale.Rand, stale.Autn)).Auts;

        List<bool> accepted = [];
        foreach (var token in new[] { new Octets(new byte[14]), auts, auts })
        {
            var request = Request(1) with { ReSynchronisationInfo = new() { Rand = stale.Rand, Auts = token } };
            accepted.Add(Accepts(card, (await QuintupletsAsync(scene.Vlr, request))[0]));
        }

        Assert.That(accepted, Is.EqualTo(new[] { false, true, true }));
    });

    [TestCase(AuthenticationAlgorithm.Comp128v1, 3, 5)]
    [TestCase(AuthenticationAlgorithm.Milenage, 2, 4)]
    [TestCase(AuthenticationAlgorithm.Milenage, 1, 4)]
    public void A_SIM_or_an_older_node_gets_triplets(
        AuthenticationAlgorithm algorithm, int version, int count) => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, algorithm == Usim.Algorithm ? Usim : new SimKeys(algorithm, K));

        var result = await scene.Vlr.AskAsync(Operations.SendAuthenticationInfo, Request(5), version);

        var triplets = result.AuthenticationSetList!.TripletList!;
        Assert.That(
            triplets.Select(vector => card.Authenticate(vector.Rand) == vector.Sres),
            Is.EqualTo(Enumerable.Repeat(true, count)));
        Assert.That((await scene.SubscriberAsync()).Sqn, Is.Zero);
    });

    [Test]
    public void A_subscriber_without_keys_gets_an_empty_result_and_a_stranger_an_error() => Run(async scene =>
    {
        Assert.That(
            (await scene.Vlr.AskAsync(Operations.SendAuthenticationInfo, Request(1))).AuthenticationSetList, Is.Null);
        await FailsAsync(MapErrors.UnknownSubscriber, QuintupletsAsync(scene.Vlr, Request(1) with { Imsi = Stranger }));
    });

    [Test]
    public void A_full_disk_gives_systemFailure_and_no_vectors() => Run(async scene =>
    {
        await InsertCardAsync(scene, Usim);
        scene.Disk.IsFull = true;

        await FailsAsync(MapErrors.SystemFailure, QuintupletsAsync(scene.Vlr, Request(1)));
        await FailsAsync(MapErrors.SystemFailure, scene.Vlr.RegisterAsync());
    });

    [Test]
    public void A_failure_report_is_taken_for_a_known_subscriber_only() => Run(async scene =>
    {
        var report =
            new AuthenticationFailureReportArg { Imsi = HlrScene.Imsi, FailureCause = FailureCause.WrongUserResponse };

        await scene.Vlr.AskAsync(Operations.AuthenticationFailureReport, report);
        await FailsAsync(
            MapErrors.UnknownSubscriber,
            scene.Vlr.AskAsync(Operations.AuthenticationFailureReport, report with { Imsi = Stranger }));
    });

    [Test]
    public void No_sequence_number_is_used_again_after_a_restore_or_a_second_one() => Run(async scene =>
    {
        var card = await InsertCardAsync(scene, Usim);
        var backup = new MemoryDisk(scene.Network.Loop);
        await scene.Hlr.BackUpAsync(backup.Open());

        for (var life = 0; life < 3; life++)
        {
            var vectors = await QuintupletsAsync(scene.Vlr, Request(5));
            Assert.That(vectors.Select(vector => Accepts(card, vector)), Is.All.True);
            await scene.Network.SettleAsync();
            await scene.RestartAsync(backup.Copy());
        }
    });

    internal static async Task<SimulatedSim> InsertCardAsync(HlrScene scene, SimKeys? keys = null, long sqn = 0)
    {
        await scene.Hlr.Provisioning.ChangeAsync(HlrScene.Imsi, stored => stored! with { Keys = keys ?? Usim });
        return new SimulatedSim(keys ?? Usim, sqn);
    }

    private static bool Accepts(SimulatedSim card, AuthenticationQuintuplet vector) =>
        card.Authenticate(vector.Rand, vector.Autn) == new SimAnswer.Accepted(vector.Xres, vector.Ck, vector.Ik);

    private static async Task<ValueList<AuthenticationQuintuplet>> QuintupletsAsync(
        ScriptedNode node, SendAuthenticationInfoArg request) =>
        (await node.AskAsync(Operations.SendAuthenticationInfo, request)).AuthenticationSetList!.QuintupletList!;
}
