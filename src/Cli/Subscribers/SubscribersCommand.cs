using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary><c>scmap subscribers</c>, and those of its commands that concern one subscriber.</summary>
internal static class SubscribersCommand
{
    private static readonly JsonSerializerOptions Indented = new(AdminJson.Options) { WriteIndented = true };

    private delegate Task Send(AdminClient hlr, string route, JsonObject fields, CancellationToken cancel);

    public static Command Create() => new("subscribers", "Manage the subscribers of a running HLR.")
    {
        Edit("add", "Add a subscriber.", "Added", AddAsync),
        Show(),
        Edit("set", "Change some fields of a subscriber.", "Changed", SetAsync),
        Delete(),
        ListCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
    };

    private static Task<JsonObject> AddAsync(
        AdminClient hlr, string route, JsonObject fields, CancellationToken cancel) =>
        hlr.CreateAsync(route, fields, cancel);

    private static Task<JsonObject> SetAsync(
        AdminClient hlr, string route, JsonObject fields, CancellationToken cancel) =>
        fields.Count > 0
            ? hlr.PatchAsync(route, fields, cancel)
            : throw new CommandException("nothing to change; give fields such as msisdn=9995550001");

    private static Command Edit(string name, string description, string done, Send send)
    {
        var imsi = ImsiArgument();
        var fields = new Argument<string[]>("FIELD=VALUE")
        {
            Description = "Fields as \"show\" names them, and the keys: msisdn=9995550001 k=HEX opc=HEX "
                + "apns=internet,ims call_barring.baoc.active=true. An empty value restores the default.",
        };
        return new Command(name, description) { imsi, fields }.WithHlr(async (parsed, hlr, cancel) =>
        {
            var subscriber = ImsiOf(parsed, imsi);
            await send(hlr, RouteOf(subscriber), DocumentOf(parsed.GetValue(fields) ?? []), cancel);
            await parsed.InvocationConfiguration.Output.WriteLineAsync($"{done} {subscriber}.");
        });
    }

    private static Command Show()
    {
        var imsi = ImsiArgument();
        return new Command("show", "Print a subscriber as JSON, without its keys.") { imsi }.WithHlr(
            async (parsed, hlr, cancel) =>
            {
                var subscriber = await hlr.GetAsync<JsonObject>(RouteOf(ImsiOf(parsed, imsi)), cancel);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(subscriber.ToJsonString(Indented));
            });
    }

    private static Command Delete()
    {
        var imsi = ImsiArgument();
        return new Command("delete", "Delete a subscriber, and cancel its location.") { imsi }.WithHlr(
            async (parsed, hlr, cancel) =>
            {
                var subscriber = ImsiOf(parsed, imsi);
                await hlr.DeleteAsync(RouteOf(subscriber), cancel);
                await parsed.InvocationConfiguration.Output.WriteLineAsync($"Deleted {subscriber}.");
            });
    }

    private static Argument<string> ImsiArgument() => new("IMSI") { Description = "Such as 001010000000001." };

    private static Imsi ImsiOf(ParseResult parsed, Argument<string> argument) =>
        parsed.GetRequiredValue(argument) is var text && Imsi.TryParse(text, out var imsi)
            ? imsi
            : throw new CommandException($"{Cells.Show(text)} is not an IMSI; give its 6 to 15 digits first");

    private static string RouteOf(Imsi imsi) => $"v1/subscribers/{imsi}";

    private static JsonObject DocumentOf(string[] assignments)
    {
        var document = new JsonObject();
        foreach (var assignment in assignments)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw new CommandException($"{Cells.Show(assignment)} is not FIELD=VALUE, such as msisdn=9995550001");
            }

            var field = name.ToLowerInvariant().TrimStart('-').Replace('-', '_');
            var type = FieldValues.TypeOf(field) ?? throw new CommandException(
                $"there is no field {field}; {Spelling.Advice(field, [.. SubscriberDocument.SettableFields])}");
            try
            {
                FieldValues.Set(document, field, type, value);
            }
            catch (FormatException fault)
            {
                throw new CommandException($"{field}: {fault.Message}");
            }
        }

        return document;
    }
}
