using System.Net;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Capture;

/// <summary>Messages and packets in hex, and Wireshark's tools to make files of them.</summary>
internal static class Samples
{
    public const string AspUp = "0100030100000008";
    public const string AspUpAck = "0100030400000008";
    public const string Heartbeat = "0100030300000010" + "00090008CAFEF00D";
    public const string GtpEcho = "320100040000000000010000";

    public static DateTimeOffset Noon { get; } = new(2026, 1, 1, 12, 0, 0, TimeSpan.Zero);

    public static IPEndPoint Client { get; } = IPEndPoint.Parse("192.0.2.1:40000");

    public static IPEndPoint Server { get; } = IPEndPoint.Parse("192.0.2.2:2905");

    public static byte[] Bytes(string hex) => Convert.FromHexString(hex);

    public static string Hex(this CapturedMessage message) => Convert.ToHexString(message.Payload.Span);

    public static string[] HexIn(string capture) => [.. PcapReader.Read(capture).Select(Hex)];

    /// <summary>An IPv4 packet from the client to the server.</summary>
    public static string Ipv4(byte protocol, string payload) =>
        $"4500{20 + (payload.Length / 2):X4}0000400040{protocol:X2}0000C0000201C0000202{payload}";

    /// <summary>An SCTP packet with the ports of the client and the server, tag 7 and no checksum.</summary>
    public static string SctpPacket(params string[] chunks) => "9C400B590000000700000000" + string.Concat(chunks);

    /// <summary>A DATA chunk on stream 1. The flags are 2 for a first fragment, 1 for a last, 3 for both.</summary>
    public static string Data(uint tsn, string payload, int flags = 3, int protocol = 3) =>
        $"00{flags:X2}{16 + (payload.Length / 2):X4}{tsn:X8}00010000{protocol:X8}{payload}" +
        new string('0', (8 - (payload.Length % 8)) % 8);

    public static string TcpSegment(uint sequence, string payload) =>
        Ipv4(6, $"9C400B59{sequence:X8}000000005018FFFF00000000{payload}");

    public static async Task<string> Text2PcapAsync(
        this TemporaryFolder folder, string options, params string[] packets)
    {
        var dump = packets.Select(hex => "0000 " + string.Join(' ', hex.Chunk(2).Select(pair => new string(pair))));
        var text = folder.Write("dump.txt", string.Join('\n', dump) + "\n");
        await RunAsync("text2pcap", [.. options.Split(' '), text, folder["made"]]);
        return folder["made"];
    }

    public static async Task<string> EditcapAsync(this TemporaryFolder folder, string options, string capture)
    {
        await RunAsync("editcap", [.. options.Split(' '), capture, folder["edited"]]);
        return folder["edited"];
    }

    /// <summary>Our own capture of ASP Up and, a second and a microsecond later, its acknowledgement.</summary>
    public static string WriteHandshake(this TemporaryFolder folder)
    {
        using var writer = new PcapWriter(folder["ours.pcap"]);
        writer.Write(Noon, Client, Server, 0, Bytes(AspUp));
        writer.Write(Noon.AddMicroseconds(1_000_001), Server, Client, 5, Bytes(AspUpAck));
        return folder["ours.pcap"];
    }

    private static async Task RunAsync(string program, string[] arguments)
    {
        var result = await Programs.RunAsync(program, arguments);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
    }
}
