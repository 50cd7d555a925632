using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Gsup.GsupRig;

namespace SuperChargerMap.Stack.Tests.Gsup;

public sealed class GsupServerTests
{
    private const string Identity = "0006fe05 0003 00 4100"; // The serial number "A".
    private const string IdentityAck = "0001fe06";
    private const string Ping = "0001fe00";
    private const string Pong = "0001fe01";
    private const string UpdateFrame = "000cee05 04 010800010100000000f1";

    private static readonly GsupMessage Update =
        new(GsupMessageType.UpdateLocationRequest, Imsi.Parse("001010000000001"));

    [Test]
    public Task An_opening_that_comes_an_octet_at_a_time_is_answered() => RunAsync(async rig =>
    {
        using var msc = await rig.ConnectRawAsync();
        Assert.That(await msc.ReadFrameAsync(), Does.StartWith("0007fe04"));

        foreach (var octet in Octets.FromHex(Identity + IdentityAck + Ping + UpdateFrame).ToArray())
        {
            await msc.SendAsync(new[] { octet });
        }

        Assert.That(await msc.ReadFrameAsync(), Is.EqualTo(IdentityAck));
        Assert.That(await msc.ReadFrameAsync(), Is.EqualTo(Pong));
        var (client, message) = await rig.NextAsync();
        Assert.That(message.Type, Is.EqualTo(GsupMessageType.UpdateLocationRequest));
        Assert.That(rig.Server.Find("A"), Is.SameAs(client));
        Assert.That(rig.Server.BadInput.Count, Is.Zero);
    });

    [Test]
    public Task Requests_go_both_ways_on_one_connection() => RunAsync(async rig =>
    {
        var msc = await rig.ConnectAsync();
        msc.Received = insertion => msc.Send(insertion.Result());

        var answer = msc.RequestAsync(Update);
        var (client, request) = await rig.NextAsync();
        var inserted = await client.RequestAsync(new GsupMessage(GsupMessageType.InsertDataRequest, request.Imsi));
        client.Send(request.Error(GsupCause.RoamingNotAllowed));

        Assert.That(inserted.Type, Is.EqualTo(GsupMessageType.InsertDataResult));
        Assert.That(await answer, Is.EqualTo(Update.Error(GsupCause.RoamingNotAllowed)));
    });

    [Test]
    public Task A_long_burst_is_answered_in_order() => RunAsync(async rig =>
    {
        rig.Handler = (client, request) => client.Send(request.Result());
        var msc = await rig.ConnectAsync();
        var numbers = Enumerable.Range(0, 20_000).Select(number => (uint?)number).ToList();

        var answers = await Task.WhenAll(numbers.Select(number => msc.RequestAsync(
            Update with { Imsi = Imsi.Parse($"00101{number / 4:D10}"), SessionId = number })));

        Assert.That(answers.Select(answer => answer.SessionId), Is.EqualTo(numbers));
    });

    [Test]
    public Task A_message_that_overtakes_the_identity_waits_for_it() => RunAsync(async rig =>
    {
        var names = new List<string>();
        rig.Handler = (client, request) =>
        {
            names.Add(client.Name);
            client.Send(request.Result());
        };
        using var peer = await rig.ConnectRawAsync();

        await peer.SendAsync(UpdateFrame);
        await peer.IdentifyAsync();

        Assert.That(await peer.ReadFrameAsync(), Is.EqualTo("000cee0506010800010100000000f1"));
        Assert.That(names, Is.EqualTo(["A"]));
    });

