using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Gtp.GtpSamples;

namespace SuperChargerMap.Stack.Tests.Gtp;

/// <summary>TS 29.060 7.6 and 11.1.</summary>
public sealed class GtpEndpointTests
{
    private static readonly IdentificationResponse Identified =
        new(GtpCause.RequestAccepted) { Imsi = GtpSamples.Imsi };

    [Test]
    public void Echo_gives_the_restart_counter() => Rig.Run(
        async rig => Assert.That((await rig.New.RequestAsync(OldSgsn, new EchoRequest())).Recovery, Is.EqualTo(7)),
        new GtpOptions { RestartCounter = 7 });

    [Test]
    public void A_request_that_gets_no_answer_is_sent_n3_times_t3_apart() => Rig.Run(async rig =>
    {
        rig.Loses = _ => true;

        await Stories.FailureOfAsync<GtpException>(rig.New.RequestAsync(OldSgsn, Identification));

        Assert.That(rig.Sent.Select(each => each.Time.TotalSeconds), Is.EqualTo([0, 3, 6, 9, 12]));
        Assert.That(rig.Sent.Select(each => each.Message).Distinct().Count(), Is.EqualTo(1));
    });

    [Test]
    public void A_repeated_request_is_served_once_and_gets_the_same_answer() => Rig.Run(async rig =>
    {
        var served = rig.ServeIdentification(takes: TimeSpan.FromSeconds(4));
        rig.Loses = message => message is IdentificationResponse && rig.Count<IdentificationResponse>() == 1;

        var response = await rig.New.RequestAsync(OldSgsn, Identification);

        Assert.That(response.Imsi, Is.EqualTo(GtpSamples.Imsi));
        Assert.That((rig.Count<IdentificationRequest>(), rig.Count<IdentificationResponse>()), Is.EqualTo((3, 2)));
        Assert.That(served, Has.Count.EqualTo(1));
    });

    [Test]
    public void A_sequence_number_is_new_again_with_other_content_after_a_time_or_when_the_cache_is_full() => Rig.Run(
        async rig =>
        {
            var served = rig.ServeIdentification();
            var requests =
                Enumerable.Range(1, 3).Select(n => Identification with { Ptmsi = new Tmsi((uint)n) }).ToList();

            foreach (var index in new[] { 0, 1, 0, 2, 0, 0 })
            {
                await rig.InjectAsync(requests[index].Encode());
            }

            await rig.Loop.Delay(TimeSpan.FromMinutes(1));
            await rig.InjectAsync(requests[0].Encode());

            Assert.That(served.Select(request => request.Ptmsi.Value), Is.EqualTo([1, 2, 3, 1, 1]));
        },
        new GtpOptions { MaxRemembered = 2 });

    [TestCase(0, true)]
    [TestCase(2, true)]
    [TestCase(5, false)]
    public void A_context_response_is_repeated_until_acknowledged(int lost, bool isAcknowledged) => Rig.Run(async rig =>
    {
        var outcome = new TaskCompletionSource<SgsnContextAcknowledge?>();
        rig.Old.ContextAcknowledged += (_, acknowledge) => outcome.SetResult(acknowledge);
        rig.Old.Serve<SgsnContextRequest, SgsnContextResponse>(
            (_, _) => Task.FromResult(Transfer(new MmContext(SecurityMode.GsmKeyAndTriplets)) with { Teid = 0 }));
        rig.Loses = message => message is SgsnContextAcknowledge && rig.Count<SgsnContextAcknowledge>() <= lost;

        var response = await rig.New.RequestAsync(OldSgsn, ContextRequest);
        rig.New.Acknowledge(OldSgsn, response, new SgsnContextAcknowledge(GtpCause.RequestAccepted));

        Assert.That(await outcome.Task is not null, Is.EqualTo(isAcknowledged));
        Assert.That(rig.Count<SgsnContextResponse>(), Is.EqualTo(Math.Min(lost + 1, 5)));
        Assert.That(rig.Sent.Take(3).Select(each => each.Message.Teid), Is.EqualTo([0, 0x11, 0x22]));
        Assert.That(rig.Sent.Select(each => each.Message.Sequence), Has.All.EqualTo(response.Sequence));
    });

