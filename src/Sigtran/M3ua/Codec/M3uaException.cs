namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The codes of the Error message (RFC 4666 3.8.1).</summary>
public enum M3uaError : uint
{
    InvalidVersion = 0x01,
    UnsupportedMessageClass = 0x03,
    UnsupportedMessageType = 0x04,
    UnsupportedTrafficModeType = 0x05,
    UnexpectedMessage = 0x06,
    ProtocolError = 0x07,
    InvalidStreamIdentifier = 0x09,
    RefusedManagementBlocking = 0x0D,
    AspIdentifierRequired = 0x0E,
    InvalidAspIdentifier = 0x0F,
    InvalidParameterValue = 0x11,
    ParameterFieldError = 0x12,
    UnexpectedParameter = 0x13,
    DestinationStatusUnknown = 0x14,
    InvalidNetworkAppearance = 0x15,
    MissingParameter = 0x16,
    InvalidRoutingContext = 0x19,
    NoConfiguredAsForAsp = 0x1A,
}

/// <summary>A message that cannot be accepted, with the error that answers it.</summary>
public sealed class M3uaException(M3uaError error, string message) : FormatException(message)
{
    public M3uaError Error { get; } = error;

    /// <summary>The offending parameter, for the errors that must repeat it.</summary>
    internal M3uaParameter? Offender { get; init; }

    internal static M3uaException Unexpected(M3uaMessage message, AspState state) =>
        new(M3uaError.UnexpectedMessage, $"{message.Type} is not expected while the ASP is {state}")
        {
            Offender = message.Find(M3uaTag.RoutingContext),
        };

    internal static M3uaException InvalidContext(uint context) =>
        new(M3uaError.InvalidRoutingContext, $"routing context {context} is not in use here: compare routing_context")
        {
            Offender = M3uaParameter.Of(M3uaTag.RoutingContext, context),
        };
}
