using System.Diagnostics.Metrics;

namespace SuperChargerMap.Map;

/// <summary>Dialogues, errors and latency by operation. "out" is what we invoke, and "in" what peers invoke.</summary>
internal static class MapMetrics
{
    private static readonly Meter Meter = new("SuperChargerMap.Map");

    private static readonly Counter<long> Dialogues =
        Meter.CreateCounter<long>("scmap.dialogues", description: "MAP dialogues, by their first operation");

    private static readonly Counter<long> Errors =
        Meter.CreateCounter<long>("scmap.operation.errors", description: "Operations that gave no result");

    private static readonly Histogram<double> Durations = Meter.CreateHistogram(
        "scmap.operation.duration",
        unit: "s",
        description: "Time from invoke to answer",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [.001, .005, .025, .1, .5, 2.5, 10, 30] });

    public static void CountDialogue(string operation, bool isOutgoing) =>
        Dialogues.Add(1, new("operation", operation), Direction(isOutgoing));

    public static void RecordAnswer(string operation, bool isOutgoing, TimeSpan duration) =>
        Durations.Record(duration.TotalSeconds, new("operation", operation), Direction(isOutgoing));

    public static void RecordProblem(string operation, bool isOutgoing, TimeSpan duration, Exception problem)
    {
        var error = problem switch
        {
            MapErrorException returned => returned.Error.Name,
            MapDialogueException failed => failed.Reason.ToString().ToLowerInvariant(),
            _ => "fault",
        };
        Errors.Add(1, new("operation", operation), Direction(isOutgoing), new("error", error));
        RecordAnswer(operation, isOutgoing, duration);
    }

    private static KeyValuePair<string, object?> Direction(bool isOutgoing) =>
        new("direction", isOutgoing ? "out" : "in");
}
