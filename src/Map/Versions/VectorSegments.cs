using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>
/// Vectors that come in parts in version 3: while the responder answers in a Continue, the requester invokes again
/// (TS 29.002 8.5.2.3, 8.1.4.3 and annex C.3.3).
/// </summary>
internal static class VectorSegments
{
    /// <summary>The argument that asks for the next part, or null if no more is wanted.</summary>
    public static Octets? NextRequest(object? argument, object? result) => (argument, result) switch
    {
        (SendAuthenticationInfoArg { SegmentationProhibited: false } request, SendAuthenticationInfoRes answer)
            when Count(answer.AuthenticationSetList) < request.NumberOfRequestedVectors => default(Octets),
        (SendIdentificationArg { SegmentationProhibited: false } request, SendIdentificationRes answer)
            when Count(answer.AuthenticationSetList) < request.NumberOfRequestedVectors =>
            new Octets(Ber.Encode(new SendIdentificationArg { Tmsi = request.Tmsi })),
        _ => (Octets?)null,
    };

    /// <summary>The result with the vectors of a further part, or null if that part adds none.</summary>
    public static object? Join(object? result, object? part) => (result, part) switch
    {
        (SendAuthenticationInfoRes first, SendAuthenticationInfoRes next)
            when Join(first.AuthenticationSetList, next.AuthenticationSetList) is { } vectors =>
            first with { AuthenticationSetList = vectors },
        (SendIdentificationRes first, SendIdentificationRes next)
            when Join(first.AuthenticationSetList, next.AuthenticationSetList) is { } vectors => first with
            {
                AuthenticationSetList = vectors,
                CurrentSecurityContext = first.CurrentSecurityContext ?? next.CurrentSecurityContext,
            },
        _ => null,
    };

    /// <summary>What a request without an argument means. The card is resynchronised only once.</summary>
    public static SendAuthenticationInfoArg Repeated(object? previous) => previous is SendAuthenticationInfoArg request
        ? request with { ReSynchronisationInfo = null }
        : throw new BerException("the first sendAuthenticationInfo of a dialogue needs an argument");

    private static int Count(AuthenticationSetList? vectors) =>
        vectors?.TripletList?.Count ?? vectors?.QuintupletList?.Count ?? 0;

    private static AuthenticationSetList? Join(AuthenticationSetList? first, AuthenticationSetList? next) =>
        (first, next) switch
        {
            _ when Count(next) == 0 => null,
            (null, _) => next,
            ({ TripletList: { } some }, { TripletList: { } more }) => new() { TripletList = [.. some, .. more] },
            ({ QuintupletList: { } some }, { QuintupletList: { } more }) =>
                new() { QuintupletList = [.. some, .. more] },
            _ => null,
        };
}
