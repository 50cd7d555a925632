using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A visitor's location as MAP reports it (TS 23.018 clause 8.3.5, TS 23.078 clause 7.6.1.2).</summary>
internal static class Whereabouts
{
    public const int CsgIdBits = 27;

    private const int OldestAge = 32_767;
    private const int LsaPriorityMask = 0x0F;

    public static LocationInformation InCircuitDomain(ServingSide side, Visitor visitor) => new()
    {
        AgeOfLocationInformation = AgeOf(side, visitor),
        VlrNumber = side.Context.Number,
        CellGlobalIdOrServiceAreaIdOrLai = PlaceOf(visitor),
        SelectedLsaId = SelectedLsaOf(visitor),
        MscNumber = side.Context.Number,
        SaiPresent = visitor.Presence?.Cell?.ServiceArea == true,
        UserCsgInformation = CsgOf(visitor),
    };

    public static LocationInformationGprs InPacketDomain(ServingSide side, Visitor visitor) => new()
    {
        CellGlobalIdOrServiceAreaIdOrLai = PlaceOf(visitor),
        RouteingAreaIdentity = IsLocated(visitor) ? visitor.Area.Identity : default(Octets?),
        SgsnNumber = side.Context.Number,
        SelectedLsaIdentity = SelectedLsaOf(visitor),
        SaiPresent = visitor.Presence?.Cell?.ServiceArea == true,
        AgeOfLocationInformation = AgeOf(side, visitor),
        UserCsgInformation = CsgOf(visitor),
    };

    /// <summary>The area of a restored record, or of a front end's mobile, is only assumed.</summary>
    private static bool IsLocated(Visitor visitor) => visitor is { ConfirmedByRadio: true, OfFrontEnd: false };

    private static int? AgeOf(ServingSide side, Visitor visitor) => IsLocated(visitor)
        ? (int)Math.Min((side.Context.Loop.Elapsed - visitor.LastContact).TotalMinutes, OldestAge)
        : null;

    /// <summary>The cell, the service area and the location area exclude each other.</summary>
    private static CellGlobalIdOrServiceAreaIdOrLai? PlaceOf(Visitor visitor) => visitor.Presence?.Cell switch
    {
        _ when !IsLocated(visitor) => null,
        { Id: var id } => new()
        {
            CellGlobalIdOrServiceAreaIdFixedLength =
                Octets.Create([.. visitor.Area.Lai.Span, (byte)(id >> 8), (byte)id]),
        },
        null => new() { LaiFixedLength = visitor.Area.Lai },
    };

    /// <summary>Of the subscribed LSAs that the cell belongs to, the one with the highest priority.</summary>
    private static Octets? SelectedLsaOf(Visitor visitor) => visitor.Presence?.Cell?.LsaIds is { } ofCell
        ? visitor.Data.Fields.LsaInformation?.LsaDataList?.Where(lsa => ofCell.Contains(lsa.LsaIdentity))
            .MaxBy(lsa => lsa.LsaAttributes.IsEmpty ? 0 : lsa.LsaAttributes[0] & LsaPriorityMask)?.LsaIdentity
        : null;

    private static UserCsgInformation? CsgOf(Visitor visitor)
    {
        if (visitor.Presence?.Cell?.CsgId is not { } id)
        {
            return null;
        }

        var octets = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(octets, id << (32 - CsgIdBits));
        return new() { CsgId = new BitString(new Octets(octets), CsgIdBits) };
    }
}
