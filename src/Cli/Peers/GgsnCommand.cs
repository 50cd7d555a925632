using System.CommandLine;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Peers;

/// <summary><c>scmap ggsn</c>.</summary>
internal static class GgsnCommand
{
    public static Command Create()
    {
        var config = PeerNode.ConfigOption();
        var mobile = new Argument<string?>("IMSI")
        {
            Description = "Delivers a packet to this mobile, and ends. Without it the GGSN serves until Ctrl-C.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var apn = new Option<string>("--apn")
        {
            Description = "The packet's access point.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "internet",
        };
        var wait = new Option<bool>("--wait") { Description = "Waits for an absent mobile, and tries again." };
        var stay = new Option<bool>("--stay") { Description = "Goes on serving after the delivery, until Ctrl-C." };
        var command = new Command("ggsn", "Plays a GGSN: serves PDP contexts, and delivers a packet.")
        {
            mobile, config, apn, wait, stay,
        };
        command.SetAction((parsed, cancel) =>
        {
            var file = parsed.GetRequiredValue(config);
            var options = ConfigurationFile.Read<GgsnOptions>(file);
            if (parsed.GetValue(mobile) is not { } digits)
            {
                return parsed.GetValue(wait)
                    ? throw new CommandException("--wait needs a mobile to wait for; add its IMSI")
                    : RunAsync(options, delivery: null, stay: true, cancel);
            }

            var delivery = new Delivery(Imsi.Parse(digits), parsed.GetRequiredValue(apn), parsed.GetValue(wait));
            if (ApnName.FaultOf(delivery.Apn) is { } fault)
            {
                throw new CommandException($"--apn is wrong: {fault}");
            }

            return HomeNetwork.Covers(delivery.Imsi, options.HomeNetworks)
                ? RunAsync(options, delivery, parsed.GetValue(stay), cancel)
                : throw new CommandException($"{file}: no entry of home_networks matches {digits}; add its network");
        });
        return command;
    }

    private static async Task<int> RunAsync(
        GgsnOptions options, Delivery? delivery, bool stay, CancellationToken cancel)
    {
        await using var node = await PeerNode.CreateAsync(options, Console.Error);
        var loop = node.Context.Loop;
        var ggsn = await loop.CallAsync(
            () => new Ggsn(node.Context, options, Listen(options, node.Context), Console.WriteLine));
        try
        {
            if (delivery is not null || options.Links.Count > 0)
            {
                await node.ConnectAsync(cancel);
            }

            var succeeded = delivery is null || await loop.InvokeAsync(() => delivery.RunAsync(ggsn)).WaitAsync(cancel);
            if (stay)
            {
                await PeerCommands.UntilInterruptedAsync($"Serving as GGSN at {options.Gtp}. Ctrl-C stops it.", cancel);
            }

            return succeeded ? 0 : 1;
        }
        finally
        {
            await loop.InvokeAsync(async () =>
            {
                await ggsn.Tunnels.DeleteAllAsync();
                ggsn.Dispose();
            });
        }
    }

    private static UdpPort Listen(GgsnOptions options, NodeContext context)
    {
        try
        {
            return new UdpPort(options.Gtp, context.Loop, context.Logs);
        }
        catch (TransportException fault)
        {
            throw new CommandException(fault.Message, fault);
        }
    }

    private sealed record Delivery(Imsi Imsi, string Apn, bool Wait)
    {
        public async Task<bool> RunAsync(Ggsn ggsn) => await ggsn.DeliverAsync(Imsi, Apn) switch
        {
            PacketOutcome.Waiting when Wait => await ggsn.RetryWhenPresentAsync(),
            var outcome => outcome,
        } == PacketOutcome.Delivered;
    }
}
