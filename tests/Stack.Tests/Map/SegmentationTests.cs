using SuperChargerMap.MapCodec;
using SuperChargerMap.Stack.Tests.Tcap;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>The ways of TS 29.002 annex C to carry what does not fit one message.</summary>
internal sealed class SegmentationTests : DialogueStory
{
    [TestCase(100, 2)]
    [TestCase(190, 4)]
    public void A_short_message_follows_an_empty_begin_only_if_it_does_not_fit(int length, int messages) =>
        Tell(async () =>
        {
            var message = Samples.ToMobile with { SmRpUi = new Octets(new byte[length]) };
            var seen = Answer(Vlr, Operations.MtForwardSm, new());
            await Hlr.CallAsync(Operations.MtForwardSm, ToVlr, message);

            Assert.That(seen, Is.EqualTo([message]));
            Assert.That(Carried.Select(each => each.Data.Span[0]), Has.Exactly(messages).Items.And.All.EqualTo(0x09));
        });

    [Test]
    public void More_messages_to_send_keeps_the_dialogue_until_the_last() => Tell(async () =>
    {
        Answer(Vlr, Operations.MtForwardSm, new());
        var open = await Hlr.ConverseAsync(ApplicationContexts.ShortMsgMtRelay, ToVlr, async dialogue =>
        {
            await dialogue.InvokeAsync(Operations.MtForwardSm, Samples.ToMobile with { MoreMessagesToSend = true });
            var between = dialogue.IsOpen;
            await dialogue.InvokeAsync(Operations.MtForwardSm, Samples.ToMobile);
            return (between, dialogue.IsOpen);
        });
        Assert.That(open, Is.EqualTo((true, false)));
    });

    [Test]
    public void Five_quintuplets_go_in_one_result() => Tell(async () =>
    {
        Answer(Hlr, Operations.SendAuthenticationInfo, Samples.Quintuplets(5));
        var vectors = await Vlr.CallAsync(Operations.SendAuthenticationInfo, ToHlr, Samples.VectorRequest);
        Assert.That(vectors, Is.EqualTo(Samples.Quintuplets(5)));
    });

    [Test]
    public void The_requester_invokes_again_while_the_peer_answers_in_continues() => Tell(async () =>
    {
        static string Triplets(string octet) => Tlv(
            "a3", Tlv("a0", Tlv("30", Filled(octet, 16), Filled(octet, 4), Filled(octet, 8))));
        static string Filled(string octet, int count) => Tlv("04", [.. Enumerable.Repeat(octet, count)]);

        var call = Vlr.CallAsync(Operations.SendAuthenticationInfo, ToPeer, Samples.VectorRequest);
        var id = OriginOf(await Peer.NextAsync());
        Peer.Reply(Continue("07", id, Accepted(14, 3), Result(1, 56, Triplets("01"))));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Continue(id, "07", "", Invoke(2, 56))));
        Peer.Reply(End(id, "", Result(2, 56, Triplets("02"))));

        Assert.That((await call).AuthenticationSetList!.TripletList!.Select(each => each.Rand[0]), Is.EqualTo([1, 2]));
    });

    [Test]
    public void A_request_without_an_argument_repeats_the_one_before() => Tell(async () =>
    {
        Hlr.Serve(Operations.SendAuthenticationInfo, request =>
        {
            Assert.That(request.Argument, Is.EqualTo(Samples.VectorRequest));
            request.KeepOpen();
            return Task.FromResult(Samples.Quintuplets(1));
        });
        var vectors = await Vlr.CallAsync(Operations.SendAuthenticationInfo, ToHlr, Samples.VectorRequest);
        Assert.That(vectors, Is.EqualTo(Samples.Quintuplets(5)));

        Peer.Send(ToHlr, Begin("07", Request(14, 3), Invoke(1, 56)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", Accepted(14, 3), Reject(1, "810102"))));
    });
}
