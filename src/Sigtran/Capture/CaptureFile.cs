using System.Buffers;
using Microsoft.Extensions.Logging;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>
/// A pcap file of IP packets, written by a thread of its own so that a slow or full disk never holds up the caller.
/// Packets are dropped while the backlog is full, and for good after a write has failed.
/// </summary>
internal sealed partial class CaptureFile : IDisposable
{
    private const int MaxBacklog = 32 * 1024 * 1024;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Lock gate = new();
    private readonly ManualResetEventSlim stop = new();
    private readonly Stream file;
    private readonly ILogger log;
    private readonly Thread thread;
    private ArrayBufferWriter<byte> backlog = new();
    private ArrayBufferWriter<byte> writing = new();
    private int dropped;
    private bool ended;

    public CaptureFile(Stream file, ILogger log)
    {
        this.file = file;
        this.log = log;
        thread = new Thread(Run) { Name = "capture", IsBackground = true };
        thread.UnsafeStart();
    }

    /// <summary>Starts a file that only its owner can read: signalling holds identities and session keys.</summary>
    public static FileStream Create(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        var file = new FileStream(path, options);
        try
        {
            file.Write(Header());

            // A file that existed has kept its mode. A pipe or a device has no length, and is left as it is.
            if (!OperatingSystem.IsWindows() && file.CanSeek && file.Length > 0)
            {
                File.SetUnixFileMode(file.SafeFileHandle, OwnerOnly);
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static byte[] Header()
    {
        var header = new byte[Wire.PcapHeaderSize];
        WriteUInt32LittleEndian(header, Wire.PcapMagic);
        WriteUInt16LittleEndian(header.AsSpan(4), 2);
        WriteUInt16LittleEndian(header.AsSpan(6), 4);
        WriteInt32LittleEndian(header.AsSpan(16), Wire.MaxPacketSize);
        WriteInt32LittleEndian(header.AsSpan(20), (int)LinkType.RawIp);
        return header;
    }

    public static void WriteRecord(IBufferWriter<byte> to, DateTimeOffset time, ReadOnlySpan<byte> packet)
    {
        var (seconds, ticks) = Math.DivRem((time - DateTimeOffset.UnixEpoch).Ticks, TimeSpan.TicksPerSecond);
        var header = to.GetSpan(Wire.PcapRecordHeaderSize);
        WriteUInt32LittleEndian(header, (uint)seconds);
        WriteUInt32LittleEndian(header[4..], (uint)(ticks / TimeSpan.TicksPerMicrosecond));
        WriteInt32LittleEndian(header[8..], packet.Length);
        WriteInt32LittleEndian(header[12..], packet.Length);
        to.Advance(Wire.PcapRecordHeaderSize);
        to.Write(packet);
    }

    public void Append(DateTimeOffset time, ReadOnlySpan<byte> packet)
    {
        lock (gate)
        {
            if (backlog.WrittenCount >= MaxBacklog)
            {
                dropped++;
            }
            else if (!ended)
            {
                WriteRecord(backlog, time, packet);
            }
        }
    }

    public void Dispose()
    {
        stop.Set();
        thread.Join();
        file.Dispose();
    }

    private void Run()
    {
        try
        {
            for (var last = false; !last;)
            {
                last = stop.Wait(PcapWriter.FlushPeriod);
                Flush();
            }
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a file that has reached the size limit of the process.
            LogFailed(log, failure.Message);
        }

        lock (gate)
        {
            ended = true;
        }
    }

    private void Flush()
    {
        int lost;
        lock (gate)
        {
            (backlog, writing) = (writing, backlog);
            (lost, dropped) = (dropped, 0);
        }

        if (lost > 0)
        {
            LogDropped(log, lost);
        }

        file.Write(writing.WrittenSpan);
        writing.ResetWrittenCount();
    }

    [LoggerMessage(LogLevel.Error, "The capture has stopped, and the node goes on without it: {Cause}")]
    private static partial void LogFailed(ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The capture lacks {Count} packets: its disk is too slow")]
    private static partial void LogDropped(ILogger log, int count);
}
