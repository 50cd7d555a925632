using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>
/// Everything about one supplementary service. An insertion overwrites only the basic service groups that it names,
/// and all of them if it names none (TS 29.002 8.8.1.4). Wider groups are kept before narrower ones, so the last
/// feature that covers a basic service is the one that counts.
/// </summary>
internal sealed class ServicePart() : Part(repeats: true)
{
    private const uint ForwardingInfo = 0;
    private const uint CallBarringInfo = 1;
    private const uint CugInfo = 2;
    private const uint SsData = 3;
    private const uint EmlppInfo = 4;

    public static uint CodeOf(Element entry) => entry.Tag switch
    {
        CugInfo => ServiceCodes.Cug,
        EmlppInfo => ServiceCodes.Emlpp,
        _ => entry.FirstChild.Code,
    };

    public override Octets Merge(Octets held, Octets arrived, bool isAddOn)
    {
        var latest = Element.ReadAll(arrived)[^1];
        var older = Element.ReadAll(held).FindAll(entry => entry.Tag == latest.Tag);
        var newer = Element.ReadAll(arrived).FindAll(entry => entry.Tag == latest.Tag);
        if (latest.Tag == CugInfo)
        {
            return JoinUserGroups(isAddOn ? [.. older, .. newer] : newer);
        }

        var added = newer.SelectMany(FeaturesOf).Reverse().DistinctBy(feature => feature.Group).ToList();
        var kept = older.SelectMany(FeaturesOf).Where(old => !added.Exists(feature => feature.Covers(old)));
        var features = kept.Concat(added).OrderBy(feature => feature.Group?.Order ?? int.MinValue).ToList();
        return added.Count == 0 ? latest.Whole : Write(latest, features);
    }

    public override bool Overwrites(Octets value)
    {
        var first = Element.Read(value);
        return first.Tag is CugInfo or EmlppInfo || FeaturesOf(first).Any(feature => feature.Group is null);
    }

    public override IEnumerable<Octets> Split(Octets value) => Element.ReadAll(value).SelectMany(entry =>
        FeaturesOf(entry).Select(feature => Write(entry, [feature])).DefaultIfEmpty(entry.Whole));

    private static IEnumerable<Feature> FeaturesOf(Element entry)
    {
        var members = entry.Children;
        var listed = members.Find(IsList).Children;
        if (entry.Tag is ForwardingInfo or CallBarringInfo)
        {
            return listed.Select(feature => new Feature(GroupOf(feature.FirstChild), feature.Whole));
        }

        if (entry.Tag != SsData)
        {
            return [];
        }

        var withoutGroups = Element.Wrap(SsData, [.. members.Where(each => !IsList(each)).Select(each => each.Whole)]);
        return listed.Select(GroupOf).DefaultIfEmpty().Select(group => new Feature(group, withoutGroups));
    }

    private static Octets Write(Element entry, List<Feature> features)
    {
        if (entry.Tag != SsData)
        {
            var list = Element.Wrap(Element.Sequence, features.ConvertAll(feature => feature.Value));
            return Element.Wrap(entry.Tag, entry.Children.ConvertAll(member => IsList(member) ? list : member.Whole));
        }

        // Neighbouring groups that are in the same state share one Ext-SS-Data.
        var entries = new List<Octets>();
        for (var next = 0; next < features.Count;)
        {
            var first = features[next];
            var run = features.Skip(next).TakeWhile(feature => feature.Value == first.Value).ToList();
            entries.Add(first.Group is null ? first.Value : WithGroups(first.Value, run));
            next += first.Group is null ? 1 : run.Count;
        }

        return Element.Join(entries);
    }

    private static Octets WithGroups(Octets withoutGroups, List<Feature> features)
    {
        var data = Ber.Decode<ExtSsInfo>(withoutGroups.Memory).SsData!;
        ValueList<ExtBasicServiceCode> groups = [.. features.Select(feature => feature.Group!.Value.ToCode())];
        return new Octets(Ber.Encode(new ExtSsInfo { SsData = data with { BasicServiceGroupList = groups } }));
    }

    private static Octets JoinUserGroups(List<Element> entries)
    {
        var infos = entries.ConvertAll(entry => Ber.Decode<ExtSsInfo>(entry.Whole.Memory).CugInfo!);
        var features = infos.SelectMany(info => info.CugFeatureList ?? []).Distinct().ToValueList();
        var joined = infos[0] with
        {
            CugSubscriptionList = [.. infos.SelectMany(info => info.CugSubscriptionList).Distinct()],
            CugFeatureList = features.Count > 0 ? features : null,
        };
        return new Octets(Ber.Encode(new ExtSsInfo { CugInfo = joined }));
    }

    private static bool IsList(Element member) => member.Tag == Element.Sequence;

    private static BasicService? GroupOf(Element element) => element.Tag switch
    {
        2 => new BasicService(IsBearer: true, element.Code),
        3 => new BasicService(IsBearer: false, element.Code),
        _ => null,
    };

    /// <summary>The state of the service for one basic service group, or for all if there is none.</summary>
    private readonly record struct Feature(BasicService? Group, Octets Value)
    {
        public bool Covers(Feature other) =>
            Group is not { } group || (other.Group is { } inner && group.Covers(inner));
    }
}
