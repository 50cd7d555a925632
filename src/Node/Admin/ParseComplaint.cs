namespace SuperChargerMap.Node.Admin;

/// <summary>A parser's complaint about some text, less the text, which may be a key in the wrong place.</summary>
internal static class ParseComplaint
{
    // Shorter text is no secret, and may well be part of an example in the complaint.
    private const int ShortestSecret = 8;

    public static string WithoutText(FormatException fault, string text)
    {
        var complaint = fault.Message.Replace($"\"{text}\"", "this", StringComparison.Ordinal);
        return text.Length >= ShortestSecret && complaint.Contains(text, StringComparison.OrdinalIgnoreCase)
            ? "is not in the right form"
            : $"is wrong: {complaint}";
    }
}
