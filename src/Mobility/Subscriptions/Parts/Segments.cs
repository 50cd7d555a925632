using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>Packs parts into as few insertSubscriberData arguments as fit a UDT each (TS 29.002 C.3.1).</summary>
/// <param name="imsi">Given for stand-alone messages, each of which must make sense in a dialogue of its own.</param>
internal sealed class Segments(PartSet data, Imsi? imsi)
{
    /// <summary>
    /// The longest argument. Of MTP3's 272 octets the routing label takes 4, a UDT with two point codes and titles of
    /// 15 digits 38, a Continue with the dialogue response 59, and the component portion with its invoke 12.
    /// </summary>
    public const int MaxArgument = 159;

    private const int ImsiSize = 10;
    private const int AgeSize = 8;

    private readonly List<PartSet> segments = [new()];

    /// <summary>
    /// Whether data of this size can go in one segment with an age, whose length may need one more octet.
    /// </summary>
    public static bool FitsWhole(int size) => size + AgeSize + 1 <= MaxArgument;

    /// <summary>
    /// Gives at least one argument, and the age in the last. A part too long for any UDT goes alone, for SCCP to
    /// segment.
    /// </summary>
    public List<InsertSubscriberDataArg> Pack(Func<PartKey, bool> isWanted, AgeIndicator? age)
    {
        // The order of definition is that of TS 23.016: status, basic services, supplementary services, the rest.
        foreach (var bundle in data.Keys.GroupBy(LeaderOf).OrderBy(bundle => bundle.Key != Layout.NetworkAccessMode))
        {
            if (bundle.Any(isWanted))
            {
                Add([.. bundle]);
            }
        }

        var arguments = segments.ConvertAll(
            segment => Ber.Decode<InsertSubscriberDataArg>(segment.Write().Memory) with { Imsi = imsi });
        arguments[^1] = arguments[^1] with { SuperChargerSupportedInHlr = age };
        return arguments;
    }

    /// <summary>Parts with the same leader travel in one segment.</summary>
    private PartKey LeaderOf(PartKey key)
    {
        if (key == Layout.OdbData)
        {
            return Layout.SubscriberStatus;
        }

        if (imsi is not null && Csi.Early.Contains(key))
        {
            return Csi.Early[0];
        }

        // What surrounds a list goes with its first item.
        var list = Array.Find(Layout.FlaggedLists, list => key.IsWithin(list.Whole) && !key.IsWithin(list.Items));
        return list is null ? key : data.Keys.FirstOrDefault(item => item.IsWithin(list.Items), list.Whole);
    }

    private void Add(List<PartKey> bundle)
    {
        var pieces = new List<(PartKey Key, Octets Value)>();
        foreach (var key in bundle)
        {
            var list = Array.Find(Layout.FlaggedLists, list => key.IsWithin(list.Whole));
            if (imsi is null || key != list?.Complete)
            {
                pieces.Add((key, data[key]));
            }

            if (list?.Mandatory is { } mandatory)
            {
                pieces.Add((mandatory, data[mandatory]));
            }
        }

        if (imsi is null && pieces is [var (only, value)] && !Fits(With(new PartSet(), pieces)))
        {
            foreach (var piece in Layout.PartOf(only).Split(value))
            {
                Place([(only, piece)]);
            }
        }
        else
        {
            Place(pieces);
        }
    }

    private void Place(List<(PartKey Key, Octets Value)> pieces)
    {
        var grown = With(segments[^1], pieces);
        if (segments[^1].Keys.Count == 0 || Fits(grown))
        {
            segments[^1] = grown;
        }
        else
        {
            segments.Add(With(new PartSet(), pieces));
        }
    }

    private bool Fits(PartSet segment) => FitsWhole(segment.Write().Length + (imsi is null ? 0 : ImsiSize));

    private static PartSet With(PartSet segment, List<(PartKey Key, Octets Value)> pieces)
    {
        var grown = new PartSet(segment);
        foreach (var (key, value) in pieces)
        {
            grown.Merge(key, value, isAddOn: true);
        }

        return grown;
    }
}
