namespace SuperChargerMap.Sigtran.Capture;

/// <summary>
/// Reads the M3UA messages and the UDP datagrams of a pcap or pcapng file, lazily. M3UA may be on SCTP, SCTP over UDP
/// or TCP, on any port. All that can be read comes first; a <see cref="CaptureException"/> then tells of the rest.
/// </summary>
public sealed class PcapReader
{
    private const int SctpOverUdpPort = 9899;

    private readonly Queue<CapturedMessage> found = new();
    private readonly SctpReassembly sctp;
    private readonly TcpReassembly tcp;
    private string? firstOmission;

    private PcapReader()
    {
        sctp = new SctpReassembly(found.Enqueue);
        tcp = new TcpReassembly(found.Enqueue);
    }

    /// <summary>Reads a file, which a node may still be writing.</summary>
    public static IEnumerable<CapturedMessage> Read(string path)
    {
        using var file = Open(path);
        foreach (var message in Read(file, path))
        {
            yield return message;
        }
    }

    /// <param name="name">What errors call the stream.</param>
    public static IEnumerable<CapturedMessage> Read(Stream stream, string name) =>
        new PcapReader().ReadAll(stream, name);

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 64 * 1024);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CaptureException($"cannot read the capture {path}: {failure.Message}");
        }
    }

    private IEnumerable<CapturedMessage> ReadAll(Stream stream, string name)
    {
        var frames = FrameReader.Open(stream, name);
        for (var more = true; more;)
        {
            var frame = frames.Next();
            more = frame is not null;
            if (frame is null)
            {
                tcp.Finish();
            }
            else
            {
                Add(frame);
            }

            while (found.TryDequeue(out var message))
            {
                yield return message;
            }
        }

        if (firstOmission is not null)
        {
            throw new CaptureException($"{name}: {firstOmission}");
        }
    }

    private void Add(Frame frame)
    {
        if (!Enum.IsDefined(frame.Link))
        {
            Omit(frame, $"has link type {frame.Link}; capture on Ethernet, on loopback or on \"any\"");
            return;
        }

        switch (IpPacket.Read(frame))
        {
            case { Protocol: Wire.Sctp or Wire.Tcp or Wire.Udp } when frame.IsCut:
                Omit(frame, $"was cut to {frame.Bytes.Length} bytes; capture with the snapshot length 0");
                break;
            case { Protocol: Wire.Sctp, IsFragment: true }:
                Omit(frame, "is an IP fragment, and those are not joined; open the file in Wireshark");
                break;
            case { Protocol: Wire.Sctp } packet:
                sctp.Add(packet);
                break;
            case { Protocol: Wire.Tcp, IsFragment: false } packet:
                tcp.Add(packet);
                break;
            case { Protocol: Wire.Udp, IsFragment: false, Payload.Length: >= Wire.UdpHeaderSize } packet:
                AddUdp(packet);
                break;
        }
    }

    private void AddUdp(IpPacket packet)
    {
        var payload = packet.Payload[Wire.UdpHeaderSize..];
        if (packet.Source.Port == SctpOverUdpPort || packet.Destination.Port == SctpOverUdpPort ||
            SctpReassembly.HasValidChecksum(payload.Span))
        {
            sctp.Add(packet with { Payload = payload });
        }
        else
        {
            found.Enqueue(packet.Carrying(CapturedProtocol.Udp, stream: 0, payload));
        }
    }

    private void Omit(Frame frame, string reason) => firstOmission ??= $"packet {frame.Number} {reason}";
}
