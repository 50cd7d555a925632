using System.Collections.Frozen;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>What the procedures of TS 29.002 say about application contexts, beyond their definitions.</summary>
internal static class Contexts
{
    private static readonly FrozenDictionary<Operation, ApplicationContext[]> ByOperation = (
        from context in ApplicationContexts.All
        from operation in InitiatorOperations(context)
        group context by operation).ToFrozenDictionary(contexts => contexts.Key, contexts => contexts.ToArray());

    private static readonly FrozenSet<ApplicationContext> InVersion1 = ApplicationContexts.All
        .Where(context => InitiatorOperations(context).Any(operation => OperationForms.Find(operation, 1) is not null))
        .ToFrozenSet();

    /// <summary>The contexts whose initiator may invoke an operation.</summary>
    public static ApplicationContext[] OpenedBy(Operation operation) => ByOperation.GetValueOrDefault(operation)
        ?? throw new ArgumentException($"{operation.Name} opens no dialogue: use it through a MapDialogue.");

    /// <summary>Version 1 names no context, so it is open to a later context whose operations it can carry.</summary>
    public static int LowestVersion(ApplicationContext context) =>
        InVersion1.Contains(context) ? 1 : context.MinVersion;

    /// <summary>Nothing marks the last of several insertions, so their receiver never closes (annex C.3.1).</summary>
    public static bool IsClosedByInitiator(ApplicationContext context) =>
        context == ApplicationContexts.SubscriberDataMngt;

    /// <summary>Annex C.2.1.</summary>
    public static bool MayBeginEmpty(ApplicationContext context) =>
        context == ApplicationContexts.ShortMsgMoRelay || context == ApplicationContexts.ShortMsgMtRelay;

    private static IEnumerable<Operation> InitiatorOperations(ApplicationContext context) =>
        Enumerable.Range(1, context.MaxVersion).SelectMany(context.InitiatorOperations).Distinct();
}
