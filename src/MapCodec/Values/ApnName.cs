using System.Text;

namespace SuperChargerMap.MapCodec;

/// <summary>An access point name as MAP, GSUP and GTP carry it: each label after its length (TS 23.003 9.1).</summary>
public static class ApnName
{
    /// <summary>In a subscription, allows any access point (TS 23.003 9.2).</summary>
    public const string Wildcard = "*";

    private const int MaxCharacters = 62;

    /// <summary>Why a name cannot be subscribed to, or null if it can.</summary>
    public static string? FaultOf(string name)
    {
        if (name.Length > MaxCharacters)
        {
            return $"an APN has at most {MaxCharacters} characters, and this one has {name.Length}";
        }

        return name == Wildcard || name.Split('.').All(IsLabel)
            ? null
            : $"\"{name}\" is not an APN; give letters, digits and hyphens, with dots between labels, or \"*\"";
    }

    public static Octets Encode(string name)
    {
        var octets = new List<byte>(name.Length + 1);
        foreach (var label in name.Split('.'))
        {
            octets.Add(checked((byte)label.Length));
            octets.AddRange(Encoding.Latin1.GetBytes(label));
        }

        return new Octets(octets.ToArray());
    }

    /// <summary>The dotted name. Octets that are not labels are read as plain text, which some peers send.</summary>
    public static string Decode(ReadOnlySpan<byte> octets)
    {
        var labels = new List<string>();
        for (var rest = octets; !rest.IsEmpty; rest = rest[(1 + rest[0])..])
        {
            if (rest[0] >= rest.Length)
            {
                return Encoding.Latin1.GetString(octets);
            }

            labels.Add(Encoding.Latin1.GetString(rest.Slice(1, rest[0])));
        }

        return string.Join('.', labels);
    }

    private static bool IsLabel(string label) =>
        label.Length > 0 && label.All(each => char.IsAsciiLetterOrDigit(each) || each == '-');
}
