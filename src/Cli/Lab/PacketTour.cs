using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>One mobile's way between two SGSNs with a PDP context (TS 23.116 clauses 4.1.3 and 4.1.4).</summary>
internal sealed class PacketTour(LabNetwork network, StageLog log, LabMobile mobile)
{
    private string Contexts => $"/v1/mobiles/{mobile.Imsi}/pdp-contexts";

    public async Task RunAsync()
    {
        var (a, b) = (network.Plan.SgsnA, network.Plan.SgsnB);
        var subscriber = (await network.SendAsync(network.Plan.Hlr, HttpMethod.Get, $"/v1/subscribers/{mobile.Imsi}"))!;
        await PlayAsync("GPRS attach", $"{mobile.Imsi} attaches at {a.Name}.", () =>
            mobile.TryMoveToAsync(a, "attach"));
        if (mobile.Node is null)
        {
            // The user's subscriber may have no packet access. The ladder shows the refusal.
            return;
        }

        if (subscriber["apns"]?.AsArray().GetValues<string>().FirstOrDefault() is { } subscribed)
        {
            var apn = subscribed == ApnName.Wildcard ? "internet" : subscribed;
            await PlayAsync("PDP context", $"It activates a context on {apn}.", () =>
                network.SendAsync(a, HttpMethod.Post, Contexts, new { apn }));
        }

        await PlayAsync("Routeing area update", $"It moves to {b.Name}.", () => mobile.MoveToAsync(b));
        await PlayAsync("PS return on retained data", $"It comes back to {a.Name}.", () => mobile.MoveToAsync(a));
        await PlayAsync("GPRS detach", "It leaves the packet domain.", () =>
            network.SendAsync(a, HttpMethod.Post, $"/v1/mobiles/{mobile.Imsi}/detach"));
    }

    private Task PlayAsync(string title, string story, Func<Task> play) => log.PlayAsync(
        title,
        story,
        play,
        async () => $"{await DescribeAsync(network.Plan.SgsnA)}  {await DescribeAsync(network.Plan.SgsnB)}");

    private async Task<string> DescribeAsync(LabNode sgsn)
    {
        var state = (string?)(await mobile.RecordAtAsync(sgsn))?["state"] ?? "no record";
        return await network.SendAsync(sgsn, HttpMethod.Get, Contexts) is JsonArray { Count: > 0 } contexts
            ? $"{sgsn.Name}: {state} ({contexts[0]!["address"]} on {contexts[0]!["apn"]})."
            : $"{sgsn.Name}: {state}.";
    }
}
