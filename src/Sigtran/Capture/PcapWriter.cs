using System.Buffers;
using System.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>
/// Records a node's traffic for Wireshark. Whatever transport carried an M3UA message, it appears as an SCTP DATA chunk
/// between the true end points. Any thread may write; a write neither blocks nor throws, and reaches the file within a
/// tenth of a second.
/// </summary>
public sealed class PcapWriter : IDisposable
{
    private readonly Lock gate = new();
    private readonly CaptureFile file;
    private readonly PacketFramer framer;

    /// <summary>Creates or replaces a file, and throws as <see cref="FileStream"/> does if it cannot.</summary>
    /// <param name="log">Told if the capture later loses packets or stops.</param>
    public PcapWriter(string path, ILogger? log = null)
        : this(CaptureFile.Create(path), log ?? NullLogger.Instance)
    {
    }

    internal PcapWriter(Stream stream, ILogger log)
    {
        file = new CaptureFile(stream, log);
        framer = new PacketFramer(file.Append);
    }

    public static TimeSpan FlushPeriod { get; } = TimeSpan.FromMilliseconds(100);

    /// <summary>A whole capture of some M3UA messages, in memory.</summary>
    public static ReadOnlyMemory<byte> Encode(IEnumerable<CapturedMessage> m3ua)
    {
        var capture = new ArrayBufferWriter<byte>();
        capture.Write(CaptureFile.Header());
        var framer = new PacketFramer((time, packet) => CaptureFile.WriteRecord(capture, time, packet));
        foreach (var message in m3ua)
        {
            framer.M3ua(message.Time, message.From, message.To, message.Stream, message.Payload.Span);
        }

        return capture.WrittenMemory;
    }

    public void Write(DateTimeOffset time, IPEndPoint from, IPEndPoint to, ushort stream, ReadOnlySpan<byte> m3ua)
    {
        lock (gate)
        {
            framer.M3ua(time, from, to, stream, m3ua);
        }
    }

    public void WriteUdp(DateTimeOffset time, IPEndPoint from, IPEndPoint to, ReadOnlySpan<byte> payload)
    {
        lock (gate)
        {
            framer.Udp(time, from, to, payload);
        }
    }

    public void Dispose() => file.Dispose();
}