    [Test]
    public void A_request_that_nobody_serves_or_whose_handler_fails_is_rejected() => Rig.Run(async rig =>
    {
        rig.Old.Serve<IdentificationRequest, IdentificationResponse>((_, _) => throw new InvalidOperationException());

        Assert.That((await rig.New.RequestAsync(OldSgsn, Identification)).Cause, Is.EqualTo(GtpCause.SystemFailure));
        Assert.That(
            (await rig.New.RequestAsync(OldSgsn, ContextRequest)).Cause, Is.EqualTo(GtpCause.ServiceNotSupported));
    });

    [Test]
    public void Requests_over_the_limit_are_refused_at_both_ends() => Rig.Run(
        async rig =>
        {
            rig.ServeIdentification(takes: TimeSpan.FromSeconds(2));
            var first = rig.New.RequestAsync(OldSgsn, Identification);

            await Stories.FailureOfAsync<GtpException>(rig.New.RequestAsync(OldSgsn, Identification));
            await rig.Loop.Delay(TimeSpan.FromMilliseconds(10));
            var answers = await rig.InjectAsync(Identification.Encode());

            Assert.That(((GtpResponse)answers.Single()).Cause, Is.EqualTo(GtpCause.NoResourcesAvailable));
            Assert.That((await first).IsAccepted);
        },
        new GtpOptions { MaxPending = 1 });

    [TestCase("32 30 0009 00000000 0009 0000 05c0000001", GtpCause.MandatoryIeMissing)]
    [TestCase("32 30 0010 00000000 0009 0000 03ffffff010203 05c0000001", GtpCause.MandatoryIeIncorrect)]
    [TestCase("32 30 0006 00000000 0009 0000 7e00", GtpCause.InvalidMessageFormat)]
    [TestCase("32 30 0040 00000000 0009 0000 05c0000001", GtpCause.InvalidMessageFormat)]
    [TestCase("36 30 0008 00000000 0009 00c1 01ffff00", GtpCause.UnknownMandatoryExtensionHeader)]
    public void A_faulty_request_is_rejected_with_its_cause(string hex, GtpCause cause) => Rig.Run(async rig =>
    {
        var answers = await rig.InjectAsync(Octets.FromHex(hex).Memory);

        Assert.That(answers[0], Is.EqualTo(new IdentificationResponse(cause) { Sequence = 9 }));
        Assert.That(rig.Old.BadInput.Count, Is.EqualTo(1));
    });

    [TestCase("", Description = "empty")]
    [TestCase("32 30 0004 0000", Description = "shorter than a header")]
    [TestCase("32 70 0004 00000000 0009 0000", Description = "an unknown message")]
    [TestCase("32 31 0004 00000000 0009 0000", Description = "a faulty response")]
    [TestCase("32 31 0006 00000000 0009 0000 0180", Description = "a response to nothing")]
    [TestCase("40 03 0004 000009 00", Description = "version 2 saying that it does not support ours")]
    public void Other_faulty_messages_are_dropped_in_silence(string hex) =>
        Rig.Run(async rig => Assert.That(await rig.InjectAsync(Octets.FromHex(hex).Memory), Is.Empty));

    [Test]
    public void Another_version_is_told_ours() => Rig.Run(async rig => Assert.That(
        await rig.InjectAsync(Octets.FromHex("40 01 0009 000009 00 0300010001").Memory),
        Is.EqualTo([new VersionNotSupported()])));

    [Test]
    public void A_request_to_a_peer_of_another_version_fails_at_once() => Rig.Run(async rig =>
    {
        rig.Stranger.Received = (from, _) => rig.Stranger.Send(from, Octets.FromHex("40 03 0004 000000 00").Memory);

        var fault =
            await Stories.FailureOfAsync<GtpException>(rig.New.RequestAsync(rig.Stranger.Local, new EchoRequest()));

        Assert.That(fault.Message, Does.Contain("does not support GTP version 1"));
    });

