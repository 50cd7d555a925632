using SuperChargerMap.Asn1Gen.Notation;

namespace SuperChargerMap.Asn1Gen.CSharp;

/// <summary>An ASN.1 type in C#.</summary>
/// <param name="Name">The C# type of its values.</param>
/// <param name="Codec">An expression for its codec, before name, limits and tags are put on it.</param>
internal sealed record MappedType(string Name, bool IsStruct, string Codec)
{
    /// <summary>The name of the outermost alias of a type that has no declaration of its own.</summary>
    public string? Alias { get; init; }

    public string? Keyword { get; init; }

    public (long Min, long Max)? Limits { get; init; }

    public string Tags { get; init; } = "";

    public bool IsNull => Keyword == "NULL";

    public string Expression => (Alias ?? Keyword, Limits) switch
    {
        (string name, var (min, max)) => $"{Codec}.As(\"{name}\", {min}, {max}){Tags}",
        (string name, null) when name != Keyword => $"{Codec}.As(\"{name}\"){Tags}",
        _ => Codec + Tags,
    };
}

/// <summary>Decides which C# type and codec each ASN.1 type gets.</summary>
internal sealed class TypeMapper
{
    /// <summary>The octet strings, with their aliases, that have a hand-written type or form.</summary>
    private static readonly Dictionary<string, (string Type, string Codec)> SpecialStrings = new()
    {
        ["IMSI"] = ("Imsi", "Asn.Imsi"),
        ["TMSI"] = ("Tmsi", "Asn.Tmsi"),
        ["AgeIndicator"] = ("AgeIndicator", "Asn.AgeIndicator"),
        ["AddressString"] = ("AddressString", "Asn.AddressString"),
        ["TBCD-STRING"] = ("Octets", "Asn.TbcdString"),
    };

    private readonly Schema schema;
    private readonly Dictionary<string, string> prefixes = [];
    private readonly Dictionary<string, TaggedSyntax> ownTags;

    public TypeMapper(Schema schema)
    {
        this.schema = schema;
        var declared = schema.Modules.SelectMany(module => DeclaredIn(module).Select(type => (module, type))).ToList();
        Schema.RefuseRepeats(declared.Select(each => (Names.Pascal(each.type.Name), each.type.Place)), "the C# name");
        declared.ForEach(each => prefixes[each.type.Name] = IsTcap(each.module) ? "Tcap." : "");
        ownTags = schema.All<TypeDefinition>()
            .Where(definition => definition.Type is TaggedSyntax { Inner: RecordSyntax })
            .ToDictionary(definition => definition.Name, definition => (TaggedSyntax)definition.Type);
    }

    public static IEnumerable<DeclaredSyntax> DeclaredIn(Module module) =>
        module.Definitions.SelectMany(Schema.TypesIn).OfType<DeclaredSyntax>();

    public static string NamespaceOf(Module module) => CodeWriter.RootNamespace + (IsTcap(module) ? ".Tcap" : "");

    public MappedType Map(TypeSyntax type) => type switch
    {
        ReferenceSyntax reference => MapReference(reference),
        TaggedSyntax tagged => MapTagged(tagged),
        ConstrainedSyntax constrained => MapConstrained(constrained),
        ListSyntax list => MapList(Map(list.Item)),
        RecordSyntax record => new(NameOf(record), IsStruct: false, $"Asn.Of<{NameOf(record)}>()"),
        EnumSyntax numbers => new(NameOf(numbers), IsStruct: true, $"{NameOf(numbers)}Syntax.Instance"),
        NamedBitsSyntax => MapBuiltIn("BIT STRING", null),
        BuiltInSyntax builtIn => MapBuiltIn(builtIn.Keyword, builtIn.UniversalTag),
        _ => throw new ArgumentOutOfRangeException(nameof(type)),
    };

    /// <summary>The tag in a record's own definition. The record carries it, so that Ber.Encode writes it.</summary>
    public string OwnTag(RecordSyntax record) =>
        ownTags.TryGetValue(record.Name, out TaggedSyntax? tagged) ? TagCall(tagged) : "";

    private static bool IsTcap(Module module) => module.Name.StartsWith("TCAP", StringComparison.Ordinal);

    private static MappedType MapBuiltIn(string keyword, int? tag)
    {
        (string name, string codec) = keyword switch
        {
            "NULL" => ("bool", "Asn.Null"),
            "BOOLEAN" => ("bool", "Asn.Boolean"),
            "INTEGER" => ("int", "Asn.Integer"),
            "BIT STRING" => ("BitString", "Asn.BitString"),
            "OCTET STRING" => ("Octets", "Asn.OctetString"),
            "OBJECT IDENTIFIER" => ("ObjectId", "Asn.ObjectIdentifier"),
            "ANY" => ("Octets", "Asn.Any"),
            _ => ("string", $"Asn.Text(\"{keyword}\", (UniversalTagNumber){tag})"),
        };
        return new MappedType(name, IsStruct: name != "string", codec) { Keyword = keyword };
    }

    private static MappedType MapList(MappedType item)
    {
        string codec = item is { Keyword: "ANY", Tags: "" } ? "Asn.ListOfAny" : $"Asn.ListOf({item.Expression})";
        return new MappedType($"ValueList<{item.Name}>", IsStruct: false, codec) { Keyword = "SEQUENCE OF" };
    }

    private string NameOf(DeclaredSyntax type) => prefixes[type.Name] + Names.Pascal(type.Name);

    private MappedType MapReference(ReferenceSyntax reference)
    {
        MappedType type = Map(schema.Find(reference).Type);
        if (SpecialStrings.TryGetValue(reference.Name, out var special))
        {
            type = type with { Name = special.Type, Codec = special.Codec };
        }

        return type.Keyword is null ? type : type with { Alias = reference.Name };
    }

    private MappedType MapTagged(TaggedSyntax tagged)
    {
        MappedType inner = Map(tagged.Inner);
        bool isRecordsOwn = tagged.Inner is RecordSyntax record && ownTags.ContainsKey(record.Name);
        return isRecordsOwn ? inner : inner with { Tags = inner.Tags + TagCall(tagged) };
    }

    private string TagCall(TaggedSyntax tagged)
    {
        // A CHOICE or an open type has no tag to replace (X.680 31.2.7).
        bool wraps = tagged.IsExplicit
            || schema.Resolve(tagged.Inner) is RecordSyntax { IsChoice: true } or BuiltInSyntax { Keyword: "ANY" };
        string tagClass = tagged.Class.Length == 0 ? "" : $", TagClass.{Names.Pascal(tagged.Class)}";
        return $".{(wraps ? "Explicit" : "Implicit")}({tagged.Number}{tagClass})";
    }

    private MappedType MapConstrained(ConstrainedSyntax constrained)
    {
        MappedType inner = Map(constrained.Inner) with { Limits = schema.Limits(constrained) };
        return inner is { Name: "int", Limits: { Min: < int.MinValue } or { Max: > int.MaxValue } }
            ? inner with { Name = "long", Codec = "Asn.LongInteger" }
            : inner;
    }
}
