using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Tcap;

/// <summary>The component sublayer of Q.774, and the rejects of TS 29.002 15.1.</summary>
internal sealed class ComponentTests : DialogueStory
{
    private static readonly string Updating = Invoke(1, 2, UpdateArgument);
    private static readonly string Updated = Result(1, 2, UpdateResult);

    [TestCase("a503020105", null, "800100", TestName = "An_unrecognised_component_is_rejected")]
    [TestCase("a103020105", 5, "800101", TestName = "An_invoke_without_an_operation_is_mistyped")]
    [TestCase("a10702020100020102", null, "800101", TestName = "An_invoke_id_out_of_range_is_mistyped")]
    [TestCase("a106020105027f02", 5, "800102", TestName = "A_field_that_overruns_is_badly_structured")]
    [TestCase("a120020105", 5, "800102", TestName = "A_component_that_is_cut_short_is_badly_structured")]
    [TestCase("a10602010502017e", 5, "810101", TestName = "An_unrecognised_operation_is_rejected")]
    [TestCase("a10702010506022a03", 5, "810101", TestName = "A_global_operation_is_unrecognised")]
    [TestCase("a109020105800109020102", 5, "810105", TestName = "An_unrecognised_linked_id_is_rejected")]
    [TestCase("a203020105", 5, "820100", TestName = "A_result_of_no_invoke_is_rejected")]
    [TestCase("a703020105", 5, "820100", TestName = "A_result_segment_of_no_invoke_is_rejected")]
    [TestCase("a306020105020101", 5, "830100", TestName = "An_error_of_no_invoke_is_rejected")]
    public void A_rejected_component_leaves_the_dialogue_open(string component, int? id, string problem) =>
        Tell(async () =>
        {
            AcceptUpdates();
            Peer.Send(ToHlr, Begin("07", Request(1, 3), component));
            var answer = await Peer.NextAsync();
            Assert.That(answer, Is.EqualTo(Continue(OriginOf(answer), "07", Accepted(1, 3), Reject(id, problem))));

            Peer.Reply(Continue("07", OriginOf(answer), "", Updating));
            Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", "", Updated)));
        });

    [Test]
    public void A_duplicate_invoke_id_is_rejected_and_the_first_invoke_answered() => Tell(async () =>
    {
        var seen = AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Updating, Updating));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(1, 3), Reject(1, "810100"), Updated)));
        Assert.That(seen, Has.Count.EqualTo(1));
    });

    [TestCase("")]
    [TestCase("3000")]
    [TestCase("0500")]
    public void A_mistyped_argument_is_rejected_and_ends_the_dialogue(string argument) => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Invoke(1, 2, argument)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(1, 3), Reject(1, "810102"))));
    });

    [Test]
    public void A_reject_is_never_rejected() => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Updating, Reject(9, "810101"), "a403020101"));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(1, 3), Updated)));
    });

    [TestCase("a406020101810102", null, TestName = "A_reject_fails_its_call")]
    [TestCase("a20a02010130050201023000", "820102", TestName = "A_mistyped_result_is_rejected")]
    [TestCase("a30602010102017e", "830102", TestName = "An_unrecognised_error_is_rejected")]
    [TestCase("a303020101", "800101", TestName = "An_error_without_a_code_is_rejected")]
    public void An_answer_that_cannot_be_used_fails_its_call(string component, string? problem) => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(Continue("07", OriginOf(await Peer.NextAsync()), Accepted(1, 3), component));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Rejected));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", "", problem is null ? [] : [Reject(1, problem)])));
    });

    [Test]
    public void An_end_without_the_answer_fails_the_call() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(End(OriginOf(await Peer.NextAsync()), Accepted(1, 3)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Aborted));
    });

    [Test]
    public void Result_segments_are_joined_whatever_their_order() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.SendRoutingInfo, ToPeer, new SendRoutingInfoArg
        {
            Msisdn = PeerNode,
            InterrogationType = InterrogationType.BasicCall,
            GmscOrGsmScfAddress = VlrNode,
        });
        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(Continue("07", id, Accepted(5, 3), Result(1, 22, Tlv("a3", Tlv("82", HlrNumber)), tag: "a7")));
        Peer.Reply(End(id, "", Result(1, 22, Tlv("a3", Tlv("89", Bytes.Imsi), Tlv("04", PeerNumber)))));

        Assert.That(await call, Is.EqualTo(new SendRoutingInfoRes
        {
            Imsi = Subscriber,
            ExtendedRoutingInfo = new() { RoutingInfo = new() { RoamingNumber = PeerNode } },
            VmscAddress = HlrNode,
        }));
    });

    [Test]
    public void Endless_result_segments_are_rejected() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        var id = OriginOf(await Peer.NextAsync());
        var segment = Result(1, 2, Tlv("30", Tlv("04", new string('0', 300))), tag: "a7");
        for (var count = 0; count < 120; count++)
        {
            Peer.Reply(Continue("07", id, count == 0 ? Accepted(1, 3) : "", segment));
        }

        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Rejected));
    });

    [Test]
    public void Invokes_of_one_turn_share_as_few_udts_as_hold_them() => Tell(async () =>
    {
        var insertion = new InsertSubscriberDataArg { TeleserviceList = [.. Enumerable.Repeat<Octets>([0x11], 20)] };
        Hlr.Serve(Operations.UpdateLocation, async request =>
        {
            await Task.WhenAll(Enumerable.Range(0, 5).Select(
                _ => request.Dialogue.InvokeAsync(Operations.InsertSubscriberData, insertion)));
            return new() { HlrNumber = HlrNode };
        });
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Updating));

        var burst = await Peer.RestAsync();
        var id = OriginOf(burst[0]);
        var argument = Tlv("30", Tlv("a6", [.. Enumerable.Repeat("040111", 20)]));
        string[] invokes = [.. Enumerable.Range(1, 5).Select(invokeId => Invoke(invokeId, 7, argument))];
        Assert.That(
            burst,
            Is.EqualTo([Continue(id, "07", Accepted(1, 3), invokes[..2]), Continue(id, "07", "", invokes[2..])]));
        Assert.That(Carried.Select(message => message.Data.Span[0]), Is.All.EqualTo(0x09), "UDT");

        Peer.Reply(Continue("07", id, "", Result(1), Result(2), Result(3), Result(5), Result(4)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", "", Updated)));
    });
}
