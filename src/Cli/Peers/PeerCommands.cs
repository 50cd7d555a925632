using System.CommandLine;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Peers;

/// <summary><c>scmap call</c>, <c>scmap sms</c> and <c>scmap watch</c>.</summary>
internal static class PeerCommands
{
    public static Command Call()
    {
        var (called, config) = (MsisdnArgument(), PeerNode.ConfigOption());
        var mscs = new Option<string[]>("--msc")
        {
            Description = "A VLR's admin address, to deliver the call there. Give it once for each VLR.",
            HelpName = "URL",
        };
        var token = AdminOptions.Token("VLR");
        var hold = new Option<bool>("--hold") { Description = "Keeps an answered call up until Ctrl-C." };
        var command = new Command("call", "Plays a GMSC, and calls a mobile.") { called, config, mscs, token, hold };
        command.SetAction(async (parsed, cancel) =>
        {
            var (msisdn, urls) = (Msisdn.Parse(parsed.GetRequiredValue(called)), parsed.GetValue(mscs) ?? []);
            if (parsed.GetValue(hold) && urls is [])
            {
                throw new CommandException(
                    "--hold needs a call that is delivered; add --msc with the VLR's admin address");
            }

            using var trunk = new HttpTrunk(urls, parsed.TokenOf(token), cancel);
            var exitCode = await PeerNode.RunAsync(
                OptionsOf(parsed, config),
                context => new Gmsc(context, Console.WriteLine),
                gmsc => gmsc.CallAsync(msisdn, urls is [] ? null : trunk.DeliverAsync),
                cancel);
            if (exitCode == 0 && parsed.GetValue(hold))
            {
                await UntilInterruptedAsync("The call is up. Ctrl-C ends it.", cancel);
            }

            await trunk.HangUpAsync();
            return exitCode;
        });
        return command;
    }

    public static Command Sms()
    {
        var (recipient, config) = (MsisdnArgument(), PeerNode.ConfigOption());
        var text = new Argument<string>("TEXT")
        {
            Description = "Up to 160 characters of the GSM alphabet, or 70 others.",
        };
        var from = new Option<string>("--from")
        {
            Description = "The sender's number. The default is the peer's.",
            HelpName = "MSISDN",
        };
        var wait = new Option<bool>("--wait") { Description = "Waits for an absent mobile, and sends the text again." };
        var command = new Command("sms", "Plays an SMS centre, and sends a text.")
        {
            recipient,
            text,
            config,
            from,
            wait,
        };
        command.SetAction((parsed, cancel) =>
        {
            var (to, options) = (Msisdn.Parse(parsed.GetRequiredValue(recipient)), OptionsOf(parsed, config));
            var sender = Msisdn.Parse(parsed.GetValue(from) ?? $"{options.Number}");
            var tpdu = TextTpdu.Deliver(sender, parsed.GetRequiredValue(text), DateTimeOffset.UtcNow);
            return PeerNode.RunAsync(options, CreateCentre, SendAsync, cancel);

            async Task<bool> SendAsync(SmsCentre centre) => await centre.SendAsync(to, tpdu) switch
            {
                SmsOutcome.Waiting when parsed.GetValue(wait) => await centre.RetryOnAlertAsync(to, tpdu),
                var outcome => outcome,
            } == SmsOutcome.Delivered;
        });
        return command;
    }

    public static Command Watch()
    {
        var config = PeerNode.ConfigOption();
        var locate = new Option<string>("--locate")
        {
            Description = "Asks the HLR where one mobile is, and ends.",
            HelpName = "MSISDN",
        };
        var packet = new Option<bool>("--packet") { Description = "Makes --locate ask about the packet domain." };
        var command = new Command("watch", "Plays a gsmSCF, and prints CAMEL mobility events and the texts of mobiles.")
        {
            config, locate, packet,
        };
        command.SetAction(async (parsed, cancel) =>
        {
            var options = OptionsOf(parsed, config);
            if (parsed.GetValue(locate) is { } number)
            {
                var (msisdn, domain) = (Msisdn.Parse(number), parsed.GetValue(packet) ? Domain.Ps : Domain.Cs);
                return await PeerNode.RunAsync(
                    options,
                    context => new GsmScf(context, Console.WriteLine),
                    scf => scf.LocateAsync(msisdn, domain),
                    cancel);
            }

            await using var node = await PeerNode.CreateAsync(options, Console.Error);
            await node.Context.Loop.CallAsync(
                () => (new GsmScf(node.Context, Note), new SmsCentre(node.Context, Note)));
            await node.ConnectAsync(cancel);
            await UntilInterruptedAsync(
                $"Watching as gsmSCF and SMS centre {options.Number}. Ctrl-C stops it.", cancel);
            return 0;
        });
        return command;

        static void Note(string line) => Console.WriteLine($"{DateTime.Now:HH:mm:ss} {line}");
    }

    /// <summary>The return of an awaited mobile may be reported to the same number as a CAMEL event.</summary>
    private static SmsCentre CreateCentre(NodeContext context)
    {
        _ = new GsmScf(context, Console.WriteLine);
        return new SmsCentre(context, Console.WriteLine);
    }

    private static Argument<string> MsisdnArgument() =>
        new("MSISDN") { Description = "The mobile's international number, without +." };

    private static NodeOptions OptionsOf(ParseResult parsed, Option<string> config) =>
        ConfigurationFile.Read<NodeOptions>(parsed.GetRequiredValue(config));

    public static async Task UntilInterruptedAsync(string notice, CancellationToken cancel)
    {
        Console.WriteLine(notice);
        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
