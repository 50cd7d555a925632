using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

/// <summary>An operation that a peer has invoked.</summary>
public abstract class MapRequest
{
    private protected MapRequest(MapDialogue dialogue, Operation operation, int invokeId, Octets parameter)
    {
        Dialogue = dialogue;
        Operation = operation;
        InvokeId = invokeId;
        Parameter = parameter;
    }

    public MapDialogue Dialogue { get; }

    /// <summary>The operation in the form that the peer used, which depends on the dialogue's version.</summary>
    public Operation Operation { get; }

    /// <summary>The argument as it came; empty if there was none.</summary>
    public Octets Parameter { get; }

    internal int InvokeId { get; }

    internal bool KeepsOpen { get; private set; }

    internal Action? Afterwards { get; private set; }

    /// <summary>
    /// Runs an action once the result or error has gone out, or has been found to have nowhere to go.
    /// </summary>
    public void AfterAnswer(Action action) => Afterwards += action;

    /// <summary>Sends the result in a Continue, so that the peer can invoke again.</summary>
    public void KeepOpen() => KeepsOpen = true;
}

/// <inheritdoc/>
public sealed class MapRequest<TArg> : MapRequest
{
    internal MapRequest(MapDialogue dialogue, Operation operation, int invokeId, Octets parameter, TArg argument)
        : base(dialogue, operation, invokeId, parameter) => Argument = argument;

    /// <summary>The argument in its newest form, whatever the dialogue's version.</summary>
    public TArg Argument { get; }
}
