using System.Text.Json;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Peers;

/// <summary>How the peers word what they get.</summary>
internal static class PeerWords
{
    /// <summary>A failure by the standard's names, such as "absentSubscriber (imsiDetach)".</summary>
    public static string Of(MapException failure)
    {
        var parameter = (failure as MapErrorException)?.Parameter;
        var cause = parameter is AbsentSubscriberSmParam { AbsentSubscriberDiagnosticSm: { } diagnostic }
            ? $"diagnostic {diagnostic}"
            : AsnValues.Within(parameter).OfType<Enum>().Select(NameOf).FirstOrDefault();
        return cause is null ? failure.Message : $"{failure.Message} ({cause})";
    }

    public static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName($"{value}");

    /// <summary>A mobile's text must not drive the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
