using SuperChargerMap.Cli.Ladders;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;

namespace SuperChargerMap.Cli.Lab;

/// <summary>M3UA DATA messages and their bytes, as counted in a capture.</summary>
internal readonly record struct Traffic(int Messages, long Bytes)
{
    public static Traffic Of(IEnumerable<LadderStep> steps) =>
        steps.Aggregate(default(Traffic), (sum, step) => new(sum.Messages + step.Segments, sum.Bytes + step.Bytes));
}

/// <summary>A stage with the messages that the capture shows for it.</summary>
internal sealed record PlayedStage(Stage Stage, IReadOnlyList<LadderStep> Steps, IReadOnlyList<GtpStep> Gtp);

/// <summary>What one network did, read back from its capture.</summary>
internal sealed record LabRun(LabPlan Plan, IReadOnlyList<PlayedStage> Stages)
{
    public static LabRun Read(LabPlan plan, IReadOnlyList<Stage> stages, string capture)
    {
        var steps = LadderReader.Read(capture).ToLookup(step => StageAt(step.Time));
        var gtp = PcapReader.Read(capture).Select(GtpStep.Of).OfType<GtpStep>().ToLookup(step => StageAt(step.Time));
        return new LabRun(
            plan, [.. stages.Select(stage => new PlayedStage(stage, [.. steps[stage]], [.. gtp[stage]]))]);

        Stage? StageAt(DateTimeOffset time) => stages.LastOrDefault(stage => stage.Start <= time);
    }

    /// <summary>The stages that both networks play.</summary>
    public IEnumerable<PlayedStage> Compared => Stages.Where(played => !played.Stage.IsService);

    public static bool IsAuthentication(LadderStep step) => step.Dialogue.Syntax.Context is { } context
        && (context == ApplicationContexts.InfoRetrieval || context == ApplicationContexts.AuthenticationFailureReport);

    public bool IsAtHlr(LadderStep step) =>
        step.From.PointCode.Value == Plan.Hlr.PointCode || step.To.PointCode.Value == Plan.Hlr.PointCode;
}
