using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// Where a mobile is within its area, as the radio network would say (TS 23.003 clauses 4.3, 4.7, 12.5).
/// </summary>
public sealed record Cell
{
    /// <summary>The cell identity, or with <see cref="ServiceArea"/> the service area code.</summary>
    public required ushort Id { get; init; }

    public bool? ServiceArea { get; init; }

    /// <summary>The localised service areas that the cell belongs to, three octets each.</summary>
    public IReadOnlyList<Octets>? LsaIds { get; init; }

    /// <summary>The closed subscriber group of the cell, 27 bits.</summary>
    public int? CsgId { get; init; }
}
