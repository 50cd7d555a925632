using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Stack.Tests.Sccp;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>Short ways to write what a peer sends and to read what it gets.</summary>
internal static class Messages
{
    public static byte[] Udt => SccpRig.Udt(SccpRig.Hlr).Encode();

    public static M3uaParameter Context(params uint[] contexts) => M3uaParameter.Of(M3uaTag.RoutingContext, contexts);

    public static M3uaParameter Mode(TrafficMode mode) => M3uaParameter.Of(M3uaTag.TrafficModeType, (uint)mode);

    public static M3uaParameter Appearance(uint value) => M3uaParameter.Of(M3uaTag.NetworkAppearance, value);

    public static M3uaParameter Affected(params uint[] codes) => M3uaParameter.Of(M3uaTag.AffectedPointCode, codes);

    public static M3uaParameter Status(NotifyStatus status) => M3uaParameter.Of(M3uaTag.Status, (uint)status);

    public static M3uaParameter Payload(int origin = 2, int destination = 1) =>
        new ProtocolData(new(origin), new(destination), Udt).ToParameter();

    public static M3uaParameter Key(uint? pointCode, M3uaParameter? extra = null) => M3uaParameter.Nest(
        M3uaTag.RoutingKey,
        M3uaParameter.Of(M3uaTag.LocalRoutingKeyIdentifier, 1),
        M3uaParameter.IfSet(M3uaTag.DestinationPointCode, pointCode),
        extra);

    public static M3uaParameter Result(RegistrationStatus status, uint context) => M3uaParameter.Nest(
        M3uaTag.RegistrationResult,
        M3uaParameter.Of(M3uaTag.LocalRoutingKeyIdentifier, 1),
        M3uaParameter.Of(M3uaTag.RegistrationStatus, (uint)status),
        Context(context));

    /// <summary>A message of a type with its mandatory parameters.</summary>
    public static M3uaMessage Valid(M3uaType type) => type switch
    {
        M3uaType.Error => M3uaMessage.Of(type, M3uaParameter.Of(M3uaTag.ErrorCode, 7)),
        M3uaType.Notify => M3uaMessage.Of(type, Status(NotifyStatus.AsActive)),
        M3uaType.Data => M3uaMessage.Of(type, Payload()),
        M3uaType.UserPartUnavailable => M3uaMessage.Of(type, Affected(1), M3uaParameter.Of(M3uaTag.UserCause, 3)),
        M3uaType.RegistrationRequest => M3uaMessage.Of(type, Key(2)),
        M3uaType.RegistrationResponse => M3uaMessage.Of(type, Result(RegistrationStatus.Registered, 9)),
        M3uaType.DeregistrationRequest => M3uaMessage.Of(type, Context(9)),
        >= M3uaType.DestinationUnavailable and <= M3uaType.DestinationRestricted => M3uaMessage.Of(type, Affected(1)),
        _ => M3uaMessage.Of(type),
    };

    /// <summary>An Error or a Notify by its code, anything else by its type; then contexts and point codes.</summary>
    public static string Brief(M3uaMessage message)
    {
        var name = message.Type switch
        {
            M3uaType.Error => $"{(M3uaError)message.Require(M3uaTag.ErrorCode).Number}",
            M3uaType.Notify => $"{(NotifyStatus)message.Require(M3uaTag.Status).Number}",
            _ => $"{message.Type}",
        };
        return name + string.Concat(message.Parameters.Select(Brief));
    }

    private static string Brief(M3uaParameter parameter) => parameter.Tag switch
    {
        M3uaTag.RoutingContext => $" rc={string.Join('+', parameter.Numbers())}",
        M3uaTag.AffectedPointCode or M3uaTag.DestinationPointCode => $" pc={string.Join('+', parameter.Numbers())}",
        M3uaTag.NetworkAppearance => $" na={parameter.Number}",
        M3uaTag.TrafficModeType => $" {(TrafficMode)parameter.Number}",
        M3uaTag.RegistrationStatus => $" {(RegistrationStatus)parameter.Number}",
        M3uaTag.DeregistrationStatus => $" {(DeregistrationStatus)parameter.Number}",
        _ => parameter.IsNested ? string.Concat(parameter.Parts().Select(Brief)) : "",
    };
}
