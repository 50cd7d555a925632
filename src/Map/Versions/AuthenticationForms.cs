using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>
/// Vectors, identities and the equipment check in GSM 09.02. It knows only triplets, and version 1 fetches both
/// vectors and identities with sendParameters.
/// </summary>
internal static class AuthenticationForms
{
    /// <summary>The older requests have no count, and take as many vectors as a result can hold.</summary>
    private const int MostVectors = 5;

    public static OperationForm[] In(int version) => version == 1
        ? [VectorsBySendParameters(), IdentityBySendParameters(), CheckImei()]
        : [SendAuthenticationInfo(), SendIdentification(), CheckImei()];

    private static OperationForm SendAuthenticationInfo() => OperationForm.Older(
        Operations.SendAuthenticationInfo,
        Operations.SendAuthenticationInfoV2,
        argumentDown: request => request!.Imsi,
        argumentUp: VectorRequest,
        resultDown: result => Triplets(result.AuthenticationSetList)!,
        resultUp: triplets => new() { AuthenticationSetList = SetList(triplets) });

    private static OperationForm SendIdentification() => OperationForm.Older(
        Operations.SendIdentification,
        Operations.SendIdentificationV2,
        argumentDown: request => request.Tmsi,
        argumentUp: tmsi => IdentityRequest(tmsi, withVectors: true),
        resultDown: result => new()
        {
            Imsi = ImsiOf(result),
            AuthenticationSetList = Triplets(result.AuthenticationSetList),
        },
        resultUp: result =>
            new() { Imsi = result.Imsi, AuthenticationSetList = SetList(result.AuthenticationSetList) });

    private static OperationForm VectorsBySendParameters() => OperationForm.Older(
        Operations.SendAuthenticationInfo,
        Operations.SendParameters,
        argumentDown: request => new()
        {
            SubscriberId = new() { Imsi = request!.Imsi },
            RequestParameterList = [RequestParameter.RequestAuthenticationSet],
        },
        argumentUp: request => request.SubscriberId.Imsi is { } imsi && AsksForVectors(request)
            ? VectorRequest(imsi)
            : null,
        resultDown: result => Sent(result.AuthenticationSetList) is { Count: > 0 } sent ? sent : null!,
        resultUp: sent => new() { AuthenticationSetList = SetList(sent) });

    private static OperationForm IdentityBySendParameters() => OperationForm.Older(
        Operations.SendIdentification,
        Operations.SendParameters,
        argumentDown: request => new()
        {
            SubscriberId = new() { Tmsi = request.Tmsi },
            RequestParameterList = [RequestParameter.RequestImsi, RequestParameter.RequestAuthenticationSet],
        },
        argumentUp: request =>
            request.SubscriberId.Tmsi is { } tmsi ? IdentityRequest(tmsi, AsksForVectors(request)) : null,
        resultDown: result => [new() { Imsi = ImsiOf(result) }, .. Sent(result.AuthenticationSetList)],
        resultUp: sent => new()
        {
            Imsi = sent?.Select(parameter => parameter.Imsi).FirstOrDefault(imsi => imsi is not null),
            AuthenticationSetList = SetList(sent),
        });

    private static OperationForm CheckImei() => OperationForm.Older(
        Operations.CheckImei,
        Operations.CheckImeiV2,
        argumentDown: check => check.Imei,
        argumentUp: imei => new()
        {
            Imei = imei,
            RequestedEquipmentInfo = BitString.Of(RequestedEquipmentInfoBits.EquipmentStatus).PaddedTo(2),
        },
        resultDown: result => result.EquipmentStatus ?? throw new MapErrorException(MapErrors.UnknownEquipment),
        resultUp: status => new() { EquipmentStatus = status });

    private static bool AsksForVectors(SendParametersArg request) =>
        request.RequestParameterList.Contains(RequestParameter.RequestAuthenticationSet);

    private static SendAuthenticationInfoArg VectorRequest(Imsi imsi) =>
        new() { Imsi = imsi, NumberOfRequestedVectors = MostVectors, SegmentationProhibited = true };

    private static SendIdentificationArg IdentityRequest(Tmsi tmsi, bool withVectors) => new()
    {
        Tmsi = tmsi,
        NumberOfRequestedVectors = withVectors ? MostVectors : null,
        SegmentationProhibited = true,
    };

    private static Imsi ImsiOf(SendIdentificationRes result) =>
        result.Imsi ?? throw new MapErrorException(MapErrors.UnidentifiedSubscriber);

    private static ValueList<SentParameter> Sent(AuthenticationSetList? vectors) =>
        [.. (Triplets(vectors) ?? []).Select(triplet => new SentParameter { AuthenticationSet = triplet })];

    private static AuthenticationSetList? SetList(ValueList<SentParameter>? sent) =>
        SetList(sent?.Select(parameter => parameter.AuthenticationSet).OfType<AuthenticationTriplet>().ToValueList());

    private static AuthenticationSetList? SetList(ValueList<AuthenticationTriplet>? triplets) =>
        triplets is { Count: > 0 } ? new() { TripletList = triplets } : null;

    private static ValueList<AuthenticationTriplet>? Triplets(AuthenticationSetList? vectors) =>
        vectors?.TripletList ?? vectors?.QuintupletList?.Select(VectorConversion.ToTriplet).ToValueList();
}
