using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Cuts a list of triplets or quintuplets. An empty list is null, as it is on the wire.</summary>
internal static class VectorLists
{
    public static AuthenticationSetList? Take(this AuthenticationSetList? vectors, Range range) => vectors switch
    {
        { QuintupletList: { } all } when all.Take(range).Any() => new() { QuintupletList = [.. all.Take(range)] },
        { TripletList: { } all } when all.Take(range).Any() => new() { TripletList = [.. all.Take(range)] },
        _ => null,
    };
}
