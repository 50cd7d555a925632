using System.Text.Json;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Operating;

/// <summary>What a case needs done to the target that MAP cannot do.</summary>
internal enum OperatorAction
{
    AddSubscriber,
    ChangeSubscriber,
    DeleteSubscriber,
    UpdateLocation,
    Detach,
    Evict,
    Restart,
}

/// <summary>An action with its values.</summary>
internal sealed record Order(OperatorAction Action, Imsi Imsi)
{
    public Msisdn? Msisdn { get; init; }

    public Profile? Profile { get; init; }

    public MobileUpdate? Update { get; init; }
}

/// <summary>What a mobile says in its request. In JSON it is the body of our nodes' location-update route.</summary>
/// <param name="Type">"normal", "periodic" or "attach".</param>
internal sealed record MobileUpdate(string Area, string PreviousArea, string Type = "normal", Tmsi? Tmsi = null);

/// <summary>The actions that can be had. Each gives the mobile's new TMSI, if it is an update and knows it.</summary>
internal sealed class Operator : Dictionary<OperatorAction, Func<Order, Task<Tmsi?>>>
{
    /// <summary>The action's key under <c>conform.commands</c>.</summary>
    public static string KeyOf(OperatorAction action) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{action}");

    /// <summary>Ends the case as not run if the action cannot be had.</summary>
    public void Require(OperatorAction action) =>
        Scene.Require(ContainsKey(action), $"it needs the command conform.commands.{KeyOf(action)}");

    public Task<Tmsi?> DoAsync(Order order)
    {
        Require(order.Action);
        return this[order.Action](order);
    }
}
