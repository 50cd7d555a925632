namespace SuperChargerMap.Asn1Gen.Notation;

/// <summary>Reads the modules of a file and their assignments.</summary>
internal sealed class ModuleParser(Tokens tokens, TypeParser types)
{
    public static List<Module> Parse(string file, string text)
    {
        var tokens = new Tokens(file, text);
        List<Module> modules = [];
        while (!tokens.AtEnd)
        {
            Place place = tokens.Place;
            string name = tokens.Reference();
            var parser = new ModuleParser(tokens, new TypeParser(tokens, ParseHeader(tokens)));
            modules.Add(new Module(name, place, parser.ParseBody()));
        }

        return modules;
    }

    /// <summary>Returns whether tags are explicit unless marked.</summary>
    private static bool ParseHeader(Tokens tokens)
    {
        if (tokens.Accept("{"))
        {
            tokens.SkipPast("}");
        }

        tokens.Expect("DEFINITIONS");
        bool isImplicit = tokens.Accept("IMPLICIT");
        if (isImplicit || tokens.Accept("EXPLICIT"))
        {
            tokens.Expect("TAGS");
        }

        tokens.Expect("::=", "BEGIN");
        return !isImplicit;
    }

    private List<Definition> ParseBody()
    {
        // All modules share one name space, so these lists add nothing.
        while (tokens.Accept("EXPORTS") || tokens.Accept("IMPORTS"))
        {
            tokens.SkipPast(";");
        }

        List<Definition> definitions = [];
        while (!tokens.Accept("END"))
        {
            definitions.Add(tokens.AtEnd ? throw tokens.Unexpected("'END'") : ParseDefinition());
        }

        return definitions;
    }

    private Definition ParseDefinition()
    {
        Place place = tokens.Place;
        if (char.IsAsciiLetterUpper(tokens.Current[0]))
        {
            string typeName = tokens.Reference();
            tokens.Expect("::=");
            return new TypeDefinition(typeName, place, types.Parse(typeName));
        }

        string name = tokens.Identifier();
        if (tokens.Accept("INTEGER"))
        {
            tokens.Expect("::=");
            return new ValueDefinition(name, place, tokens.Take());
        }

        Func<string, Place, Definition> parseObject = tokens.Current switch
        {
            "OPERATION" => ParseOperation,
            "ERROR" => ParseError,
            "APPLICATION-CONTEXT" => ParseContext,
            _ => throw tokens.Unexpected("INTEGER, OPERATION, ERROR or APPLICATION-CONTEXT"),
        };
        tokens.Take();
        tokens.Expect("::=", "{");
        Definition definition = parseObject(name, place);
        tokens.Expect("}");
        return definition;
    }

    private OperationDefinition ParseOperation(string name, Place place)
    {
        ParameterSyntax? argument = ParseParameter("ARGUMENT", $"{name}-Arg");
        ParameterSyntax? result = ParseParameter("RESULT", $"{name}-Res");
        bool returnsEmptyResult = result is null && tokens.Accept("RETURN");
        if (returnsEmptyResult)
        {
            tokens.Expect("RESULT", "TRUE");
        }

        return new OperationDefinition(name, place)
        {
            Argument = argument,
            Result = result,
            ReturnsResult = result is not null || returnsEmptyResult,
            Errors = ParseSet("ERRORS", tokens.Identifier),
            Timer = ParseTimer(),
            Versions = ParseRequiredVersions(),
            Code = ParseCode(),
        };
    }

    private ErrorDefinition ParseError(string name, Place place) => new(
        name,
        place,
        ParseParameter("PARAMETER", $"{name}-Param")?.Type,
        ParseSet("VERSIONS", tokens.Integer),
        ParseCode());

    private ContextDefinition ParseContext(string name, Place place)
    {
        tokens.Expect("ARC");
        return new ContextDefinition(
            name,
            place,
            tokens.Integer(),
            ParseRequiredVersions(),
            ParseSet("INITIATOR", tokens.Identifier),
            ParseSet("RESPONDER", tokens.Identifier));
    }

    private ParameterSyntax? ParseParameter(string keyword, string name) =>
        tokens.Accept(keyword) ? new ParameterSyntax(types.Parse(name), tokens.Accept("OPTIONAL")) : null;

    private string ParseTimer()
    {
        tokens.Expect("TIMER");
        return tokens.Current is "s" or "m" or "ml" or "l" ? tokens.Take() : throw tokens.Unexpected("s, m, ml or l");
    }

    private List<int> ParseRequiredVersions() => ParseSet("VERSIONS", tokens.Integer) is { Count: > 0 } versions
        ? versions
        : throw tokens.Unexpected("VERSIONS with at least one version");

    private int ParseCode()
    {
        tokens.Expect("CODE", "local", ":");
        return tokens.Integer();
    }

    private List<T> ParseSet<T>(string keyword, Func<T> parseItem)
    {
        List<T> items = [];
        if (tokens.Accept(keyword))
        {
            tokens.Braced("|", () => items.Add(parseItem()));
        }

        return items;
    }
}
