using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The stand-alone messages that change a node's data: the deletions go first, then the insertions.</summary>
public sealed record DataUpdate(
    IReadOnlyList<DeleteSubscriberDataArg> Deletions, IReadOnlyList<InsertSubscriberDataArg> Insertions)
{
    /// <summary>
    /// False if MAP has no way to withdraw one of the parts, such as the MSISDN. The node then keeps that part until
    /// its next download, so the update carries no age.
    /// </summary>
    public bool IsComplete { get; init; } = true;
}
