namespace SuperChargerMap.Sigtran.Tcap;

public record TcapOptions
{
    /// <summary>
    /// The most dialogues that peers may have open here, and again the most that we may have open with peers. The two
    /// are counted apart so that a flood of Begins cannot stop the work that open dialogues wait for.
    /// </summary>
    public int MaxDialogues { get; init; } = 200_000;

    /// <summary>How long a dialogue may stay silent while neither side owes the other an answer.</summary>
    public TimeSpan IdleTimeout { get; init; } = TimeSpan.FromSeconds(30);
}
