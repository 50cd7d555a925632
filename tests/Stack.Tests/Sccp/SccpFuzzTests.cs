using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Sccp;

[Category("Fuzz")]
public class SccpFuzzTests
{
    [Test]
    public void The_codec_refuses_a_damaged_message_or_carries_it_through_unchanged()
    {
        var accepted = new Fuzzer(Samples()).Run<SccpFormatException>(input =>
        {
            var packet = SccpPacket.Decode(input);
            var encoded = packet.Encode();
            var again = SccpPacket.Decode(encoded);
            var same = again.Called.ToString() == packet.Called.ToString() && again.Calling == packet.Calling
                && again.Data.Span.SequenceEqual(packet.Data.Span) && again.Encode().SequenceEqual(encoded);
            Assert.That(same);
        });

        Assert.That(accepted, Is.InRange(Fuzzer.Iterations / 10, Fuzzer.Iterations * 0.9));
    }

    [Test]
    public void A_layer_that_was_fed_damaged_messages_holds_nothing_and_still_serves()
    {
        var rig = SccpRig.WithDefaultRoute();
        rig.Layer.Attach(Subsystem.Msc, rig);

        var delivered = new Fuzzer(Samples(), seed: 2).Run(input =>
        {
            rig.Delivered.Clear();
            rig.Returned.Clear();
            rig.A.Sent.Clear();
            rig.Receive(input);
            rig.Delivered.ForEach(request => Answer(rig, request));
            return rig.Delivered.Count > 0;
        });
        rig.Loop.Pass(10);
        rig.Receive(SccpRig.Udt(SccpRig.Hlr));

        Assert.That(delivered, Is.Positive);
        Assert.That(rig.Layer.OpenReassemblies, Is.Zero);
        Assert.That(rig.Delivered[^1].Calling, Is.EqualTo(SccpRig.Vlr));
    }

    private static void Answer(SccpRig rig, SccpMessage request)
    {
        try
        {
            rig.Layer.Send(request with { Called = request.Calling, Calling = request.Called });
        }
        catch (SccpRoutingException refusal) when (refusal.Cause == ReturnCause.SegmentationFailure)
        {
            // Damage can make two addresses so long that no data fits beside them.
        }
    }

    private static byte[][] Samples() =>
    [
        .. Corpus.Items("sccp").Select(item => item.Bytes),
        (SccpRig.Udt(SccpRig.Hlr) with { Type = SccpMessageType.Ludt, Data = SccpRig.Octets(300) }).Encode(),
    ];
}
