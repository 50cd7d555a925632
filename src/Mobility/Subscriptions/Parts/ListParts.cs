using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>A list that is replaced as a whole, and whose order means nothing: the zone codes.</summary>
internal class UnorderedListPart : Part
{
    public override Octets Merge(Octets held, Octets arrived, bool isAddOn) => Sorted(arrived, furtherItems: default);

    protected static Octets Sorted(Octets list, Octets furtherItems)
    {
        var element = Element.Read(list);
        var items = element.Children.Concat(Element.ReadAll(furtherItems)).Select(item => item.Whole).Distinct();
        return Element.Wrap(element.Tag, [.. items.OrderBy(item => item.ToString(), StringComparer.Ordinal)]);
    }
}

/// <summary>The VBS or VGCS groups: a dialogue replaces the list, and its later segments add to it.</summary>
internal sealed class GroupListPart : UnorderedListPart
{
    public override Octets Merge(Octets held, Octets arrived, bool isAddOn) =>
        Sorted(arrived, isAddOn && !held.IsEmpty ? Element.Read(held).Content : default);

    public override IEnumerable<Octets> Split(Octets value)
    {
        var list = Element.Read(value);
        return list.Children.Select(group => Element.Wrap(list.Tag, group.Whole)).DefaultIfEmpty(value);
    }
}

/// <summary>
/// A D-CSI, SMS-CSI or GPRS-CSI. These may be segmented: the first segment has the capability handling, and one
/// without it only lengthens the list (TS 29.002 17.7.1).
/// </summary>
internal sealed class SegmentedCsiPart : Part
{
    private const uint List = 0;
    private const uint CapabilityHandling = 1;

    public override Octets Merge(Octets held, Octets arrived, bool isAddOn)
    {
        if (held.IsEmpty || Overwrites(arrived))
        {
            return arrived;
        }

        var known = ItemsOf(held).ToList();
        return WithItems(held, [.. known, .. ItemsOf(arrived).Except(known)]);
    }

    public override bool Overwrites(Octets value) => Element.Read(value).HasChild(CapabilityHandling);

    public override IEnumerable<Octets> Split(Octets value)
    {
        var tag = Element.Read(value).Tag;
        return ItemsOf(value)
            .Select((item, index) => index == 0 ? WithItems(value, item) : Element.Wrap(tag, Element.Wrap(List, item)))
            .DefaultIfEmpty(value);
    }

    private static IEnumerable<Octets> ItemsOf(Octets csi) =>
        from member in Element.Read(csi).Children
        where member.Tag == List
        from item in member.Children
        select item.Whole;

    private static Octets WithItems(Octets csi, params List<Octets> items)
    {
        var element = Element.Read(csi);
        var others = element.Children.Where(member => member.Tag != List).Select(member => member.Whole);
        return items.Count == 0 ? csi : Element.Wrap(element.Tag, [Element.Wrap(List, items), .. others]);
    }
}
