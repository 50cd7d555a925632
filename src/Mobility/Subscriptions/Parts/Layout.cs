using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>
/// How InsertSubscriberDataArg (TS 29.002 17.7.1) divides into parts, by its tags. A plain number is a member that is
/// replaced as a whole. Stored <see cref="DataParts"/> count members by their place here, so add only at the ends.
/// </summary>
internal static class Layout
{
    private static readonly ListShape ByOwnCode = new(item => item.Code, Part.Plain);
    private static readonly ListShape ByFirstMember = new(item => item.FirstChild.Number, Part.Plain);
    private static readonly SegmentedCsiPart SegmentedCsi = new();

    // The members from [32] on are defined in the order of their tags, so they need no place here.
    public static readonly SequenceShape Root = new(
        0, // imsi
        1, // msisdn
        2, // category
        3, // subscriberStatus
        new(4, ByOwnCode), // bearerServiceList
        new(6, ByOwnCode), // teleserviceList
        new(7, new ListShape(ServicePart.CodeOf, new ServicePart())), // provisionedSS
        8, // odb-Data
        9, // roamingRestrictionDueToUnsupportedFeature
        new(10, new UnorderedListPart()), // regionalSubscriptionData
        new(11, new GroupListPart()), // vbsSubscriptionData
        new(12, new GroupListPart()), // vgcsSubscriptionData
        new(13, VlrCamelShape()),
        14, // extensionContainer
        15, // naea-PreferredCI
        new(16, new SequenceShape(Element.Null, new(1, ByFirstMember), 2, 3)), // gprsSubscriptionData
        23, // roamingRestrictedInSgsnDueToUnsupportedFeature
        24, // networkAccessMode
        new(25, new SequenceShape(Element.Null, 1, new(2, ByFirstMember), 3)), // lsaInformation
        21, // lmu-Indicator
        new(22, LcsShape()),
        26, // istAlertTimer
        27, // superChargerSupportedInHLR
        28, // mc-SS-Info
        29, // cs-AllocationRetentionPriority
        new(17, SgsnCamelShape()),
        18, // chargingCharacteristics
        19, // accessRestrictionData
        20, // ics-Indicator
        new(31, EpsShape()));

    public static readonly PartKey Imsi = Key(0);
    public static readonly PartKey SubscriberStatus = Key(3);
    public static readonly PartKey BearerServices = Key(4);
    public static readonly PartKey Teleservices = Key(6);
    public static readonly PartKey SupplementaryServices = Key(7);
    public static readonly PartKey OdbData = Key(8);
    public static readonly PartKey VlrCamel = Key(13);
    public static readonly PartKey SgsnCamel = Key(17);
    public static readonly PartKey Lcs = Key(22);
    public static readonly PartKey PrivacyClasses = Key(22, 1);
    public static readonly PartKey MolrClasses = Key(22, 2);
    public static readonly PartKey FurtherPrivacyClasses = Key(22, 3);
    public static readonly PartKey NetworkAccessMode = Key(24);
    public static readonly PartKey Age = Key(27);
    public static readonly PartKey EpsData = Key(31);

    public static readonly FlaggedList Gprs = new(Key(16), Key(16, Element.Null), Key(16, 1), NeedsItems: true);
    public static readonly FlaggedList Lsa = new(Key(25), Key(25, Element.Null), Key(25, 2), NeedsItems: false);
    public static readonly FlaggedList Eps = new(Key(31, 4), Key(31, 4, Element.Null), Key(31, 4, 1), NeedsItems: true)
    {
        Mandatory = Key(31, 4, Element.Integer), // defaultContext
    };

    public static readonly FlaggedList[] FlaggedLists = [Gprs, Lsa, Eps];

    /// <summary>The key of the member that a run of tags leads to.</summary>
    public static PartKey Key(params ReadOnlySpan<uint> tags)
    {
        var key = PartKey.Root;
        foreach (var tag in tags)
        {
            key = key.Then(((SequenceShape)ShapeOf(key)).StepTo(tag));
        }

        return key;
    }

    public static Part PartOf(PartKey key) => (Part)ShapeOf(key);

    /// <summary>
    /// The codec keeps a member with an impossible value, such as a huge identifier, unread. That will do for one that
    /// is passed on whole, but not for one that must be taken apart.
    /// </summary>
    public static void CheckDivisible(InsertSubscriberDataArg fields)
    {
        CheckDivisible(fields, PartKey.Root);
        CheckDivisible(fields.VlrCamelSubscriptionInfo, VlrCamel);
        CheckDivisible(fields.SgsnCamelSubscriptionInfo, SgsnCamel);
        CheckDivisible(fields.LsaInformation, Lsa.Whole);
        CheckDivisible(fields.LcsInformation, Lcs);
        CheckDivisible(fields.EpsSubscriptionData, EpsData);
    }

    private static void CheckDivisible(AsnRecord? record, PartKey key)
    {
        foreach (var unknown in (record?.Unknown ?? []).Span)
        {
            var tag = Element.Read(unknown.Encoded).Tag;
            var sequence = (SequenceShape)ShapeOf(key);
            if (sequence.ShapeAt(sequence.StepTo(tag)) is var shape && shape != Part.Plain && shape != Part.Unknown)
            {
                throw new BerException(
                    $"Element [{tag}] of {record!.GetType().Name} holds a value that is out of range.");
            }
        }
    }

    private static Shape ShapeOf(PartKey key)
    {
        Shape shape = Root;
        for (var level = 0; level < key.Depth; level++)
        {
            shape = ((Branch)shape).ShapeAt(key[level]);
        }

        return shape;
    }

    private static SequenceShape VlrCamelShape() => new(
        0, // o-CSI
        1, // extensionContainer
        2, // ss-CSI
        4, // o-BcsmCamelTDP-CriteriaList
        3, // tif-CSI
        5, // m-CSI
        new(6, SegmentedCsi), // mo-sms-CSI
        7, // vt-CSI
        8, // t-BCSM-CAMEL-TDP-CriteriaList
        new(9, SegmentedCsi), // d-CSI
        new(10, SegmentedCsi), // mt-sms-CSI
        11); // mt-smsCAMELTDP-CriteriaList

    private static SequenceShape SgsnCamelShape() => new(
        new(0, SegmentedCsi), // gprs-CSI
        new(1, SegmentedCsi), // mo-sms-CSI
        2, // extensionContainer
        new(3, SegmentedCsi), // mt-sms-CSI
        4, // mt-smsCAMELTDP-CriteriaList
        5); // mg-csi

    private static SequenceShape LcsShape() => new(
        0, // gmlc-List
        new(1, ByFirstMember), // lcs-PrivacyExceptionList
        new(2, ByFirstMember), // molr-List
        new(3, ByFirstMember)); // add-lcs-PrivacyExceptionList

    private static SequenceShape EpsShape() => new(
        0, // apn-oi-Replacement
        2, // rfsp-id
        3, // ambr
        new(4, new SequenceShape(Element.Integer, Element.Null, new(1, ByFirstMember))), // apn-ConfigurationProfile
        6, // stn-sr
        5); // extensionContainer
}

/// <summary>
/// A SEQUENCE around a list, with a completeDataListIncluded flag that makes an insertion replace it.
/// </summary>
/// <param name="NeedsItems">Whether the SEQUENCE cannot be encoded without an item in its list.</param>
internal sealed record FlaggedList(PartKey Whole, PartKey Complete, PartKey Items, bool NeedsItems)
{
    /// <summary>A member that each segment must repeat.</summary>
    public PartKey? Mandatory { get; init; }
}
