using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Vlr.SupplementaryServices;

/// <summary>Passes a mobile's supplementary service and USSD requests to the HLR (TS 29.002 clause 22).</summary>
internal sealed class ServiceControl(ServingSide side)
{
    private const int LongestUssd = 160;

    public Task<ServiceAnswer> RunAsync(Imsi imsi, ServiceRequest request) =>
        ConverseAsync(imsi, ApplicationContexts.NetworkFunctionalSs, (dialogue, _) =>
        {
            // The operation has no error, so a user who gives no password aborts the dialogue.
            dialogue.Serve(Operations.GetPassword, _ => Task.FromResult(request.Password
                ?? throw new MapDialogueException(DialogueFailure.Aborted, "the request has no password")));
            return InvokeAsync(dialogue, request);
        });

    /// <exception cref="FormatException">The text is empty or too long.</exception>
    public Task<ServiceAnswer> DialAsync(Imsi imsi, string dialled)
    {
        var (scheme, text) = MessageText.ToUssd(dialled);
        if (text.Length is 0 or > LongestUssd)
        {
            throw new FormatException("a USSD string has 1 to 182 characters of the GSM alphabet, or up to 80 others");
        }

        return ConverseAsync(imsi, ApplicationContexts.NetworkUnstructuredSs, async (dialogue, visitor) =>
        {
            var request = new UssdArg
            {
                UssdDataCodingScheme = scheme,
                UssdString = text,
                Msisdn = visitor.Data.Fields.Msisdn,
            };
            var result = await dialogue.InvokeAsync(Operations.ProcessUnstructuredSsRequest, request);
            return new ServiceAnswer(Accepted: true)
            {
                Text = result.UssdDataCodingScheme.Span is [var used]
                    ? MessageText.OfUssd(used, result.UssdString.Span)
                    : null,
            };
        });
    }

    private static async Task<ServiceAnswer> InvokeAsync(MapDialogue dialogue, ServiceRequest request)
    {
        var service = new SsForBsCode { SsCode = [(byte)request.Service] };
        return request.Action switch
        {
            ServiceAction.Register => AnswerOf(await dialogue.InvokeAsync(Operations.RegisterSs, new RegisterSsArg
            {
                SsCode = service.SsCode,
                ForwardedToNumber = request.Number,
                NoReplyConditionTime = request.NoReplyTime,
            })),
            ServiceAction.Erase => AnswerOf(await dialogue.InvokeAsync(Operations.EraseSs, service)),
            ServiceAction.Activate => AnswerOf(await dialogue.InvokeAsync(Operations.ActivateSs, service)),
            ServiceAction.Deactivate => AnswerOf(await dialogue.InvokeAsync(Operations.DeactivateSs, service)),
            _ => AnswerOf(await dialogue.InvokeAsync(Operations.InterrogateSs, service)),
        };
    }

    private static ServiceAnswer AnswerOf(SsInfo? info) => info switch
    {
        { ForwardingInfo.ForwardingFeatureList: [var first, ..] } => AnswerOf(first),
        { CallBarringInfo.CallBarringFeatureList: [var first, ..] } => AnswerOf(first.SsStatus),
        _ => AnswerOf(info?.SsData?.SsStatus),
    };

    /// <summary>A list of basic services names those for which the service is active (TS 24.088 clause 1.5).</summary>
    private static ServiceAnswer AnswerOf(InterrogateSsRes result) => result switch
    {
        { ForwardingFeatureList: [var first, ..] } => AnswerOf(first),
        { BasicServiceGroupList: not null } =>
            AnswerOf(Octets.Create([(byte)(ServiceStatus.Provisioned | ServiceStatus.Active)])),
        { GenericServiceInfo: { } info } => AnswerOf(info.SsStatus),
        _ => AnswerOf(result.SsStatus) with { Number = result.ForwardedToNumber },
    };

    private static ServiceAnswer AnswerOf(ForwardingFeature feature) => AnswerOf(feature.SsStatus) with
    {
        Number = feature.LongForwardedToNumber ?? feature.ForwardedToNumber,
        NoReplyTime = feature.NoReplyConditionTime,
    };

    private static ServiceAnswer AnswerOf(Octets? status) => new(Accepted: true)
    {
        Status = status is { IsEmpty: false } bits
            ? [.. Enum.GetValues<ServiceStatus>().Where(bit => ((byte)bit & bits[0]) != 0).Select(NameOf)]
            : null,
    };

    private static string NameOf(ServiceStatus bit) => $"{bit}".ToLowerInvariant();

    /// <summary>The dialogue's references name the subscriber and this VLR (TS 29.002 table 7.3/2).</summary>
    private Task<ServiceAnswer> ConverseAsync(
        Imsi imsi, ApplicationContext context, Func<MapDialogue, Visitor, Task<ServiceAnswer>> procedure) =>
        AccessRequest.RunAsync(side, imsi, AccessType.SupplementaryService, visitor => side.Context.Map.ConverseAsync(
            context,
            visitor.Hlr?.At(Subsystem.Hlr) ?? HomeNetwork.RequireHlrOf(imsi, side.Options.HomeNetworks),
            dialogue => procedure(dialogue, visitor),
            new() { DestinationReference = AddressString.Of(imsi), OriginationReference = side.Context.Number }));
}
