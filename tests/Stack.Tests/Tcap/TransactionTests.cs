using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Tcap;

/// <summary>The transaction sublayer and dialogue handling of Q.774.</summary>
internal sealed class TransactionTests : DialogueStory
{
    private static string UpdateBegin(string id) => Begin(id, Request(1, 3), Invoke(1, 2, UpdateArgument));

    private static string UpdateEnd(string id) => End(id, Accepted(1, 3), Result(1, 2, UpdateResult));

    [TestCase("07")]
    [TestCase("0007")]
    [TestCase("ff0007")]
    [TestCase("ffffffff")]
    public void A_peer_gets_its_transaction_id_back_at_its_own_length(string id) => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, UpdateBegin(id));
        Assert.That(await Peer.RestAsync(), Is.EqualTo([UpdateEnd(id)]));
    });

    [Test]
    public void Indefinite_and_long_lengths_are_read() => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, $"6280 48810107 {Request(1, 3)} 6c80 a180 020101 020102 {UpdateArgument} 0000 0000 0000"
            .Replace(" ", "", StringComparison.Ordinal));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(UpdateEnd("07")));
    });

    [TestCase("6303480107", 0, TestName = "An_unrecognised_message_type_is_aborted")]
    [TestCase("6509480107490401020304", 1, TestName = "A_continue_of_no_transaction_is_aborted")]
    [TestCase("62204801076c05a1", 2, TestName = "A_begin_that_is_cut_short_is_aborted")]
    [TestCase("62054801076c7f", 2, TestName = "A_portion_that_overruns_the_message_is_aborted")]
    [TestCase("6206480107490108", 3, TestName = "A_begin_with_a_destination_is_aborted")]
    [TestCase("6206480107480108", 3, TestName = "A_begin_with_two_origins_is_aborted")]
    [TestCase("6503480107", 3, TestName = "A_continue_without_a_destination_is_aborted")]
    public void A_faulty_message_is_aborted(string message, int cause) => Tell(async () =>
    {
        Peer.Send(ToHlr, message);
        Assert.That(await Peer.RestAsync(), Is.EqualTo([Abort("07", Cause(cause))]));
    });

    [TestCase("62")]
    [TestCase("6200")]
    [TestCase("62024800")]
    [TestCase("620748050102030405")]
    [TestCase("6406490401020304")]
    [TestCase("67094904010203044a0101")]
    [TestCase("610a6c08a106020101020102")]
    public void A_message_with_nobody_to_answer_is_discarded(string message) => Tell(async () =>
    {
        Peer.Send(ToHlr, message);
        Assert.That(await Peer.RestAsync(), Is.Empty);
    });

    [Test]
    public void A_faulty_continue_ends_its_transaction_on_both_sides() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(Continue("07", OriginOf(await Peer.NextAsync()), "6b7f"));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Aborted));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", Cause(2))));
    });

    [Test]
    public void A_second_answer_to_a_duplicated_begin_is_aborted_and_the_first_goes_on() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(Continue("07", id, Accepted(1, 3)));
        Peer.Reply(Continue("08", id, Accepted(1, 3)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("08", Cause(1))));
        Peer.Reply(End(id, "", Result(1, 2, UpdateResult)));
        Assert.That((await call).HlrNumber.Digits, Is.EqualTo("9990001"));
    });

    [Test]
    public void A_dialogue_portion_that_is_no_request_is_aborted_by_the_provider() => Tell(async () =>
    {
        Peer.Send(ToHlr, Begin("07", Accepted(1, 3)));
        Peer.Send(ToHlr, Begin("08", "6b020500"));
        Assert.That(await Peer.RestAsync(), Is.EqualTo([Abort("07", ProviderAbort), Abort("08", ProviderAbort)]));
    });

    [Test]
    public void A_request_without_our_protocol_version_has_no_common_dialogue_portion() => Tell(async () =>
    {
        Peer.Send(ToHlr, Begin("07", Dialogue(Tlv("60", "80020640", Context(1, 3)))));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", NoCommonPortion(1, 3))));
    });

    [Test]
    public void A_first_continue_that_accepts_another_context_is_aborted() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(Continue("07", OriginOf(await Peer.NextAsync()), Accepted(1, 2)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Aborted));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", ProviderAbort)));
    });

    [Test]
    public void A_begin_that_is_never_answered_times_out_in_silence() => Tell(
        async () =>
        {
            var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
            Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Timeout));
            Assert.That(Loop.Elapsed, Is.EqualTo(TimeSpan.FromSeconds(17)));
            Assert.That(await Peer.RestAsync(), Has.Count.EqualTo(1));
        },
        vlr: new MapOptions { MediumTimer = TimeSpan.FromSeconds(17) });

    [Test]
    public void A_timeout_is_aborted_towards_the_address_and_id_that_answered() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, SccpAddress.E214("999030123456789", Subsystem.Hlr), Update);
        Peer.Reply(Continue("07", OriginOf(await Peer.NextAsync()), Accepted(1, 3)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Timeout));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", UserAbort)));
        Assert.That(Peer.Last.Called, Is.EqualTo(ToPeer));
    });

    [Test]
    public void The_responder_answers_from_its_own_number_and_the_called_subsystem() => Tell(async () =>
    {
        Answer(Vlr, Operations.UpdateLocation, new() { HlrNumber = HlrNode });
        Peer.Send(SccpAddress.E214("999000212345", Subsystem.Msc), UpdateBegin("07"));
        await Peer.NextAsync();
        Assert.That(Peer.Last.Calling, Is.EqualTo(VlrNode.At(Subsystem.Msc)));
    });

    [Test]
    public void An_empty_begin_is_accepted_and_expires_when_nothing_follows() => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(1, 3)));
        var acceptance = await Peer.NextAsync();
        Assert.That(acceptance, Is.EqualTo(Continue(OriginOf(acceptance), "07", Accepted(1, 3))));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", UserAbort)));
        Assert.That(Loop.Elapsed.TotalSeconds, Is.EqualTo(30).Within(0.1));
    });

    [TestCase("9990001", Subsystem.Eir, "returned")]
    [TestCase("4412345", Subsystem.Hlr, "4412345")]
    public void A_message_that_cannot_be_delivered_fails_its_dialogue_at_once(
        string title, Subsystem subsystem, string explanation) => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, SccpAddress.E164(title, subsystem), Update);
        var failure = await FailureOf<MapDialogueException>(call);
        Assert.That(failure.Reason, Is.EqualTo(DialogueFailure.Unreachable));
        Assert.That(failure.Message, Does.Contain(explanation));
        Assert.That(Loop.Elapsed, Is.LessThan(TimeSpan.FromSeconds(1)));
    });

    [Test]
    public void A_full_table_sheds_new_dialogues_and_finishes_the_open_ones() => Tell(
        async () =>
        {
            AcceptUpdates();
            Answer(Vlr, Operations.CancelLocation, new());
            Peer.Send(ToHlr, Begin("07", Request(1, 3)));
            var id = OriginOf(await Peer.NextAsync());

            var shed = Vlr.CallAsync(Operations.UpdateLocation, ToHlr, Update);
            Assert.That(await ReasonOf(shed), Is.EqualTo(DialogueFailure.Overload));

            var cancel = new CancelLocationArg { Identity = new() { Imsi = Subscriber } };
            var first = Hlr.CallAsync(Operations.CancelLocation, ToVlr, cancel);
            var second = Hlr.CallAsync(Operations.CancelLocation, ToVlr, cancel);
            Assert.That(await ReasonOf(second), Is.EqualTo(DialogueFailure.Overload));
            await first;

            Peer.Reply(Continue("07", id, "", Invoke(1, 2, UpdateArgument)));
            Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", "", Result(1, 2, UpdateResult))));
        },
        hlr: new MapOptions { MaxDialogues = 1 });

    [Test]
    public void Draining_sheds_new_dialogues_and_waits_for_the_open_ones() => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(1, 3)));
        var id = OriginOf(await Peer.NextAsync());
        var drained = Hlr.DrainAsync();

        Peer.Send(ToHlr, UpdateBegin("08"));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("08", Cause(4))));
        Assert.That(drained.IsCompleted, Is.False);

        Peer.Reply(End(id));
        await drained;
        Assert.That(Loop.Elapsed, Is.LessThan(TimeSpan.FromSeconds(1)));
    });
}
