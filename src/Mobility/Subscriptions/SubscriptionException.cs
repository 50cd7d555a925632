namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>A subscription that cannot be provisioned. The message begins with the field.</summary>
public sealed class SubscriptionException(string field, string problem) : FormatException($"{field}: {problem}")
{
    /// <summary>The field as JSON names it, such as <c>call_forwarding.cfb.number</c>.</summary>
    public string Field { get; } = field;
}
