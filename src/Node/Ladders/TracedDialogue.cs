using SuperChargerMap.Node.Decode;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Ladders;

/// <summary>What a capture has shown of one dialogue so far.</summary>
/// <param name="number">Its place among the dialogues of the capture, from 1.</param>
internal sealed class TracedDialogue(int number, MapSyntax syntax)
{
    // Each side numbers its own invokes.
    private readonly Dictionary<(bool ByInitiator, int InvokeId), string> invoked = [];

    public int Number => number;

    public MapSyntax Syntax { get; private set; } = syntax;

    /// <summary>The first IMSI in its messages.</summary>
    public Imsi? Imsi { get; private set; }

    public bool IsAnswered { get; private set; }

    /// <summary>Takes in the next message of the dialogue, and says what its components do.</summary>
    public IReadOnlyList<StepComponent> Follow(DecodedTcap message, bool fromInitiator)
    {
        Syntax = message.Syntax;
        IsAnswered |= !fromInitiator;
        Imsi ??= StepNotes.SubscriberOf(message);
        return [.. message.Components.Select(component => Follow(component, fromInitiator))];
    }

    private StepComponent Follow(DecodedComponent component, bool fromInitiator)
    {
        var name = component.Parameter.Name;
        var code = $"{component.Code?.LocalValue}{component.Code?.GlobalValue}";
        var note = StepNotes.Of(component.Parameter);
        if (component.Kind == ComponentKind.Invoke)
        {
            name = invoked[(fromInitiator, component.InvokeId!.Value)] = name ?? $"operation {code}";
            return new StepComponent(ComponentKind.Invoke, name, note);
        }

        var answered = component.InvokeId is { } id ? invoked.GetValueOrDefault((!fromInitiator, id)) : null;
        return component.Kind switch
        {
            ComponentKind.Result => new StepComponent(component.Kind, answered ?? name, note),
            ComponentKind.Error => new StepComponent(
                component.Kind, answered, StepNotes.Join(name ?? code, note ?? StepNotes.Cause(component.Parameter))),
            _ => new StepComponent(component.Kind, answered, component.Problem),
        };
    }
}
