using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Conformance;
using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Conform;

/// <summary>Does the operator's actions, all but the restart, through the admin API of one of our nodes.</summary>
internal sealed class AdminOperator(AdminClient admin)
{
    // An interrupted run still finishes its case and cleans up.
    private static readonly CancellationToken Never = CancellationToken.None;

    public void Teach(Operator actions)
    {
        Add(OperatorAction.AddSubscriber, order => admin.CreateAsync(SubscriberOf(order), DocumentOf(order), Never));
        Add(OperatorAction.ChangeSubscriber, order => admin.PatchAsync(SubscriberOf(order), DocumentOf(order), Never));
        Add(OperatorAction.DeleteSubscriber, order => admin.DeleteAsync(SubscriberOf(order), Never));
        Add(OperatorAction.Detach, order => admin.PostAsync<JsonObject>($"v1/mobiles/{order.Imsi}/detach", [], Never));
        Add(OperatorAction.Evict, order => admin.DeleteAsync($"v1/visitors/{order.Imsi}", Never));
        actions[OperatorAction.UpdateLocation] = Explained(UpdateAsync);

        void Add(OperatorAction action, Func<Order, Task> request) => actions[action] = Explained(async order =>
        {
            await request(order);
            return null;
        });
    }

    /// <exception cref="TargetLostException">The API does not answer, or is that of another kind of node.</exception>
    public async Task<TargetDescription> DescribeAsync(string role)
    {
        try
        {
            var node = await admin.GetAsync<JsonObject>("v1/node", Never);
            return $"{node["role"]}" == role
                ? node.Deserialize<TargetDescription>(AdminJson.Options)!
                : throw new TargetLostException($"the node at --admin has the role \"{node["role"]}\", not \"{role}\"");
        }
        catch (Exception fault) when (IsRefusal(fault) || fault is JsonException)
        {
            throw new TargetLostException(fault.Message);
        }
    }

    private static bool IsRefusal(Exception fault) =>
        fault is CommandException or HttpRequestException or IOException or OperationCanceledException;

    private static string SubscriberOf(Order order) => $"v1/subscribers/{order.Imsi}";

    private static JsonObject DocumentOf(Order order)
    {
        var document = order.Profile!.ToJson();
        document["msisdn"] = $"{order.Msisdn}";
        return document;
    }

    private static Func<Order, Task<Tmsi?>> Explained(Func<Order, Task<Tmsi?>> request) => async order =>
    {
        try
        {
            return await request(order);
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            throw new CaseFailedException($"{Operator.KeyOf(order.Action)} failed at the admin API: {fault.Message}");
        }
    };

    private async Task<Tmsi?> UpdateAsync(Order order)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(order.Update, AdminJson.Options);
        return (await admin.PostAsync<Answer>($"v1/mobiles/{order.Imsi}/location-update", body, Never)).Tmsi;
    }

    private sealed record Answer(Tmsi? Tmsi = null);
}
