using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Glr.Roamers;

/// <summary>
/// How a profile stands with its HLR. This is kept in memory only: a restart voids all of it (TS 23.119 clause 7.6.1),
/// and a full disk cannot keep a profile from being doubted.
/// </summary>
internal sealed class Stay
{
    public Stay(ProfileKey key) => Place = new LinkedListNode<ProfileKey>(key);

    /// <summary>Its place in the order of eviction.</summary>
    public LinkedListNode<ProfileKey> Place { get; }

    /// <summary>The HLR's real number.</summary>
    public NodeNumber? Hlr { get; set; }

    /// <summary>"Location and Subscriber Information Confirmed by HLR".</summary>
    public bool Confirmed { get; set; }

    /// <summary>When the HLR last accepted an update, on the loop's clock.</summary>
    public TimeSpan UpdatedAt { get; set; }

    /// <summary>The abilities that the HLR was told of in that update.</summary>
    public Abilities Announced { get; set; }

    /// <summary>A node has reported an unsupported service or a regional restriction since that update began.</summary>
    public bool Restricted { get; set; }

    /// <summary>The HLR is monitoring the subscriber for CCBS (clause 7.10).</summary>
    public bool Monitored { get; set; }

    /// <summary>The GLR's own MNRF or MNRG (clause 7.7.2).</summary>
    public bool NotReachable { get; set; }
}

/// <summary>All in an update that may change what the HLR sends or stores.</summary>
/// <param name="Capability">The node's capability as it goes home, encoded. Empty if it has none.</param>
internal readonly record struct Abilities(Octets Capability, bool HasCamel, Octets? Imeisv);
