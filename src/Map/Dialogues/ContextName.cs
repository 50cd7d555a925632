using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>The contents of an application context name, 0.4.0.0.1.0.arc.version (TS 29.002 17.3.3).</summary>
internal static class ContextName
{
    private static ReadOnlySpan<byte> Prefix => [0x04, 0x00, 0x00, 0x01, 0x00];

    public static Octets Encode(int arc, int version) => new((byte[])[.. Prefix, (byte)arc, (byte)version]);

    public static bool TryDecode(Octets name, out int arc, out int version)
    {
        var isMap = name.Length == Prefix.Length + 2 && name.Span.StartsWith(Prefix);
        (arc, version) = isMap ? (name[^2], name[^1]) : default;
        return isMap;
    }
}
