namespace SuperChargerMap.Map;

/// <summary>Decides whether a peer may invoke an operation. If not, the dialogue is aborted.</summary>
/// <param name="operation">The name of the operation's newest form.</param>
/// <param name="argument">In its newest form, or still encoded where a raw handler serves it.</param>
public delegate bool MapScreen(MapDialogue dialogue, string operation, object? argument);
