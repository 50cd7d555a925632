using System.CommandLine;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Hlr.Admin;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary><c>scmap subscribers list</c>: one page of subscribers, a line each.</summary>
internal static class ListCommand
{
    public static Command Create()
    {
        var prefix = new Option<string>("--imsi-prefix") { Description = "Only IMSIs that begin with these digits." };
        var msisdn = new Option<string>("--msisdn") { Description = "Only the subscriber with this number." };
        var after = new Option<string>("--after") { Description = "Begin after this IMSI.", HelpName = "IMSI" };
        var limit = new Option<int>("--limit")
        {
            Description = $"How many to list, up to {SubscriberListing.MaxLimit}.",
            DefaultValueFactory = _ => SubscriberListing.DefaultLimit,
        };
        var command = new Command("list", "List subscribers and where they are.") { prefix, msisdn, after, limit };
        return command.WithHlr(async (parsed, hlr, cancel) =>
        {
            var query = $"imsi_prefix={Digits(prefix)}&msisdn={Digits(msisdn)}&after={Digits(after)}";
            var page = await hlr.GetAsync<SubscriberPage>(
                $"v1/subscribers?{query}&limit={parsed.GetValue(limit)}", cancel);
            Print(page, parsed.InvocationConfiguration);

            string Digits(Option<string> option) => parsed.GetValue(option) is { } text ? Cells.Digits(text) : "";
        });
    }

    private static void Print(SubscriberPage page, InvocationConfiguration console)
    {
        PrintRow("IMSI", "MSISDN", "ALGORITHM", "VLR", "SGSN");
        foreach (var subscriber in page.Subscribers)
        {
            PrintRow(
                subscriber["imsi"],
                subscriber["msisdn"],
                subscriber["authentication"]?["algorithm"],
                subscriber["location"]?["vlr"],
                subscriber["location"]?["sgsn"]);
        }

        var more = page.Next is { } next ? $" For the next page, add --after {next}." : "";
        console.Error.WriteLine($"{page.Subscribers.Count} of {page.Total} subscribers.{more}");

        void PrintRow(params JsonNode?[] cells) =>
            console.Output.WriteLine(string.Join(' ', cells.Select(cell => $"{(string?)cell ?? "-",-16}")).TrimEnd());
    }
}
