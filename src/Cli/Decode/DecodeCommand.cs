using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Spectre.Console;
using SuperChargerMap.Cli.Ladders;

namespace SuperChargerMap.Cli.Decode;

/// <summary><c>scmap decode</c>: hex messages as JSON, or a capture as a ladder.</summary>
internal static class DecodeCommand
{
    public static Command Create()
    {
        var layer = new Option<Layer?>("--layer")
        {
            Description = "Read one hex message a line, starting at this layer, and print one JSON object a line.",
            HelpName = "m3ua|sccp|tcap",
            CustomParser = ParseLayer,
        };
        var file = new Argument<string?>("FILE")
        {
            Description = "A pcap or pcapng file to draw. With --layer, a file to read instead of standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("decode", "Shows hex messages as JSON, or a capture as a ladder.") { layer, file };
        command.Validators.Add(result =>
        {
            if (result.GetResult(layer) is null && result.GetResult(file) is null or { Tokens: [] })
            {
                result.AddError("Give a capture file, or --layer for hex messages on standard input.");
            }
        });
        command.SetAction(parsed => Run(parsed.GetValue(layer), parsed.GetValue(file)));
        return command;
    }

    private static Layer? ParseLayer(ArgumentResult argument)
    {
        var word = argument.Tokens.Single().Value;
        if (Enum.GetNames<Layer>().Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse<Layer>(word, ignoreCase: true);
        }

        argument.AddError($"There is no layer \"{word}\": give m3ua, sccp or tcap.");
        return null;
    }

    private static void Run(Layer? layer, string? file)
    {
        if (file is not null && !File.Exists(file))
        {
            throw new CommandException($"{file}: there is no such file");
        }

        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (layer is null)
        {
            new CaptureLadder(AnsiConsole.Console).Draw(file!);
            return;
        }

        using var input = file is null ? new StreamReader(Console.OpenStandardInput()) : File.OpenText(file);
        HexLines.Translate(layer.Value, input, Console.Out);
    }
}
