using System.Text;
using SuperChargerMap.Cli.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Decode;

/// <summary>A corpus item as a whole message: a lone MAP parameter is put in a dialogue of its version.</summary>
internal sealed record CorpusMessage(CorpusItem Item, Layer Layer, byte[] Bytes)
{
    /// <summary>The item's expected values, corrected where tshark 4.0 departs from the standard.</summary>
    public IEnumerable<(string Field, string[] Values)> Expected =>
        Item.Expect.Select(each => (Item.Layer, Item.Opcode, each.Key) switch
        {
            // It takes the bare HLR number of a version 1 result for an IMSI, type of address and all.
            ("map-res", 2, "e212.imsi") => ("e164.msisdn", [each.Value.Single()[2..]]),

            // It takes the result of registerPassword for an SS code, and shows its characters as one number.
            ("map-res", 17, "gsm_map.ss_Code") => ("gsm_map.currentPassword", [Characters(each.Value.Single())]),

            // It keeps the carriage return that fills seven spare bits (TS 23.038 6.1.2.3.1).
            (_, _, "gsm_map.ussd_string") => (each.Key, [.. each.Value.Select(text => text.TrimEnd('\r'))]),
            _ => (each.Key, each.Value),
        });

    public static IReadOnlyList<CorpusMessage> All() => Of("m3ua", "sccp", "tcap", "map-arg", "map-res", "map-err");

    public static IReadOnlyList<CorpusMessage> Of(params string[] layers) => [.. Corpus.Items(layers).Select(From)];

    /// <summary>Wraps this message, or another of its layer, for a capture.</summary>
    public byte[] InM3ua(byte[] message) => Layer switch
    {
        Layer.M3ua => message,
        Layer.Sccp => Messages.Data(2, 1, message),
        _ => Messages.ToHlr(message),
    };

    private static string Characters(string number) =>
        Encoding.ASCII.GetString(Convert.FromHexString($"{int.Parse(number, null):x8}"));

    private static CorpusMessage From(CorpusItem item)
    {
        if (item is not { Opcode: { } code, AcVersion: { } version })
        {
            return new CorpusMessage(item, Enum.Parse<Layer>(item.Layer, ignoreCase: true), item.Bytes);
        }

        var parameter = new Octets(item.Bytes);
        var component = item.Layer switch
        {
            "map-arg" => Messages.Invoke(code, parameter),
            "map-res" => Messages.Result(code, parameter),
            _ => Messages.Error(code, parameter),
        };
        var context = item.Layer == "map-err"
            ? ApplicationContexts.NetworkLocUp
            : ApplicationContexts.All.First(each => Operations.Find(code, version, each) is not null);
        var begin = Messages.Begin(1, Messages.Request(context.Arc, version), component);
        return new CorpusMessage(item, Layer.Tcap, begin);
    }
}
