using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions.Parts;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>
/// What a serving node holds for a subscriber: the sum of the insertSubscriberData and deleteSubscriberData that it
/// was sent, without the IMSI and the age. It is immutable, and is only its canonical BER until something is read.
/// </summary>
public sealed partial class SubscriberData : IEquatable<SubscriberData>
{
    /// <summary>The most octets that a peer can make a node hold for one subscriber.</summary>
    public const int MaxSize = 32 * 1024;

    private readonly byte[] encoded;

    private SubscriberData(Octets encoded) => this.encoded = encoded.ToArray();

    public static SubscriberData Empty { get; } = new(new PartSet().Write());

    public Octets Encoded => new(encoded);

    /// <summary>All the data, decoded anew on each call.</summary>
    public InsertSubscriberDataArg Fields => Ber.Decode<InsertSubscriberDataArg>(encoded);

    public static bool operator ==(SubscriberData? left, SubscriberData? right) => left?.Equals(right) ?? right is null;

    public static bool operator !=(SubscriberData? left, SubscriberData? right) => !(left == right);

    /// <summary>The inverse of <see cref="Encoded"/>.</summary>
    /// <exception cref="BerException">The octets are not subscriber data.</exception>
    public static SubscriberData Decode(Octets encoded)
    {
        Layout.CheckDivisible(Ber.Decode<InsertSubscriberDataArg>(encoded.Memory));
        return new SubscriberData(encoded);
    }

    /// <summary>
    /// Applies an insertSubscriberData (TS 29.002 8.8.1.3). One with an IMSI stands alone; one without continues a
    /// dialogue, and so adds to the CUG, group call and phase 1 and 2 CAMEL data instead of replacing them.
    /// </summary>
    /// <exception cref="BerException">The sum is not valid MAP, or is longer than <see cref="MaxSize"/>.</exception>
    public SubscriberData Insert(InsertSubscriberDataArg insertion)
    {
        var isAddOn = insertion.Imsi is null;
        var arrived = PartSet.Read(new Octets(Ber.Encode(insertion)));
        arrived.Remove(Layout.Imsi);
        arrived.Remove(Layout.Age);
        CamelPhases.CheckReadable(arrived);

        var parts = PartSet.Read(Encoded);
        if (arrived.GrantsService)
        {
            parts.Remove(Layout.OdbData);
        }

        if (!isAddOn && Csi.Early.Any(arrived.Has))
        {
            parts.RemoveAll(Csi.Early.Contains);
        }

        foreach (var list in Layout.FlaggedLists)
        {
            if (arrived.Has(list.Complete))
            {
                parts.RemoveWithin(list.Whole);
            }
        }

        foreach (var key in arrived.Keys)
        {
            parts.Merge(key, arrived[key], isAddOn);
        }

        return From(parts);
    }

    /// <summary>Applies a deleteSubscriberData (TS 29.002 8.8.2.3). What is not held is passed over.</summary>
    public SubscriberData Delete(DeleteSubscriberDataArg deletion)
    {
        var parts = PartSet.Read(Encoded);
        parts.RemoveAll(key => Withdrawal.Removes(deletion, key));
        return From(parts);
    }

    /// <summary>The data without the CAMEL subscription information that a node cannot use.</summary>
    public SubscriberData For(NodeAbilities node)
    {
        if (node == NodeAbilities.All || !CamelPhases.Matter(Element.Read(Encoded)))
        {
            return this;
        }

        var parts = PartSet.Read(Encoded);
        CamelPhases.Restrict(parts, node);
        return From(parts);
    }

    /// <summary>The segments of a full download: at least one, and the age in the last (consistency rule 4).</summary>
    public IReadOnlyList<InsertSubscriberDataArg> Download(AgeIndicator? age) => Segments.FitsWhole(encoded.Length)
        ? [Fields with { SuperChargerSupportedInHlr = age }]
        : new Segments(PartSet.Read(Encoded), imsi: null).Pack(_ => true, age);

    /// <summary>
    /// The parts that only one of the two has or in which they differ, and any that MAP withdraws along with those: an
    /// update that breaks off after its deletions leaves the node without them too.
    /// </summary>
    public DataParts Differences(SubscriberData other)
    {
        if (Equals(other))
        {
            return DataParts.None;
        }

        var (ours, theirs) = (PartSet.Read(Encoded), PartSet.Read(other.Encoded));
        var keys = ours.Keys.Union(theirs.Keys).ToList();
        var changed = keys.FindAll(key => ours[key] != theirs[key]);
        var withdrawn = changed.Where(key => !ours.Overwrites(key) || !theirs.Overwrites(key));
        return DataParts.Of(changed.Concat(withdrawn.SelectMany(key => Withdrawal.TakenWith(key, keys))));
    }

    /// <summary>
    /// The messages after which a node holds exactly this data, whatever it held in the given parts. Only the last
    /// carries the age (consistency rule 2), so a deletion may be followed by an insertion of nothing else.
    /// </summary>
    public DataUpdate Update(DataParts parts, Imsi imsi, AgeIndicator? age) =>
        new UpdatePlan(PartSet.Read(Encoded), imsi).For(parts.Keys, age);

    public bool Equals(SubscriberData? other) => other is not null && Encoded == other.Encoded;

    public override bool Equals(object? obj) => Equals(obj as SubscriberData);

    public override int GetHashCode() => Encoded.GetHashCode();

    public override string ToString() => Encoded.ToString();

    private SubscriberData From(PartSet parts)
    {
        parts.SealLists();
        var changed = parts.Write();
        if (changed.Length > MaxSize)
        {
            throw new BerException(
                $"The subscriber data would grow to {changed.Length} octets; the limit is {MaxSize}.");
        }

        return changed == Encoded ? this : Decode(changed);
    }
}
