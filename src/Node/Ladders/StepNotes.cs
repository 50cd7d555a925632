using SuperChargerMap.Node.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Node.Ladders;

/// <summary>Picks the few facts of a message that belong on a ladder.</summary>
internal static class StepNotes
{
    private const int LongestText = 40;

    public static string? Of(MapParameter parameter) => parameter.Value switch
    {
        _ when parameter is { IsMalformed: true } or { Value: not null, IsDecoded: false } =>
            $"malformed: {parameter.Undecoded}",
        UpdateLocationArg update => Join(
            Of(update.VlrCapability?.SuperChargerSupportedInServingNetworkEntity),
            update.InformPreviousNetworkEntity ? "inform previous" : null),
        UpdateGprsLocationArg update => Join(
            Of(update.SgsnCapability?.SuperChargerSupportedInServingNetworkEntity),
            update.InformPreviousNetworkEntity ? "inform previous" : null),
        RestoreDataArg restore => Of(restore.VlrCapability?.SuperChargerSupportedInServingNetworkEntity),
        InsertSubscriberDataArg { SuperChargerSupportedInHlr: { } age } => $"age {age}",
        SendAuthenticationInfoArg { ReSynchronisationInfo: not null } => "resynchronise",
        ProvideRoamingNumberRes answer => answer.RoamingNumber.Digits,
        SendRoutingInfoRes { ExtendedRoutingInfo.RoutingInfo: { } routing } =>
            routing.RoamingNumber?.Digits ?? $"forward to {routing.ForwardingData?.ForwardedToNumber}",
        UssdArg or UssdRes => Quote(AsnJson.TextOf(parameter.Value)),
        CancelLocationArg or ReportSmDeliveryStatusArg or ReadyForSmArg => Cause(parameter),
        _ => null,
    };

    /// <summary>The first enumerated value of a parameter, or the diagnostic of an absent subscriber.</summary>
    public static string? Cause(MapParameter parameter) => parameter.Value switch
    {
        Enum cause => AsnJson.Words(parameter.Type!, cause),
        AbsentSubscriberSmParam { AbsentSubscriberDiagnosticSm: { } diagnostic } => $"diagnostic {diagnostic}",
        _ => AsnValues.Within(parameter.Value).OfType<AsnRecord>()
            .SelectMany(record => record.PresentFields())
            .Select(field => field.Value is Enum cause ? AsnJson.Words(field.Field.Type, cause) : null)
            .FirstOrDefault(words => words is not null),
    };

    /// <summary>Why a dialogue is aborted, or the context of a Begin that has nothing else to show.</summary>
    public static string? Of(DecodedTcap message) => message switch
    {
        { Kind: TcapKind.Begin, Components: [] } => ContextOf(message),
        { Kind: not TcapKind.Abort } => null,
        { AbortReason: { } reason } => $"TCAP cause {reason}",
        { Dialogue.Map: { } map } => AsnJson.ChosenWords(map),
        { Dialogue.Pdu.DialogueResponse: { Result: not AssociateResult.Accepted } refusal } =>
            Join(AsnJson.ChosenWords(refusal.ResultSourceDiagnostic), ContextOf(message)),
        _ => null,
    };

    public static Imsi? SubscriberOf(DecodedTcap message)
    {
        if (message.Dialogue?.Map?.MapOpen?.DestinationReference is { Plan: NumberingPlan.LandMobile } reference)
        {
            return Imsi.FromTbcd(reference.TbcdDigits);
        }

        // What a reset lists are the leading digits of many IMSIs.
        return message.Components.Select(component => component.Parameter.Value)
            .Where(value => value is not (ResetArg or ResetArgV2))
            .SelectMany(AsnValues.Within)
            .FirstOrDefault(value => value is Imsi) as Imsi?;
    }

    public static string? Join(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}, {second}";

    private static string? Of(SuperChargerInfo? info) => info switch
    {
        null => null,
        { SubscriberDataStored: { } age } => $"stored age {age}",
        _ => "sendSubscriberData",
    };

    private static string? ContextOf(DecodedTcap message) =>
        message.Syntax.ContextTitle ?? message.Dialogue?.ContextName?.ToString();

    // A peer's text must not move the cursor of the terminal.
    private static string? Quote(string? text) => text is null
        ? null
        : $"\"{string.Concat(text.Take(LongestText).Select(each => char.IsControl(each) ? ' ' : each))}"
            + (text.Length > LongestText ? "..\"" : "\"");
}
