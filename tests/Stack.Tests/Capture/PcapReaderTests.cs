using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Capture.Samples;

namespace SuperChargerMap.Stack.Tests.Capture;

public sealed class PcapReaderTests : IDisposable
{
    private const string RawIp = "-l 101";
    private const string Macs = "020000000002020000000001";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestCase("pcap", "pcap")]
    [TestCase("pcap", "pcapng")]
    [TestCase("nsecpcap", "nsecpcap")]
    [TestCase("nsecpcap", "pcapng")]
    public async Task Every_format_of_editcap_gives_the_same_times_and_end_points(string through, string format)
    {
        File.Move(
            await folder.EditcapAsync($"-F {through}", folder.WriteHandshake()), folder["first"], overwrite: true);

        var read = PcapReader.Read(await folder.EditcapAsync($"-F {format}", folder["first"]));

        Assert.That(read.Select(m => (m.Frame, m.Time, m.From, m.To, (int)m.Stream, m.Hex())), Is.EqualTo(new[]
        {
            (1, Noon, Client, Server, 0, AspUp),
            (2, Noon.AddMicroseconds(1_000_001), Server, Client, 5, AspUpAck),
        }));
    }

    [Test]
    public async Task Big_endian_files_are_read_as_tshark_reads_them([Values] bool pcapng)
    {
        var packet = Ipv4(132, SctpPacket(Data(1, AspUp)));
        var lengths = $"{packet.Length / 2:X8}{packet.Length / 2:X8}";
        var blockSize = $"{32 + (packet.Length / 2):X8}";
        File.WriteAllBytes(folder["big"], Bytes(pcapng
            ? "0A0D0D0A0000001C1A2B3C4D00010000FFFFFFFFFFFFFFFF0000001C" // section header
                + "0000000100000014006500000004000000000014" // interface: raw IP
                + $"00000006{blockSize}000000000000000000989680{lengths}{packet}{blockSize}" // at 10,000,000 µs
            : "A1B2C3D40002000400000000000000000004000000000065" // file header: raw IP
                + $"0000000A00000000{lengths}{packet}")); // at 10 s

        var read = PcapReader.Read(folder["big"]).Single();

        Assert.That((read.Time.ToUnixTimeSeconds(), read.Hex()), Is.EqualTo((10L, AspUp)));
        var seen = await Tshark.FieldsAsync(folder["big"], "m3ua", "frame.time_epoch");
        Assert.That(seen.Single(), Is.EqualTo(new[] { "10.000000000" }));
    }

    [TestCase("-S 40000,2905,3")]
    [TestCase("-S 40000,2905,0")]
    [TestCase("-S 40000,2905,3 -6 2001:db8::1,2001:db8::2")]
    [TestCase("-T 40000,2905")]
    [TestCase("-T 40000,2905 -6 2001:db8::1,2001:db8::2 -F pcap")]
    public async Task The_headers_that_text2pcap_makes_are_understood(string options)
    {
        var read = PcapReader.Read(await folder.Text2PcapAsync(options, AspUp, Heartbeat, Heartbeat)).ToList();

        Assert.That(read.Select(Samples.Hex), Is.EqualTo(new[] { AspUp, Heartbeat, Heartbeat }));
        Assert.That(read.Select(message => (message.From.Port, message.To.Port)), Is.All.EqualTo((40000, 2905)));
    }

    [TestCase(0, "02000000", TestName = "Null_loopback_is_understood")]
    [TestCase(1, Macs + "88A80001" + "81000002" + "0800", TestName = "Ethernet_with_two_VLAN_tags_is_understood")]
    [TestCase(113, "00000304000600000000000000000800", TestName = "Linux_cooked_is_understood")]
    [TestCase(276, "0800000000000001030400060000000000000000", TestName = "Linux_cooked_v2_is_understood")]
    public async Task A_link_type_is_understood(int linkType, string header)
    {
        var capture = await folder.Text2PcapAsync($"-l {linkType}", header + Ipv4(132, SctpPacket(Data(1, AspUp))));

        Assert.That(HexIn(capture), Is.EqualTo(new[] { AspUp }));
    }

    [Test]
    public async Task Bundles_are_split_fragments_joined_and_retransmissions_dropped()
    {
        const string Sack = "03000010000000010000FFFF00000000";
        const int Diameter = 46;
        var capture = await folder.Text2PcapAsync(
            "-i 132",
            SctpPacket(Sack, Data(0xFFFFFFFD, "01", protocol: Diameter), Data(0xFFFFFFFE, AspUp)),
            SctpPacket(Data(0xFFFFFFFF, Heartbeat[..10], flags: 2), Data(1, Heartbeat[20..], flags: 1)),
            SctpPacket(Data(0xFFFFFFFE, AspUp), Data(0, Heartbeat[10..20], flags: 0), Data(2, AspUp)));

        Assert.That(HexIn(capture), Is.EqualTo(new[] { AspUp, Heartbeat, AspUp }));
    }

    [Test]
    public async Task SCTP_over_UDP_is_known_by_its_checksum_and_other_datagrams_are_passed_on()
    {
        var sctp = new PacketBuilder().SctpData(Client, Server, new DataChunkHeader(3, 1, 0, 0), Bytes(AspUp))[20..];

        var read = PcapReader.Read(await folder.Text2PcapAsync("-u 5000,5001", Convert.ToHexString(sctp), GtpEcho));

        Assert.That(
            read.Select(message => (message.Protocol, message.To.Port, message.Hex())),
            Is.EqualTo(new[] { (CapturedProtocol.M3ua, 2905, AspUp), (CapturedProtocol.Udp, 5001, GtpEcho) }));
    }

    [Test]
    public async Task TCP_segments_may_be_split_repeated_out_of_order_or_missing()
    {
        var capture = await folder.Text2PcapAsync(
            RawIp,
            TcpSegment(90, Convert.ToHexString("GET / HTTP"u8)),
            TcpSegment(100, AspUp + Heartbeat[..8]),
            TcpSegment(116, Heartbeat[16..]),
            TcpSegment(108, Heartbeat[..16]),
            TcpSegment(100, AspUp),
            TcpSegment(200, AspUpAck));

        Assert.That(HexIn(capture), Is.EqualTo(new[] { AspUp, Heartbeat, AspUpAck }));
    }

    [Test]
    public async Task A_file_that_is_cut_short_gives_its_whole_packets_and_then_an_error(
        [Values("pcap", "pcapng")] string format)
    {
        var capture = await folder.EditcapAsync($"-F {format}", folder.WriteHandshake());
        File.WriteAllBytes(capture, File.ReadAllBytes(capture)[..^5]);

        Assert.That(PcapReader.Read(capture).First().Hex(), Is.EqualTo(AspUp));
        AssertRefused(capture, "is cut short after packet 1");
    }

    [Test]
    public async Task Other_files_are_refused_by_name_and_cause()
    {
        AssertRefused(folder["absent"], "cannot read");
        AssertRefused(folder.Write("empty", ""), "is not a pcap or pcapng file");
        AssertRefused(folder.Write("text", "0100030100000008"), "is not a pcap or pcapng file");
        AssertRefused(await folder.Text2PcapAsync("-l 140", AspUp), "packet 1 has link type 140");
        AssertRefused(await folder.EditcapAsync("-s 40", folder.WriteHandshake()), "packet 1 was cut to 40 bytes");
    }

    [Test]
    public async Task Damage_gives_no_other_exception([Values("pcap", "pcapng")] string format)
    {
        var original = File.ReadAllBytes(await folder.Text2PcapAsync(
            $"-F {format}",
            Macs + "0800" + Ipv4(132, SctpPacket(Data(1, Heartbeat[..10], flags: 2),
                Data(2, Heartbeat[10..], flags: 1))),
            Macs + "810000010800" + TcpSegment(1, AspUp + Heartbeat),
            Macs + "0800" + Ipv4(17, "26AB26AB00000000" + SctpPacket(Data(3, AspUp))),
            Macs + "86DD60000000002C0040" + new string('1', 64) + "8400000000000000" + SctpPacket(Data(4, AspUp))));
        Assert.That(PcapReader.Read(new MemoryStream(original), "original").Count(), Is.EqualTo(5));

        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 10_000; round++)
        {
            var damaged = original.ToArray();
            for (var edits = random.Next(1, 6); edits > 0; edits--)
            {
                damaged[random.Next(damaged.Length)] = (byte)random.Next(random.Next(2) == 0 ? 8 : 256);
            }

            try
            {
                _ = PcapReader.Read(new MemoryStream(damaged), "damaged").Count();
            }
            catch (CaptureException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(1, 9_999));
    }

    private static void AssertRefused(string capture, string cause) => Assert.That(
        () => HexIn(capture),
        Throws.TypeOf<CaptureException>().With.Message.Contains(capture).And.Message.Contains(cause));
}
