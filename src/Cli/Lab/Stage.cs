namespace SuperChargerMap.Cli.Lab;

/// <summary>One step of a run. The messages between its start and the next one's are its own.</summary>
/// <param name="Title">A few words, for the table.</param>
/// <param name="Story">A sentence, for the ladder. The crowd has none, and is not drawn.</param>
/// <param name="Outcome">What the nodes held afterwards.</param>
internal sealed record Stage(string Title, string? Story, DateTimeOffset Start, string? Outcome)
{
    /// <summary>A stage of the service or the roaming tour, which is left out of the first comparison.</summary>
    public bool IsService { get; init; }
}

/// <summary>Plays stages on a network one after the other, and keeps their times.</summary>
internal sealed class StageLog(LabNetwork network)
{
    private readonly List<Stage> stages = [];

    public IReadOnlyList<Stage> Stages => stages;

    /// <summary>Whether the stages that are played from now on are those of the service or roaming tour.</summary>
    public bool InServiceTour { get; set; }

    /// <param name="play">Does the step, and may say what came of it.</param>
    public async Task PlayAsync(string title, string? story, Func<Task> play, Func<Task<string>>? outcome = null)
    {
        var start = DateTimeOffset.UtcNow;
        await play();
        await network.SettleAsync();
        var result = outcome is null ? null : await outcome();
        stages.Add(new Stage(title, story, start, result) { IsService = InServiceTour });
    }
}