    [TestCase("000dee05 04 010800010100000000f1 28", "000fee0505010800010100000000f102016f", Description = "cut short")]
    [TestCase("0002ee05 08", "0007ee05090100020160", Description = "no IMSI")]
    [TestCase("0003ee05 06 01", null, Description = "a bad result, which is not answered")]
    [TestCase("0001ee05", null, Description = "empty GSUP")]
    [TestCase("0000ee", null, Description = "an empty frame")]
    [TestCase("0002ee00 41", null, Description = "another Osmocom protocol")]
    [TestCase("0001fe7f", null, Description = "an unknown control message")]
    public Task A_bad_frame_is_counted_and_the_link_stays_up(string frame, string? answer) => RunAsync(async rig =>
    {
        using var peer = await rig.ConnectRawAsync();
        await peer.IdentifyAsync();

        await peer.SendAsync(frame + Ping);

        if (answer is not null)
        {
            Assert.That(await peer.ReadFrameAsync(), Is.EqualTo(answer));
        }

        Assert.That(await peer.ReadFrameAsync(), Is.EqualTo(Pong));
        Assert.That(rig.Server.BadInput.Count, Is.EqualTo(1));
    });

    [Test]
    public Task The_longest_frame_is_passed_over() => RunAsync(async rig =>
    {
        using var peer = await rig.ConnectRawAsync();
        await peer.IdentifyAsync();

        await peer.SendAsync("ffff00" + new string('0', 2 * ushort.MaxValue) + Ping);

        Assert.That(await peer.ReadFrameAsync(), Is.EqualTo(Pong));
    });

    [Test]
    public Task A_handler_that_throws_gives_a_network_failure() => RunAsync(async rig =>
    {
        rig.Handler = (_, _) => throw new InvalidOperationException();

        var answer = await (await rig.ConnectAsync()).RequestAsync(Update);

        Assert.That(answer.Cause, Is.EqualTo(GsupCause.NetworkFailure));
    });

    [TestCase("127.0.0.1", true)]
    [TestCase("127.0.0.0/8", true)]
    [TestCase("192.0.2.0/24", false)]
    [TestCase("::1", false)]
    public Task Only_allowed_addresses_get_in(string range, bool getsIn) => RunAsync(
        async rig =>
        {
            using var peer = await rig.ConnectRawAsync();

            Assert.That(await peer.ReadFrameAsync() is not null, Is.EqualTo(getsIn));
            Assert.That(rig.Server.BadInput.Count, Is.EqualTo(getsIn ? 0 : 1));
        },
        new GsupOptions { Allowed = [AddressRange.Parse(range)] });

    [Test]
    public Task A_connection_over_the_limit_is_turned_away() => RunAsync(
        async rig =>
        {
            var first = await rig.ConnectAsync();

            await Stories.FailureOfAsync<GsupException>(rig.ConnectAsync("MSC-2"));

            Assert.That(first.IsOpen);
        },
        new GsupOptions { MaxConnections = 1 });

    [Test]
    public Task A_client_that_never_gives_its_name_is_dropped() => RunAsync(
        async rig =>
        {
            using var peer = await rig.ConnectRawAsync();
            await peer.ReadFrameAsync();

            Assert.That(await peer.ReadFrameAsync(), Is.Null);
        },
        new GsupOptions { IdentityTimeout = TimeSpan.FromMilliseconds(20) });

    [Test]
    public Task A_client_that_does_not_read_is_dropped_when_its_queue_is_full() => RunAsync(
        async rig =>
        {
            var gone = new TaskCompletionSource<GsupConnection>();
            rig.Server.Disconnected += gone.SetResult;
            using var peer = await rig.ConnectRawAsync();
            await peer.IdentifyAsync();
            await peer.SendAsync(UpdateFrame);
            var (client, request) = await rig.NextAsync();

            var sent = Enumerable.Range(0, 1000).Count(_ => client.Send(request.Result()));

            Assert.That(sent, Is.EqualTo(100));
            Assert.That(await gone.Task, Is.SameAs(client));
        },
        new GsupOptions { MaxQueuedBytes = 1500 });

    [Test]
    public Task The_later_of_two_namesakes_is_found_until_it_leaves() => RunAsync(async rig =>
    {
        var gone = new TaskCompletionSource<GsupConnection>();
        rig.Server.Disconnected += client => gone.TrySetResult(client);
        (await rig.ConnectAsync()).Send(Update);
        var (earlier, _) = await rig.NextAsync();
        var second = await rig.ConnectAsync();
        second.Send(Update);
        var (later, _) = await rig.NextAsync();
        Assert.That(rig.Server.Find("MSC-1"), Is.SameAs(later));

        second.Close();
        await gone.Task;

        Assert.That(rig.Server.Find("MSC-1"), Is.SameAs(earlier));
        Assert.That(rig.Server.Clients, Is.EqualTo([earlier]));
    });

