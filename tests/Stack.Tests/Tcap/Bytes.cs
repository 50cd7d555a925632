namespace SuperChargerMap.Stack.Tests.Tcap;

/// <summary>The messages of Q.773 in hex, written out without our codec.</summary>
internal static class Bytes
{
    /// <summary>001010123456789.</summary>
    public const string Imsi = "00010121436587f9";

    /// <summary>9990001 and 9990003, as international numbers.</summary>
    public const string HlrNumber = "91990900f1";
    public const string PeerNumber = "91990900f3";

    /// <summary>An ABRT from the dialogue service user, with a MAP user abort for a user-specific reason.</summary>
    public static string UserAbort => Dialogue(Tlv("64", "800100", MapPdu("a4028000")));

    public static string ProviderAbort => Dialogue(Tlv("64", "800101"));

    public static string UpdateArgument => Tlv("30", Tlv("04", Imsi), Tlv("81", PeerNumber), Tlv("04", PeerNumber));

    public static string UpdateResult => Tlv("30", Tlv("04", HlrNumber));

    public static string Tlv(string tag, params string[] parts)
    {
        var contents = string.Concat(parts);
        var length = contents.Length / 2;
        return tag + (length < 128 ? $"{length:x2}" : length < 256 ? $"81{length:x2}" : $"82{length:x4}") + contents;
    }

    public static string Begin(string origin, string dialogue = "", params string[] components) =>
        Tlv("62", Tlv("48", origin), dialogue, Components(components));

    public static string Continue(
        string origin, string destination, string dialogue = "", params string[] components) =>
        Tlv("65", Tlv("48", origin), Tlv("49", destination), dialogue, Components(components));

    public static string End(string destination, string dialogue = "", params string[] components) =>
        Tlv("64", Tlv("49", destination), dialogue, Components(components));

    public static string Abort(string destination, string reason = "") => Tlv("67", Tlv("49", destination), reason);

    public static string Cause(int cause) => $"4a01{cause:x2}";

    public static string Invoke(int id, int code, string argument = "") =>
        Tlv("a1", $"0201{id:x2}", $"0201{code:x2}", argument);

    public static string Result(int id, int code = 0, string result = "", string tag = "a2") =>
        Tlv(tag, $"0201{id:x2}", result == "" ? "" : Tlv("30", $"0201{code:x2}", result));

    public static string Error(int id, int code, string parameter = "") =>
        Tlv("a3", $"0201{id:x2}", $"0201{code:x2}", parameter);

    /// <param name="problem">80 general, 81 invoke, 82 result or 83 error, then 01 and the code.</param>
    public static string Reject(int? id, string problem) => Tlv("a4", id is null ? "0500" : $"0201{id:x2}", problem);

    public static string Request(int arc, int version, string information = "") =>
        Dialogue(Tlv("60", "80020780", Context(arc, version), information));

    public static string Accepted(int arc, int version) => Response(arc, version, "00", "a103020100");

    public static string NotSupported(int arc, int version) => Response(arc, version, "01", "a103020102");

    public static string NoCommonPortion(int arc, int version) => Response(arc, version, "01", "a203020102");

    public static string Context(int arc, int version) => Tlv("a1", Tlv("06", $"0400000100{arc:x2}{version:x2}"));

    public static string Dialogue(string pdu) => Tlv("6b", Tlv("28", "060700118605010101", Tlv("a0", pdu)));

    public static string MapPdu(string pdu) => Tlv("be", Tlv("28", "060704000001010101", Tlv("a0", pdu)));

    /// <summary>The four-octet originating id of one of our Begins or Continues.</summary>
    public static string OriginOf(string message) =>
        message.Substring(message.IndexOf("4804", StringComparison.Ordinal) + 4, 8);

    private static string Components(string[] components) => components.Length == 0 ? "" : Tlv("6c", components);

    private static string Response(int arc, int version, string result, string diagnostic) =>
        Dialogue(Tlv("61", "80020780", Context(arc, version), "a2030201" + result, Tlv("a3", diagnostic)));
}
