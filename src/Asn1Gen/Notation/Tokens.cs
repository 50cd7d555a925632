using System.Text.RegularExpressions;

namespace SuperChargerMap.Asn1Gen.Notation;

/// <summary>The lexical items of one file (X.680 12), read from first to last.</summary>
internal sealed partial class Tokens
{
    private const string EndOfFile = "the end of the file";

    private readonly List<(string Text, Place Place)> items = [];
    private int index;

    public Tokens(string file, string text)
    {
        int line = 1;
        foreach (Match match in Item().Matches(text))
        {
            if (match.Groups["stray"].Success)
            {
                throw new NotationException(new Place(file, line), $"'{match.Value}' has no meaning here");
            }

            if (!match.Groups["blank"].Success)
            {
                items.Add((match.Value, new Place(file, line)));
            }

            line += match.ValueSpan.Count('\n');
        }

        items.Add((EndOfFile, new Place(file, line)));
    }

    public string Current => items[index].Text;

    public Place Place => items[index].Place;

    public bool AtEnd => index == items.Count - 1;

    public string Take() => AtEnd ? throw Unexpected("more") : items[index++].Text;

    public bool Accept(string text)
    {
        bool found = Current == text;
        index += found ? 1 : 0;
        return found;
    }

    public void Expect(params ReadOnlySpan<string> texts)
    {
        foreach (string text in texts)
        {
            if (!Accept(text))
            {
                throw Unexpected($"'{text}'");
            }
        }
    }

    /// <summary>The name of a field, a value, an operation, an error or a context.</summary>
    public string Identifier() =>
        char.IsAsciiLetterLower(Current[0]) && !AtEnd ? Take() : throw Unexpected("a name that begins in lower case");

    /// <summary>The name of a type or a module.</summary>
    public string Reference() =>
        char.IsAsciiLetterUpper(Current[0]) ? Take() : throw Unexpected("a name that begins with a capital");

    public int Integer()
    {
        int value = int.TryParse(Current, out int number) ? number : throw Unexpected("a number");
        index++;
        return value;
    }

    /// <summary>Reads <c>{ item separator item ... }</c>.</summary>
    public void Braced(string separator, Action item)
    {
        Expect("{");
        if (Accept("}"))
        {
            return;
        }

        do
        {
            item();
        }
        while (Accept(separator));

        if (!Accept("}"))
        {
            throw Unexpected($"'{separator}' or '}}'");
        }
    }

    public void SkipPast(string text)
    {
        while (!Accept(text))
        {
            _ = AtEnd ? throw Unexpected($"'{text}'") : Take();
        }
    }

    public NotationException Unexpected(string wanted) =>
        new(Place, $"expected {wanted}, but found {(AtEnd ? Current : $"'{Current}'")}");

    [GeneratedRegex("""
        (?<blank> \s+ | --.*?(--|$) | /\*[\s\S]*?\*/ )
        | [A-Za-z](-?[A-Za-z0-9])* | -?[0-9]+ | '[0-9A-F]*'[BH] | ::= | \.\.\.? | [{}()\[\],;:|]
        | (?<stray> . )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline | RegexOptions.ExplicitCapture)]
    private static partial Regex Item();
}
