using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Sccp.SccpRig;

namespace SuperChargerMap.Stack.Tests.Sccp;

public class SegmentationTests
{
    [TestCase(268, 242)]
    [TestCase(4091, 255)]
    public void A_udt_is_sent_whenever_it_fits(int maxMessageSize, int room)
    {
        var rig = new SccpRig([new() { Prefix = "", Link = "a" }], new() { MaxMessageSize = maxMessageSize });

        rig.Send(Vlr, room);
        rig.Send(Vlr, room + 1);

        Assert.That(
            rig.A.Packets.Select(each => each.Type),
            Is.EqualTo(new[] { SccpMessageType.Udt, SccpMessageType.Xudt, SccpMessageType.Xudt }));
    }

    [Test]
    public void Every_length_travels_in_segments_that_mtp_can_carry_and_comes_out_whole()
    {
        for (var length = 1; length <= 16 * 233; length++)
        {
            var rig = WithDefaultRoute();
            rig.Send(Hlr, length, sls: 0x19);
            rig.A.Sent.ForEach(sent => rig.Receive(sent.Data.ToArray()));

            Assert.That(rig.A.Sent.All(sent => sent is { Data.Length: <= 268, Sls: 9 }), $"{length} octets");
            Assert.That(rig.Delivered.Single().Data.Span.SequenceEqual(Octets(length)), $"{length} octets");
        }
    }

    [Test]
    public void More_than_sixteen_segments_are_refused_before_any_is_sent()
    {
        var rig = WithDefaultRoute();

        var failure = Assert.Throws<SccpRoutingException>(() => rig.Send(Vlr, (16 * 233) + 1))!;

        Assert.That(failure.Cause, Is.EqualTo(ReturnCause.SegmentationFailure));
        Assert.That(rig.A.Sent, Is.Empty);
    }

    [Test]
    public void The_segments_of_another_stack_make_one_tcap_message()
    {
        var rig = new SccpRig();

        foreach (var item in Corpus.Items("sccp").Where(item => item.Id is "sccp-005" or "sccp-006"))
        {
            rig.Receive(item.Bytes);
        }

        var data = rig.Delivered.Single().Data.ToArray();
        Assert.That(data[..3], Is.EqualTo(new byte[] { 0x62, 0x81, 0xff }), "a Begin of 255 octets");
        Assert.That(data, Has.Length.EqualTo(3 + 255));
    }

    [Test]
    public void Messages_are_told_apart_by_origin_and_reference()
    {
        var rig = new SccpRig();

        foreach (var remaining in new[] { 1, 0 })
        {
            rig.Receive(Segment(first: remaining == 1, remaining, reference: 1, length: 1));
            rig.Receive(Segment(first: remaining == 1, remaining, reference: 2, length: 2));
            rig.Receive(Segment(first: remaining == 1, remaining, reference: 1, length: 3), origin: 3);
        }

        Assert.That(rig.Delivered.Select(each => each.Data.Length), Is.EqualTo(new[] { 2, 4, 6 }));
        Assert.That(rig.Layer.OpenReassemblies, Is.Zero);
    }

    [Test]
    public void A_gap_returns_the_first_segment_and_the_rest_are_dropped()
    {
        var rig = new SccpRig();

        rig.Receive(Segment(first: true, remaining: 3));
        rig.Receive(Segment(first: false, remaining: 1));
        rig.Receive(Segment(first: false, remaining: 0));

        var returned = rig.A.Packets.Single();
        Assert.That(returned.ReturnCause, Is.EqualTo(ReturnCause.ErrorInMessageTransport));
        Assert.That(returned.Segmentation?.First, Is.True);
        Assert.That((rig.Delivered.Count, rig.Layer.OpenReassemblies), Is.EqualTo((0, 0)));
    }

    [Test]
    public void Past_the_limit_a_message_is_returned_at_once_and_the_others_when_their_time_is_up()
    {
        var rig = new SccpRig(options: new() { MaxReassemblies = 2 });

        for (var reference = 0; reference < 3; reference++)
        {
            rig.Receive(Segment(first: true, remaining: 1, reference));
        }

        rig.Loop.Pass(9);
        Assert.That(rig.A.Packets.Single().ReturnCause, Is.EqualTo(ReturnCause.CannotPerformReassembly));

        rig.Loop.Pass(1);
        var expired = rig.A.Packets.Where(each => each.ReturnCause == ReturnCause.ErrorInMessageTransport);
        Assert.That(expired.Count(), Is.EqualTo(2));
        Assert.That(rig.Layer.OpenReassemblies, Is.Zero);
    }

    [Test]
    public void Long_segments_cannot_grow_a_message_without_bound()
    {
        var rig = new SccpRig();

        rig.Receive(Segment(first: true, remaining: 1, length: 3000) with { Type = SccpMessageType.Ludt });
        rig.Receive(Segment(first: false, remaining: 0, length: 3000) with { Type = SccpMessageType.Ludt });

        Assert.That(rig.A.Packets.Single().ReturnCause, Is.EqualTo(ReturnCause.CannotPerformReassembly));
    }

    [Test]
    public void Of_returned_segments_only_the_first_is_shown_to_the_user()
    {
        var rig = WithDefaultRoute();
        rig.Send(Vlr, 600);

        Array.ForEach(rig.A.Packets, segment => rig.Receive(segment.Returned(ReturnCause.MtpFailure)));

        Assert.That(rig.Returned.Single().Message.Data.ToArray(), Is.EqualTo(Octets(200)));
    }

    private static SccpPacket Segment(bool first, int remaining, int reference = 0, int length = 10) =>
        new(SccpMessageType.Xudt, Hlr, Vlr, Octets(length))
        {
            ReturnOnError = true,
            OptionalParameters = [new Segmentation(first, InSequence: true, remaining, reference).ToParameter()],
        };
}
