using System.Net;
using System.Runtime.Versioning;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Capture.Samples;

namespace SuperChargerMap.Stack.Tests.Capture;

public class PcapWriterTests
{
    [Test]
    public async Task Tshark_reads_the_end_points_streams_and_checksums_without_complaint()
    {
        using var folder = new TemporaryFolder();
        var (near, far) = (IPEndPoint.Parse("[2001:db8::1]:5000"), IPEndPoint.Parse("[2001:db8::2]:5001"));
        using (var writer = new PcapWriter(folder["a.pcap"]))
        {
            writer.Write(Noon, Client, Server, 0, Bytes(AspUp));
            writer.Write(Noon, Server, Client, 0, Bytes(AspUpAck));
            writer.Write(Noon, Client, Server, 3, Bytes(Heartbeat));
            writer.Write(Noon, near, far, 0, Bytes(AspUp));
            writer.WriteUdp(Noon, Client, new IPEndPoint(Server.Address, 2123), Bytes(GtpEcho));
        }

        string[] checks =
            ["sctp.checksum:CRC-32C", "sctp.tsn_analysis:TRUE", "ip.check_checksum:TRUE", "udp.check_checksum:TRUE"];
        string[] fields =
        [
            "_ws.col.Source", "sctp.dstport", "sctp.data_sid", "sctp.data_tsn_raw", "sctp.checksum.status",
            "ip.checksum.status", "udp.checksum.status", "m3ua.message_type", "gtp.message", "_ws.expert.message",
        ];
        var strict = await Programs.RunAsync(
            "tshark",
            [
                "-r", folder["a.pcap"], "-T", "fields", "-E", "separator=|",
                .. checks.Select(check => $"-o{check}"), .. fields.Select(field => $"-e{field}"),
            ]);

        Assert.That(await Tshark.ComplaintsAsync(folder["a.pcap"]), Is.Empty);
        Assert.That(strict.Lines, Is.EqualTo(new[]
        {
            "192.0.2.1|2905|0x0000|1|1|1||1||",
            "192.0.2.2|40000|0x0000|1|1|1||4||",
            "192.0.2.1|2905|0x0003|2|1|1||3||",
            "2001:db8::1|5001|0x0000|1|1|||1||",
            "192.0.2.1|||||1|1||0x01|",
        }));
    }

    [Test]
    public void A_message_too_long_for_one_packet_is_written_in_fragments()
    {
        using var folder = new TemporaryFolder();
        var message = Sctp.Inbox.Message(65_536, filler: 7);
        using (var writer = new PcapWriter(folder["a.pcap"]))
        {
            writer.Write(Noon, Client, Server, 1, message);
        }

        var read = PcapReader.Read(folder["a.pcap"]).Single();
        Assert.That((read.Frame, read.Hex()), Is.EqualTo((2, Convert.ToHexString(message))));
    }

    [Test]
    [SupportedOSPlatform("linux")]
    public void Only_the_owner_can_read_the_file_even_if_others_could_before()
    {
        using var folder = new TemporaryFolder();
        File.SetUnixFileMode(folder.Write("ours.pcap", "old"), (UnixFileMode)0b110_110_110);

        var mode = File.GetUnixFileMode(folder.WriteHandshake());

        Assert.That(mode, Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Test]
    public void The_file_can_be_read_while_it_is_open()
    {
        using var folder = new TemporaryFolder();
        using var writer = new PcapWriter(folder["a.pcap"]);

        writer.Write(Noon, Client, Server, 0, Bytes(AspUp));

        Assert.That(() => HexIn(folder["a.pcap"]), Is.EqualTo(new[] { AspUp }).After(60_000, pollingInterval: 20));
    }

    [Test]
    public async Task A_full_disk_is_logged_and_does_not_reach_the_caller()
    {
        var log = new FirstLine();
        using var writer = new PcapWriter(new FullDisk(), log);

        writer.Write(Noon, Client, Server, 0, Bytes(AspUp));

        Assert.That(
            await log.Line.Task.WaitAsync(TimeSpan.FromMinutes(1)), Does.Contain("stopped").And.Contain("space"));
        Assert.That(() => writer.Write(Noon, Client, Server, 0, Bytes(AspUp)), Throws.Nothing);
    }

    [Test]
    public async Task A_merge_is_in_order_of_time_and_has_once_what_both_ends_recorded()
    {
        using var folder = new TemporaryFolder();
        var third = IPEndPoint.Parse("192.0.2.3:40000");
        using (var client = new PcapWriter(folder["client"]))
        using (var server = new PcapWriter(folder["server"]))
        {
            client.Write(Noon.AddSeconds(1), Client, Server, 0, Bytes(Heartbeat));
            client.Write(Noon.AddSeconds(2), Client, Server, 0, Bytes(Heartbeat));
            server.Write(Noon.AddSeconds(3), Client, Server, 0, Bytes(Heartbeat));
            server.Write(Noon.AddSeconds(4), Client, Server, 0, Bytes(Heartbeat));
            server.Write(Noon.AddSeconds(5), third, Server, 0, Bytes(AspUp));
            server.Write(Noon.AddSeconds(6), Server, Client, 0, Bytes(AspUpAck));
            client.Write(Noon.AddSeconds(7), Server, Client, 0, Bytes(AspUpAck));
            client.WriteUdp(Noon.AddSeconds(8), Client, new IPEndPoint(third.Address, 2123), Bytes(GtpEcho));
        }

        File.AppendAllText(folder["server"], "half");
        PcapMerger.Merge([folder["server"], folder["client"]], folder["merged"]);

        Assert.That(
            PcapReader.Read(folder["merged"]).Select(message => (message.Time.Second, message.Hex())),
            Is.EqualTo(new[] { (1, Heartbeat), (2, Heartbeat), (5, AspUp), (6, AspUpAck), (8, GtpEcho) }));
        Assert.That(await Tshark.ComplaintsAsync(folder["merged"]), Is.Empty);
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }

    private sealed class FirstLine : ILogger
    {
        public TaskCompletionSource<string> Line { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter) =>
            Line.TrySetResult(formatter(state, exception));
    }
}
