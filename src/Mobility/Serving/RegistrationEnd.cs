using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

public enum EndReason
{
    /// <summary>A neighbour has asked about the mobile. A cancel may follow.</summary>
    Moved,

    /// <summary>The HLR has cancelled the location, for any reason but a withdrawal.</summary>
    Cancelled,

    /// <summary>The HLR has withdrawn the subscription, or no longer knows the subscriber or allows it here.</summary>
    Withdrawn,

    /// <summary>Database management has deleted or purged the record.</summary>
    Evicted,

    /// <summary>An update at the HLR has failed, so the data is not valid.</summary>
    UpdateFailed,
}

/// <summary>Tells the holders of a mobile's connections to release them (TS 23.116 clause 5.2.3.0).</summary>
/// <param name="Cancel">The HLR's message, if a cancelLocation is the cause.</param>
public readonly record struct RegistrationEnd(Visitor Visitor, EndReason Reason, CancelLocationArg? Cancel);
