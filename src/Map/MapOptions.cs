using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map;

/// <summary>
/// The timers and limits of a <see cref="MapStack"/>. The timer classes are those of TS 29.002 17.1.2.
/// </summary>
public sealed record MapOptions : TcapOptions
{
    /// <summary>Class s: 3 to 10 seconds.</summary>
    public TimeSpan ShortTimer { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Class m: 15 to 30 seconds.</summary>
    public TimeSpan MediumTimer { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Class ml: 1 to 10 minutes.</summary>
    public TimeSpan MediumLongTimer { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Class l: 28 to 38 hours.</summary>
    public TimeSpan LongTimer { get; init; } = TimeSpan.FromHours(28);

    /// <summary>The highest version that is proposed or accepted: 2 or 1 makes a node of that version.</summary>
    public int MaxVersion { get; init; } = 4;

    /// <summary>How long a peer's lower version is remembered before the highest is proposed again.</summary>
    public TimeSpan VersionMemory { get; init; } = TimeSpan.FromMinutes(10);

    internal TimeSpan TimerOf(Operation operation) => operation.Timer switch
    {
        TimerClass.Short => ShortTimer,
        TimerClass.Medium => MediumTimer,
        TimerClass.MediumLong => MediumLongTimer,
        _ => LongTimer,
    };
}
