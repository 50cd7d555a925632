using System.Text;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// The INFO String in our ASP Up, which names our point code. M3UA has no field for that, and without it a restarted
/// listener could not tell its peers apart until each had sent DATA. Other stacks at most log the text.
/// </summary>
internal static class Introduction
{
    private static ReadOnlySpan<byte> Prefix => "scmap point code "u8;

    public static M3uaParameter Of(PointCode own) =>
        new(M3uaTag.InfoString, (byte[])[.. Prefix, .. Encoding.ASCII.GetBytes(own.ToString())]);

    public static PointCode? In(M3uaMessage aspUp) =>
        aspUp.Find(M3uaTag.InfoString) is { Value: var text }
        && text.Span.StartsWith(Prefix)
        && PointCode.TryParse(Encoding.ASCII.GetString(text.Span[Prefix.Length..]), null, out var pointCode)
            ? pointCode
            : null;
}
