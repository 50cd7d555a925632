namespace SuperChargerMap.Asn1Gen.Notation;

/// <summary>Reads the notation for a type.</summary>
internal sealed class TypeParser(Tokens tokens, bool explicitByDefault)
{
    private static readonly Dictionary<string, int?> SimpleTypes = new()
    {
        ["ANY"] = null,
        ["BOOLEAN"] = 1,
        ["NULL"] = 5,
        ["ObjectDescriptor"] = 7,
        ["NumericString"] = 18,
        ["PrintableString"] = 19,
        ["IA5String"] = 22,
    };

    /// <param name="name">The name that the type gets if it needs a C# declaration.</param>
    public TypeSyntax Parse(string name)
    {
        Place place = tokens.Place;
        return tokens.Accept("[") ? ParseTagged(place, name) : Constrain(ParseUnconstrained(place, name));
    }

    private TaggedSyntax ParseTagged(Place place, string name)
    {
        string tagClass = tokens.Current is "UNIVERSAL" or "APPLICATION" or "PRIVATE" ? tokens.Take() : "";
        int number = tokens.Current[0] == '-' ? throw tokens.Unexpected("a tag number from 0 up") : tokens.Integer();
        tokens.Expect("]");
        bool isExplicit = tokens.Accept("EXPLICIT") || (!tokens.Accept("IMPLICIT") && explicitByDefault);
        return new TaggedSyntax(place, tagClass, number, isExplicit, Parse(name));
    }

    private TypeSyntax ParseUnconstrained(Place place, string name)
    {
        string word = tokens.Reference();
        switch (word)
        {
            case "SEQUENCE" when tokens.Current != "{":
                return ParseList(place, name);
            case "SEQUENCE" or "CHOICE":
                return ParseRecord(place, name, isChoice: word == "CHOICE");
            case "INTEGER" when tokens.Current != "{":
                return new BuiltInSyntax(place, word, 2);
            case "INTEGER" or "ENUMERATED":
                return new EnumSyntax(place, name, word == "INTEGER", ParseNamedNumbers());
            case "BIT":
                tokens.Expect("STRING");
                return tokens.Current == "{"
                    ? new NamedBitsSyntax(place, name, ParseNamedNumbers())
                    : new BuiltInSyntax(place, "BIT STRING", 3);
            case "OCTET":
                tokens.Expect("STRING");
                return new BuiltInSyntax(place, "OCTET STRING", 4);
            case "OBJECT":
                tokens.Expect("IDENTIFIER");
                return new BuiltInSyntax(place, "OBJECT IDENTIFIER", 6);
            case "SET" or "REAL":
                throw new NotationException(place, $"{word} is not supported; docs/codec.md lists the types that are");
            default:
                return SimpleTypes.TryGetValue(word, out int? tag)
                    ? new BuiltInSyntax(place, word, tag)
                    : new ReferenceSyntax(place, word);
        }
    }

    private TypeSyntax ParseList(Place place, string name)
    {
        (string Min, string Max)? size = tokens.Current is "SIZE" or "(" ? ParseConstraint() : null;
        tokens.Expect("OF");
        var list = new ListSyntax(place, Parse($"{name}-Item"));
        return size is var (min, max) ? new ConstrainedSyntax(place, min, max, list) : list;
    }

    private RecordSyntax ParseRecord(Place place, string name, bool isChoice)
    {
        List<FieldSyntax> fields = [];
        bool isExtensible = false;
        tokens.Braced(",", () =>
        {
            if (tokens.Accept("..."))
            {
                isExtensible = true;
                return;
            }

            Place fieldPlace = tokens.Place;
            string fieldName = tokens.Identifier();
            TypeSyntax type = Parse($"{name}-{fieldName}");
            fields.Add(new FieldSyntax(fieldPlace, fieldName, type, isChoice || ParseOptionality()));
        });
        return new RecordSyntax(place, name, isChoice, isExtensible, fields);
    }

    /// <summary>A field with a default is optional, so that a value is sent on as it came.</summary>
    private bool ParseOptionality()
    {
        if (!tokens.Accept("DEFAULT"))
        {
            return tokens.Accept("OPTIONAL");
        }

        if (tokens.Take() == "{")
        {
            tokens.SkipPast("}");
        }

        return true;
    }

    private List<NamedNumber> ParseNamedNumbers()
    {
        List<NamedNumber> numbers = [];
        tokens.Braced(",", () =>
        {
            if (!tokens.Accept("..."))
            {
                Place place = tokens.Place;
                string name = tokens.Identifier();
                tokens.Expect("(");
                numbers.Add(new NamedNumber(place, name, tokens.Integer()));
                tokens.Expect(")");
            }
        });
        return numbers;
    }

    private TypeSyntax Constrain(TypeSyntax type)
    {
        if (tokens.Current != "(")
        {
            return type;
        }

        (string min, string max) = ParseConstraint();
        return new ConstrainedSyntax(type.Place, min, max, type);
    }

    private (string Min, string Max) ParseConstraint()
    {
        if (tokens.Accept("SIZE"))
        {
            return ParseConstraint();
        }

        tokens.Expect("(");
        (string, string) limits = tokens.Current == "SIZE" ? ParseConstraint() : ParseRange();
        tokens.Expect(")");
        return limits;
    }

    private (string Min, string Max) ParseRange()
    {
        string min = tokens.Take();
        return (min, tokens.Accept("..") ? tokens.Take() : min);
    }
}
