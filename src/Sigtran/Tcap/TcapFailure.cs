using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Sigtran.Tcap;

public enum TcapFailureKind
{
    /// <summary>There is no route, or SCCP returned a message.</summary>
    Undeliverable,

    /// <summary>The peer's transaction sublayer aborted, with a cause.</summary>
    ProviderAbort,

    /// <summary>The peer aborted with a dialogue portion.</summary>
    UserAbort,

    /// <summary>The peer aborted with no reason at all, as a user from before dialogue portions does.</summary>
    BareAbort,

    /// <summary>The peer does not support the proposed application context.</summary>
    ContextNotSupported,

    /// <summary>The peer does not support our version of the dialogue portion.</summary>
    NoCommonDialoguePortion,

    /// <summary>The peer refused the dialogue for a reason of its own.</summary>
    Refused,

    /// <summary>The peer broke the protocol.</summary>
    Abnormal,
}

/// <summary>Why a dialogue ended abnormally.</summary>
public sealed record TcapFailure(TcapFailureKind Kind, string Detail)
{
    public PAbortCause? Cause { get; init; }

    /// <summary>The application context name in a refusal.</summary>
    public Octets Context { get; init; }
}
