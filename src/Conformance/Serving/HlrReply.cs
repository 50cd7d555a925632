using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>How the played HLR answers one update.</summary>
internal sealed record HlrReply
{
    /// <summary>A result and no data, as for an age that is current.</summary>
    public static HlrReply Skip { get; } = new();

    public bool SendsData { get; init; }

    public AgeIndicator? Age { get; init; }

    public Csi? Csi { get; init; }

    /// <summary>Sends all segments at once with the age first, instead of one by one with the age last.</summary>
    public bool Burst { get; init; }

    /// <summary>Runs between the download and the end of the update.</summary>
    public Func<Task> BeforeEnd { get; init; } = () => Task.CompletedTask;

    public MapErrorException? Error { get; init; }

    /// <param name="age">Null for an HLR without Super-Charger.</param>
    public static HlrReply Download(AgeIndicator? age, Csi? csi = null) =>
        new() { SendsData = true, Age = age, Csi = csi };

    public static HlrReply Refusal(MapError error, object? parameter = null) => new() { Error = new(error, parameter) };
}

/// <summary>An M-CSI or MG-CSI. A node's reports repeat the key, and so show on the wire which data it holds.</summary>
internal sealed record Csi(int ServiceKey, params Octets[] Triggers);

/// <summary>The ages that the played HLR gives.</summary>
internal static class Ages
{
    public static AgeIndicator First { get; } = AgeIndicator.Parse("a1a2a3a4");

    public static AgeIndicator Second { get; } = AgeIndicator.Parse("0b0b0b0b");
}

/// <summary>What a node said in an updateLocation, updateGprsLocation or restoreData.</summary>
internal sealed record HeardUpdate(SuperChargerInfo? SuperCharger, BitString? CamelPhases)
{
    public bool InformPrevious { get; init; }

    public bool AnnouncesForwarding { get; init; }

    public AgeIndicator? Age => SuperCharger?.SubscriberDataStored;

    public bool AsksForData => SuperCharger?.SendSubscriberData == true;

    /// <summary>Whether it names the same CAMEL phases, however long either string is.</summary>
    public bool HasPhases(BitString? other) =>
        Enumerable.Range(0, 4).All(phase => (CamelPhases?[phase] == true) == (other?[phase] == true));

    /// <summary>What it says of Super-Charger, to end a sentence.</summary>
    public override string ToString() => SuperCharger switch
    {
        null => "does not announce Super-Charger",
        { SubscriberDataStored: { } age } => $"offers the age {age}",
        _ => "asks for the data",
    };
}
