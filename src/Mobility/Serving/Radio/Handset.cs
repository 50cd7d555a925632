namespace SuperChargerMap.Mobility.Serving;

/// <summary>What a simulated mobile is like. In a change, a member that is left out stays as it is.</summary>
public sealed record Handset
{
    public bool? InCoverage { get; init; }

    public bool? MemoryFull { get; init; }

    public bool? SmsCapable { get; init; }

    /// <summary>The equipment fails the identity check, as if an EIR had it on its black list.</summary>
    public bool? Stolen { get; init; }

    public static Handset Of(Visitor visitor) => new()
    {
        InCoverage = visitor.Presence?.OutOfCoverage != true,
        MemoryFull = visitor.MemoryFull,
        SmsCapable = visitor.Presence?.LacksSms != true,
        Stolen = visitor.Presence?.Stolen == true,
    };

    /// <summary>Changes a registered mobile, which then makes contact if it can.</summary>
    public void ApplyTo(Visitor visitor, ServingSide side)
    {
        var presence = visitor.EnsurePresence();
        visitor.MemoryFull = MemoryFull ?? visitor.MemoryFull;
        presence.LacksSms = !SmsCapable ?? presence.LacksSms;
        presence.Stolen = Stolen ?? presence.Stolen;
        side.Paging.SetCoverage(visitor, InCoverage ?? !presence.OutOfCoverage);
    }
}
