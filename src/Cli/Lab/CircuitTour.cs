using System.Text.Json.Nodes;

namespace SuperChargerMap.Cli.Lab;

/// <summary>One mobile's way between two VLRs, through each case of TS 23.116 clauses 4.1.1, 4.1.2 and 5.2.1.</summary>
internal sealed class CircuitTour(LabNetwork network, StageLog log, LabMobile mobile)
{
    public async Task RunAsync()
    {
        var (a, b) = (network.Plan.VlrA, network.Plan.VlrB);
        var subscriber = (await network.SendAsync(network.Plan.Hlr, HttpMethod.Get, $"/v1/subscribers/{mobile.Imsi}"))!;
        var services = Teleservices(subscriber);
        var withdrawn = services.LastOrDefault()
            ?? throw new CommandException(
                $"{mobile.Imsi} has no teleservice for the tour to withdraw; put another subscriber first");

        await MoveAsync("First visit", $"{mobile.Imsi} switches on at {a.Name}.", a);
        await MoveAsync("Move", $"It moves to {b.Name}.", b);
        await MoveAsync("Return on retained data", $"It comes back to {a.Name}.", a);
        await MoveAsync("Away again", $"It goes back to {b.Name}.", b);
        await ChangeAsync(
            "Change while away", $"The operator withdraws {withdrawn}; only {b.Name} is told.", services[..^1]);
        await MoveAsync("Return on stale data", $"It comes back to {a.Name}, whose copy is out of date.", a);
        if (Teleservices((await mobile.RecordAtAsync(a))!).Contains(withdrawn))
        {
            throw new CommandException(
                $"{a.Name} still gives {mobile.Imsi} the withdrawn {withdrawn}; please report this fault");
        }

        await ChangeAsync("Change while attached", $"The operator gives {withdrawn} back.", services);
    }

    private static string[] Teleservices(JsonNode record) => [.. record["teleservices"]!.AsArray().GetValues<string>()];

    private Task MoveAsync(string title, string story, LabNode vlr) =>
        log.PlayAsync(title, story, () => mobile.MoveToAsync(vlr), DescribeRecordsAsync);

    private Task ChangeAsync(string title, string story, string[] teleservices) =>
        log.PlayAsync(title, story, () => mobile.ProvisionAsync(new { teleservices }), DescribeRecordsAsync);

    private async Task<string> DescribeRecordsAsync() =>
        $"{await DescribeAsync(network.Plan.VlrA)}  {await DescribeAsync(network.Plan.VlrB)}";

    private async Task<string> DescribeAsync(LabNode vlr) => await mobile.RecordAtAsync(vlr) is { } record
        ? $"{vlr.Name}: {record["state"]} ({string.Join(", ", Teleservices(record))})."
        : $"{vlr.Name}: no record.";
}
