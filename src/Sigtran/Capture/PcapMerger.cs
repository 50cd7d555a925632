using System.Buffers;
using System.Net;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>Joins the captures of several nodes into one capture of the network.</summary>
public static class PcapMerger
{
    private const int WriteSize = 64 * 1024;

    /// <summary>
    /// Writes the messages in the order of time. One that both its sender and its receiver recorded appears once, at
    /// the earlier time. The inputs may still be growing, and the output must not be one of them.
    /// </summary>
    public static void Merge(IEnumerable<string> inputs, string output)
    {
        using var file = CaptureFile.Create(output);
        var buffer = new ArrayBufferWriter<byte>();
        var framer = new PacketFramer((time, packet) => CaptureFile.WriteRecord(buffer, time, packet));
        var unpaired = new Dictionary<Sighting, (int Input, int Count)>();
        foreach (var (input, message) in InOrderOfTime(inputs))
        {
            if (IsSecondSighting(unpaired, input, message))
            {
                continue;
            }

            if (message.Protocol == CapturedProtocol.M3ua)
            {
                framer.M3ua(message.Time, message.From, message.To, message.Stream, message.Payload.Span);
            }
            else
            {
                framer.Udp(message.Time, message.From, message.To, message.Payload.Span);
            }

            if (buffer.WrittenCount >= WriteSize)
            {
                file.Write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        file.Write(buffer.WrittenSpan);
    }

    /// <summary>
    /// Pairs each message off against an equal one of another input. Repeats within one input all stay.
    /// </summary>
    private static bool IsSecondSighting(
        Dictionary<Sighting, (int Input, int Count)> unpaired, int input, CapturedMessage message)
    {
        var key = new Sighting(
            message.From, message.To, message.Payload.Length, Checksums.Crc32C(message.Payload.Span));
        ref var earlier = ref CollectionsMarshal.GetValueRefOrAddDefault(unpaired, key, out var exists);
        if (!exists || earlier.Input == input)
        {
            earlier = (input, earlier.Count + 1);
            return false;
        }

        if (--earlier.Count == 0)
        {
            unpaired.Remove(key);
        }

        return true;
    }

    private static IEnumerable<(int Input, CapturedMessage Message)> InOrderOfTime(IEnumerable<string> inputs)
    {
        var readers = inputs.Select(path => PcapReader.Read(path).GetEnumerator()).ToList();
        try
        {
            var live = Enumerable.Range(0, readers.Count).Where(input => Advance(readers[input])).ToList();
            while (live.Count > 0)
            {
                var earliest = live.MinBy(input => readers[input].Current.Time);
                yield return (earliest, readers[earliest].Current);
                if (!Advance(readers[earliest]))
                {
                    live.Remove(earliest);
                }
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    private static bool Advance(IEnumerator<CapturedMessage> reader)
    {
        try
        {
            return reader.MoveNext();
        }
        catch (CaptureException failure) when (failure.EndsEarly)
        {
            return false;
        }
    }

    private readonly record struct Sighting(IPEndPoint From, IPEndPoint To, int Length, uint Checksum);
}