    [Test]
    [Category("Fuzz")]
    public void Damaged_datagrams_leave_the_endpoint_serving() => Rig.Run(async rig =>
    {
        var fuzzer = new Fuzzer([.. All.Select(sample => sample.Message.Encode())], seed: 2);
        for (var left = Fuzzer.Iterations / 4; left > 0; left--)
        {
            await rig.InjectAsync(fuzzer.Next());
        }

        rig.ServeIdentification();
        Assert.That((await rig.New.RequestAsync(OldSgsn, Identification)).IsAccepted);
    });

    [Test]
    public async Task Two_endpoints_talk_over_udp_and_record_it()
    {
        using var folder = new TemporaryFolder();
        var logs = NullLoggerFactory.Instance;

        await Stories.OnLoopAsync(async loop =>
        {
            using var capture = new PcapWriter(folder["gtp.pcap"]);
            var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
            using var server = new GtpEndpoint(new UdpPort(anyPort, loop, logs), loop, new Random(1), logs);
            using var client =
                new GtpEndpoint(new UdpPort(anyPort, loop, logs), loop, new Random(2), logs, capture: capture);
            server.Serve<IdentificationRequest, IdentificationResponse>((_, _) => Task.FromResult(Identified));

            Assert.That((await client.RequestAsync(server.Local, Identification)).Imsi, Is.EqualTo(GtpSamples.Imsi));
            Assert.That(() => new UdpPort(server.Local, loop, logs), Throws.TypeOf<TransportException>());
        });

        var types = (await Tshark.FieldsAsync(folder["gtp.pcap"], "udp", "udp.payload")).Select(row => row[0][..4]);
        Assert.That(types.Distinct(), Is.EqualTo(["3230", "3231"]));
    }

    /// <summary>Two endpoints and a bare port in virtual time.</summary>
    private sealed class Rig
    {
        private Rig(GtpOptions? options)
        {
            var network = new SimulatedDatagramNetwork(Loop) { Filter = Carries };
            Old = new GtpEndpoint(network.Attach(OldSgsn), Loop, new Random(1), NullLoggerFactory.Instance, options);
            New = new GtpEndpoint(network.Attach(NewSgsn), Loop, new Random(2), NullLoggerFactory.Instance, options);
            Stranger = network.Attach(IPEndPoint.Parse("127.0.0.13:40000"));
        }

        public SimulatedEventLoop Loop { get; } = new();

        public GtpEndpoint Old { get; }

        public GtpEndpoint New { get; }

        public IDatagramPort Stranger { get; }

        /// <summary>What the two endpoints sent each other.</summary>
        public List<(TimeSpan Time, GtpMessage Message)> Sent { get; } = [];

        public Func<GtpMessage, bool> Loses { get; set; } = _ => false;

        public static void Run(Func<Rig, Task> story, GtpOptions? options = null)
        {
            var rig = new Rig(options);
            rig.Loop.Run(() => story(rig));
            Assert.That(rig.Old.Pending + rig.New.Pending, Is.Zero, "exchanges left open");
        }

        public int Count<T>() => Sent.Count(each => each.Message is T);

        public List<IdentificationRequest> ServeIdentification(TimeSpan takes = default)
        {
            var served = new List<IdentificationRequest>();
            Old.Serve<IdentificationRequest, IdentificationResponse>(async (request, _) =>
            {
                served.Add(request);
                await Loop.Delay(takes);
                return Identified;
            });
            return served;
        }

        /// <summary>Sends bytes to the old SGSN from the bare port, and gives what comes back.</summary>
        public async Task<List<GtpMessage>> InjectAsync(ReadOnlyMemory<byte> datagram)
        {
            var answers = new List<GtpMessage>();
            Stranger.Received = (_, answer) => answers.Add(GtpMessage.Decode(answer));
            Stranger.Send(OldSgsn, datagram);
            await Loop.Delay(TimeSpan.FromMilliseconds(10));
            return answers;
        }

        private bool Carries(IPEndPoint from, IPEndPoint to, ReadOnlyMemory<byte> datagram)
        {
            if (from.Equals(Stranger.Local) || to.Equals(Stranger.Local))
            {
                return true;
            }

            Sent.Add((Loop.Elapsed, GtpMessage.Decode(datagram)));
            return !Loses(Sent[^1].Message);
        }
    }
}
