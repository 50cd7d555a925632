using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Stack.Tests.Tcap;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>Who closes a dialogue, and in what order its handlers and callers run.</summary>
internal sealed class DialogueTests : DialogueStory
{
    private static readonly InsertSubscriberDataArg Insertion = new() { Imsi = Subscriber };
    private static readonly string InsertionArg = Tlv("30", Tlv("80", Bytes.Imsi));

    [Test]
    public void Insertions_are_handled_in_order_before_the_update_resumes_even_in_its_end() => Tell(async () =>
    {
        List<string> events = [];
        var call = Vlr.ConverseAsync(ApplicationContexts.NetworkLocUp, ToPeer, async dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, async request =>
            {
                var category = request.Argument.Category!.Value[0];
                await Loop.Delay(TimeSpan.FromSeconds(4 - category));
                events.Add($"{category} {dialogue.IsOpen}");
                return new();
            });
            await dialogue.InvokeAsync(Operations.UpdateLocation, Update);
            events.Add($"result {dialogue.IsOpen}");
            return true;
        });

        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(Continue("07", id, Accepted(1, 3), Invoke(1, 7, "3003820101"), Invoke(2, 7, "3003820102")));
        Peer.Reply(End(id, "", Invoke(4, 38), Result(1, 2, UpdateResult), Invoke(3, 7, "3003820103")));
        await call;
        Assert.That(events, Is.EqualTo(["1 True", "2 True", "3 True", "result False"]));
    });

    [Test]
    public void An_update_fails_if_one_of_its_insertions_could_not_be_read() => Tell(async () =>
    {
        var call = Vlr.ConverseAsync(ApplicationContexts.NetworkLocUp, ToPeer, dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, _ => Task.FromResult(new InsertSubscriberDataRes()));
            return dialogue.InvokeAsync(Operations.UpdateLocation, Update);
        });
        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(End(id, Accepted(1, 3), Invoke(1, 7, "0500"), Result(1, 2, UpdateResult)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Rejected));
    });

    [Test]
    public void A_stand_alone_insertion_is_answered_in_a_continue() => Tell(async () =>
    {
        Answer(Vlr, Operations.InsertSubscriberData, new());
        Peer.Send(ToVlr, Begin("07", Request(16, 3), Invoke(1, 7, InsertionArg)));
        var answer = await Peer.NextAsync();
        Assert.That(answer, Is.EqualTo(Continue(OriginOf(answer), "07", Accepted(16, 3), Result(1, 7, "3000"))));

        Peer.Reply(End(OriginOf(answer)));
        Assert.That(await Peer.RestAsync(), Is.Empty);
        Assert.That(Vlr.OpenDialogues, Is.Zero);
    });

    [TestCase(true)]
    [TestCase(false)]
    public void The_initiator_of_an_insertion_closes_unless_the_peer_has(bool peerEnds) => Tell(async () =>
    {
        var stillOpen = Hlr.ConverseAsync(ApplicationContexts.SubscriberDataMngt, ToPeer, async dialogue =>
        {
            await dialogue.InvokeAsync(Operations.InsertSubscriberData, Insertion);
            return dialogue.IsOpen;
        });
        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(peerEnds ? End(id, Accepted(16, 3), Result(1)) : Continue("07", id, Accepted(16, 3), Result(1)));

        Assert.That(await stillOpen, Is.EqualTo(!peerEnds));
        Assert.That(await Peer.RestAsync(), Is.EqualTo(peerEnds ? [] : new[] { End("07") }));
    });

    [Test]
    public void A_handler_sees_that_its_dialogue_was_aborted() => Tell(async () =>
    {
        var seen = new TaskCompletionSource<(DialogueFailure, bool)>();
        Hlr.Serve(Operations.UpdateLocation, async request =>
        {
            var reason = await ReasonOf(request.Dialogue.InvokeAsync(Operations.InsertSubscriberData, Insertion));
            seen.SetResult((reason, request.Dialogue.IsOpen));
            return new() { HlrNumber = HlrNode };
        });
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Invoke(1, 2, UpdateArgument)));
        Peer.Reply(Abort(OriginOf(await Peer.NextAsync()), UserAbort));

        Assert.That(await seen.Task, Is.EqualTo((DialogueFailure.Aborted, false)));
        Assert.That(await Peer.RestAsync(), Is.Empty);
    });

    [Test]
    public void A_handler_that_never_answers_does_not_hold_its_dialogue() => Tell(async () =>
    {
        Hlr.Serve(Operations.UpdateLocation, _ => new TaskCompletionSource<UpdateLocationRes>().Task);
        Peer.Send(ToHlr, Begin("07", Request(1, 3), Invoke(1, 2, UpdateArgument)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", UserAbort)));
    });

    [Test]
    public void Work_after_the_answer_follows_it_on_the_wire() => Tell(async () =>
    {
        var sent = 0;
        var sentBefore = new TaskCompletionSource<int>();
        Network.Filter = _ => ++sent > 0;
        Hlr.Serve(Operations.UpdateLocation, request =>
        {
            request.AfterAnswer(() => sentBefore.SetResult(sent));
            return Task.FromResult(new UpdateLocationRes { HlrNumber = HlrNode });
        });
        await Vlr.CallAsync(Operations.UpdateLocation, ToHlr, Update);
        Assert.That(await sentBefore.Task, Is.EqualTo(2));
    });

    [Test]
    public void A_fault_or_a_foreign_error_goes_out_as_system_failure() => Tell(async () =>
    {
        foreach (var problem in new Exception[] { new IOException(), new MapErrorException(MapErrors.CallBarred) })
        {
            Hlr.Serve(Operations.UpdateLocation, _ => throw problem);
            Peer.Send(ToHlr, Begin("07", Request(1, 3), Invoke(1, 2, UpdateArgument)));
            Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(1, 3), Error(1, 34))));
        }
    });

    [Test]
    public void A_fault_aborts_an_operation_that_has_no_system_failure() => Tell(async () =>
    {
        Vlr.Serve(Operations.InsertSubscriberData, _ => throw new IOException());
        Peer.Send(ToVlr, Begin("07", Request(16, 3), Invoke(1, 7, InsertionArg)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", UserAbort)));
    });

    [Test]
    public void A_reset_succeeds_whether_the_peer_ends_or_is_silent() => Tell(async () =>
    {
        var reset = new ResetArg { SendingNodenumber = new() { HlrNumber = HlrNode } };
        var seen = Answer(Vlr, Operations.Reset, Nothing.Value);
        await Hlr.CallAsync(Operations.Reset, ToVlr, reset);
        await Hlr.CallAsync(Operations.Reset, ToPeer, reset);

        Assert.That(seen, Is.EqualTo([reset]));
        var begin = (await Peer.RestAsync()).Single();
        var invoke = Invoke(1, 37, Tlv("30", Tlv("04", HlrNumber)));
        Assert.That(begin, Is.EqualTo(Begin(OriginOf(begin), Request(10, 3), invoke)));
    });

    [Test]
    public void Service_centre_information_follows_the_answer_in_one_end() => Tell(async () =>
    {
        Hlr.Serve(Operations.SendRoutingInfoForSm, request =>
        {
            request.Dialogue.Notify(Operations.InformServiceCentre, new() { StoredMsisdn = HlrNode });
            throw new MapErrorException(MapErrors.AbsentSubscriberSm);
        });
        var argument = Tlv("30", Tlv("80", HlrNumber), "8101ff", Tlv("82", PeerNumber));
        Peer.Send(ToHlr, Begin("07", Request(20, 3), Invoke(1, 45, argument)));

        var information = Invoke(1, 63, Tlv("30", Tlv("04", HlrNumber)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(20, 3), Error(1, 6), information)));
    });

    [Test]
    public void A_relay_passes_references_arguments_and_errors_on_untouched() => Tell(async () =>
    {
        Vlr.ServeRaw(ApplicationContexts.NetworkFunctionalSs, request => Vlr.ConverseAsync(
            request.Dialogue.Context,
            ToPeer,
            onward => onward.InvokeRawAsync(request.Operation, request.Argument),
            new DialogueOptions
            {
                Version = request.Dialogue.Version,
                DestinationReference = request.Dialogue.DestinationReference,
                OriginationReference = request.Dialogue.OriginationReference,
            }));
        var opening = Request(18, 2, MapPdu(Tlv("a0", Tlv("80", "96" + Bytes.Imsi), Tlv("81", PeerNumber))));
        var interrogation = Invoke(1, 14, "30800401219f7f01aa0000");
        Peer.Send(ToVlr, Begin("07", opening, interrogation));

        var relayed = await Peer.NextAsync();
        Assert.That(relayed, Is.EqualTo(Begin(OriginOf(relayed), opening, interrogation)));
        Peer.Reply(End(OriginOf(relayed), Accepted(18, 2), Error(1, 18, "30039f7f00")));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(18, 2), Error(1, 18, "30039f7f00"))));
    });
}
