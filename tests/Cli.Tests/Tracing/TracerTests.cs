using System.Net;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Tracing;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;
using static SuperChargerMap.Cli.Tests.Decode.Messages;

namespace SuperChargerMap.Cli.Tests.Tracing;

public class TracerTests
{
    private static readonly Imsi Watched = Imsi.Parse("001010000000001");
    private static readonly Imsi Other = Imsi.Parse("001010000000002");
    private static readonly IPEndPoint Address = new(IPAddress.Loopback, 2905);

    private SimulatedEventLoop loop;
    private Tracer tracer;
    private MessageTap? tap;

    private IEnumerable<TcapKind> Traced => tracer.Read(Watched)!.Messages.Select(message => message.Step.Kind);

    [SetUp]
    public void MakeATracer()
    {
        (loop, tap) = (new SimulatedEventLoop(), null);
        tracer = new Tracer(loop, next => tap = next);
    }

    [Test]
    public void The_links_are_tapped_only_while_somebody_is_traced() => loop.Run(() =>
    {
        Assert.That(tap, Is.Null);
        tracer.TryStart(Watched);
        tracer.TryStart(Other);
        tracer.Stop(Watched);
        Assert.That(tap, Is.Not.Null);
        tracer.Stop(Other);
        Assert.That(tap, Is.Null);
        return Task.CompletedTask;
    });

    [Test]
    public void A_trace_has_its_subscribers_dialogues_from_their_start_and_no_others() => WhileTracing(async () =>
    {
        var byTmsi = Invoke(Operations.SendIdentification.Code, Octets.FromHex("3006 0404 01020304"));
        var named = Result(Operations.SendIdentification.Code, new(Ber.Encode(new SendIdentificationRes
        {
            Imsi = Watched,
        })));

        await PassAsync(ToHlr(Begin(1, Request(15, 3), byTmsi)), Asking(2, Other), ToVlr(End(2, Result())));
        Assert.That(Traced, Is.Empty);

        await PassAsync(ToVlr(End(1, named)), [1, 0, 1, 1, 0xFF]);
        Assert.That(Traced, Is.EqualTo(new[] { TcapKind.Begin, TcapKind.End }));
    });

    [Test]
    public void A_trace_that_nobody_reads_ends() => WhileTracing(async () =>
    {
        await loop.Delay(Tracer.IdleLimit + TimeSpan.FromSeconds(1));

        Assert.That((tracer.Read(Watched), tap), Is.Default);
    });

    [Test]
    public void A_trace_that_is_read_lasts_for_an_hour() => WhileTracing(async () =>
    {
        while (tracer.Read(Watched) is not null)
        {
            await loop.Delay(TimeSpan.FromMinutes(1));
        }

        Assert.That(loop.Elapsed.TotalMinutes, Is.InRange(60, 61));
        Assert.That(tap, Is.Null);
    });

    [Test]
    public void A_ninth_trace_has_to_wait_for_room() => WhileTracing(() =>
    {
        var more = Enumerable.Range(2, Tracer.MaxTraces).Select(serial => Imsi.Parse($"00101{serial:d10}")).ToList();

        Assert.That(more.Where(imsi => !tracer.TryStart(imsi)).ToList(), Is.EqualTo(more[^1..]));
        Assert.That(tracer.TryStart(Watched), Is.True);
        tracer.Stop(Watched);
        Assert.That(tracer.TryStart(more[^1]), Is.True);
        return Task.CompletedTask;
    });

    [Test]
    public void The_oldest_messages_make_room_for_new_ones() => WhileTracing(async () =>
    {
        await PassAsync([.. Enumerable.Repeat(Asking(1, Watched), SubscriberTrace.MaxMessages + 3)]);

        Assert.That((Traced.Count(), tracer.Read(Watched)!.Dropped), Is.EqualTo((SubscriberTrace.MaxMessages, 3)));
    });

    [Test]
    public void A_busy_node_skips_the_messages_of_others_and_still_traces() => WhileTracing(async () =>
    {
        const byte OwnId = 0xE7;
        await PassAsync([.. Enumerable.Repeat(Asking(1, Other), Tracer.MessagesASecond + 5)]);
        await PassAsync(Asking(OwnId, Watched));
        await PassAsync(ToVlr(End(OwnId, Result())));

        Assert.That(Traced, Is.EqualTo(new[] { TcapKind.Begin, TcapKind.End }));
        Assert.That(tracer.Read(Watched)!.Unread, Is.EqualTo(5));
    });

    private static byte[] Asking(byte id, Imsi imsi) =>
        ToHlr(Begin(id, Request(14, 2), Invoke(Operations.SendAuthenticationInfoV2, imsi)));

    private void WhileTracing(Func<Task> story) => loop.Run(() =>
    {
        Assert.That(tracer.TryStart(Watched), Is.True);
        return story();
    });

    private Task PassAsync(params byte[][] messages)
    {
        foreach (var message in messages)
        {
            tap!(loop.Time.GetUtcNow(), Address, Address, stream: 1, message);
        }

        return loop.Delay(TimeSpan.FromMilliseconds(1));
    }
}