    [Test]
    public Task A_request_fails_when_it_times_out_or_too_many_wait() => RunAsync(async rig =>
    {
        var limits = new GsupOptions { AnswerTimeout = TimeSpan.FromMilliseconds(20), MaxPendingRequests = 1 };
        var msc = await rig.ConnectAsync(options: limits);

        var (first, second) = (msc.RequestAsync(Update), msc.RequestAsync(Update));

        Assert.That((await Stories.FailureOfAsync<GsupException>(second)).Message, Does.StartWith("Too many"));
        Assert.That((await Stories.FailureOfAsync<GsupException>(first)).Message, Does.Contain("did not answer"));
    });

    [Test]
    public Task Each_unanswered_request_times_out_in_its_turn() => RunAsync(async rig =>
    {
        var msc = await rig.ConnectAsync(options: new() { AnswerTimeout = TimeSpan.FromMilliseconds(20) });
        var first = msc.RequestAsync(Update);
        await rig.Loop.Delay(TimeSpan.FromMilliseconds(5));
        var second = msc.RequestAsync(Update);

        await Stories.FailureOfAsync<GsupException>(first);
        await Stories.FailureOfAsync<GsupException>(second);
        await Stories.FailureOfAsync<GsupException>(msc.RequestAsync(Update));
    });

    [Test]
    public Task A_client_gives_up_on_a_server_that_never_asks_its_name() => Stories.OnLoopAsync(async loop =>
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var limits = new GsupOptions { IdentityTimeout = TimeSpan.FromMilliseconds(50) };

        await Stories.FailureOfAsync<GsupException>(GsupClient.ConnectAsync(
            (IPEndPoint)silent.LocalEndpoint, "MSC-1", loop, NullLoggerFactory.Instance, limits));
    });

    [Test]
    public Task A_server_that_stops_sends_what_is_queued_and_the_other_requests_fail() => RunAsync(async rig =>
    {
        var msc = await rig.ConnectAsync();
        var (first, second) = (msc.RequestAsync(Update), msc.RequestAsync(Update));
        await rig.NextAsync();
        var (client, request) = await rig.NextAsync();

        client.Send(request.Result());
        rig.Server.Dispose();

        Assert.That((await first).IsResult);
        await Stories.FailureOfAsync<GsupException>(second);
        Assert.That(await msc.Closed, Is.EqualTo("the peer closed the connection"));
    });

    [Test]
    public Task A_taken_port_is_named() => RunAsync(rig =>
    {
        Assert.That(
            () => new GsupServer(rig.Server.Local, new(), rig.Loop, NullLoggerFactory.Instance, rig.Handler),
            Throws.TypeOf<TransportException>().With.Message.Contains($"{rig.Server.Local} (GSUP): the port is"));
        return Task.CompletedTask;
    });

    [Test]
    [Category("Fuzz")]
    public Task Damaged_streams_leave_the_server_serving()
    {
        var streams = Corpus.Items("gsup")
            .Select(item => $"{Identity}{Ping}{item.Bytes.Length + 1:x4}ee05{item.Hex}{UpdateFrame}");
        var fuzzer = new Fuzzer([.. streams.Select(hex => Octets.FromHex(hex).ToArray())]);
        return RunAsync(async rig =>
        {
            rig.Handler = (client, message) => client.Send(message.Result());
            for (var left = Math.Min(Fuzzer.Iterations / 100, 2000); left > 0; left--)
            {
                using var peer = await rig.ConnectRawAsync();
                await peer.ReadFrameAsync();
                await peer.SendAsync(fuzzer.Next());
            }

            Assert.That((await (await rig.ConnectAsync()).RequestAsync(Update)).IsResult);
            Assert.That(rig.Server.BadInput.Count, Is.Positive);
        });
    }
}
