using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

/// <summary>An operation that did not give its result.</summary>
public abstract class MapException(string message) : Exception(message);

/// <summary>A MAP error. A handler throws it to return the error, and a call throws it on getting one.</summary>
/// <param name="parameter">The newest form of the error's parameter, or its encoding as <see cref="Octets"/>.</param>
public sealed class MapErrorException(MapError error, object? parameter = null) : MapException(error.Name)
{
    public MapError Error { get; } = error;

    public object? Parameter { get; } = parameter;
}

public enum DialogueFailure
{
    /// <summary>There is no route to the peer, or the network returned a message.</summary>
    Unreachable,

    Timeout,

    /// <summary>The peer did not accept the dialogue, or shares no version that has the operation.</summary>
    Refused,

    /// <summary>The dialogue was aborted, or ended without the answer.</summary>
    Aborted,

    /// <summary>One side could not understand a component of the other.</summary>
    Rejected,

    /// <summary>The peer or this stack has no room for another dialogue.</summary>
    Overload,
}

/// <summary>A dialogue that failed before the operation was answered.</summary>
public sealed class MapDialogueException(DialogueFailure reason, string message) : MapException(message)
{
    public DialogueFailure Reason { get; } = reason;

    /// <summary>The version that the peer's refusal names or implies.</summary>
    public int? OfferedVersion { get; init; }
}
