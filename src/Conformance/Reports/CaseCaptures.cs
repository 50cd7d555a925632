using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Sigtran.Capture;

namespace SuperChargerMap.Conformance.Reports;

/// <summary>Cuts the capture of a run into one for each case. Cases never overlap in time.</summary>
internal static class CaseCaptures
{
    public static void Write(string whole, string folder, IReadOnlyList<Outcome> outcomes)
    {
        var messages = PcapReader.Read(whole).ToList();
        foreach (var outcome in outcomes)
        {
            var path = Path.Combine(folder, $"{outcome.Case.Id}.pcap");
            if (outcome.Verdict == Verdict.NotRun)
            {
                // One from an earlier run would pass for this run's.
                File.Delete(path);
                continue;
            }

            using var capture = new PcapWriter(path);
            var (start, end) = (AsCaptured(outcome.Start), AsCaptured(outcome.End));
            foreach (var message in messages.Where(message => message.Time >= start && message.Time < end))
            {
                Copy(message, capture);
            }
        }
    }

    private static DateTimeOffset AsCaptured(DateTimeOffset time) =>
        time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMicrosecond));

    private static void Copy(CapturedMessage message, PcapWriter capture)
    {
        if (message.Protocol == CapturedProtocol.M3ua)
        {
            capture.Write(message.Time, message.From, message.To, message.Stream, message.Payload.Span);
        }
        else
        {
            capture.WriteUdp(message.Time, message.From, message.To, message.Payload.Span);
        }
    }
}
