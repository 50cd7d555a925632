using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.M3ua;

[Category("Fuzz")]
public class M3uaFuzzTests
{
    [Test]
    public void The_codec_refuses_a_damaged_message_or_carries_it_through_unchanged()
    {
        var accepted = new Fuzzer(Samples()).Run<M3uaException>(input =>
        {
            var message = M3uaMessage.Decode(input);
            var again = M3uaMessage.Decode(message.Encode());
            Assert.That(again.Type == message.Type && Values(again).SequenceEqual(Values(message)));
        });

        Assert.That(accepted, Is.InRange(Fuzzer.Iterations / 10, Fuzzer.Iterations * 0.9));
    }

    [Test]
    public void A_link_that_was_fed_damaged_messages_is_still_open_and_serves([Values] bool listens)
    {
        var rig = LinkRig.In(AspState.Active, listens ? LinkRig.Listening : LinkRig.Connecting);
        var fed = 0;

        var delivered = new Fuzzer(Samples(), seed: 2).Run(input =>
        {
            // Some inputs rightly take the ASP down, where most others would stop at the first check.
            if (++fed % 20 == 0)
            {
                Reactivate(rig, listens);
            }

            rig.Delivered.Clear();
            rig.Peer.Send(input);
            rig.Peer.Forget();
            return rig.Delivered.Count > 0;
        });
        Reactivate(rig, listens);
        rig.Delivered.Clear();
        rig.Peer.Say(Messages.Valid(M3uaType.Data));

        Assert.That(delivered, Is.Positive);
        Assert.That(rig.Delivered, Has.Count.EqualTo(1));
        Assert.That(rig.Send(2, association: rig.Delivered[0].Association), Is.True);
        Assert.That(rig.Log, Has.Count.LessThan(250));
    }

    private static void Reactivate(LinkRig rig, bool listens)
    {
        M3uaType[] steps = listens
            ? [M3uaType.AspDown, M3uaType.AspUp, M3uaType.AspActive]
            : [M3uaType.AspDown, M3uaType.AspUpAck, M3uaType.AspActiveAck];
        Array.ForEach(steps, step => rig.Peer.Send(M3uaMessage.Of(step).Encode()));
    }

    private static IEnumerable<(M3uaTag, string)> Values(M3uaMessage message) =>
        message.Parameters.Select(parameter => (parameter.Tag, Convert.ToHexString(parameter.Value.Span)));

    private static byte[][] Samples() =>
    [
        .. Corpus.Items("m3ua").Select(item => item.Bytes),
        .. Enum.GetValues<M3uaType>().Select(type => Messages.Valid(type).Encode()),
    ];
}
