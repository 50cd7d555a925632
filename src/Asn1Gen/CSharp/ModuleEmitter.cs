using SuperChargerMap.Asn1Gen.Notation;

namespace SuperChargerMap.Asn1Gen.CSharp;

/// <summary>Writes the records, enums and bit names of one module.</summary>
internal sealed class ModuleEmitter(TypeMapper mapper)
{
    private readonly CodeWriter code = new();

    public string Emit(Module module)
    {
        code.Header(Path.GetFileName(module.Place.File), TypeMapper.NamespaceOf(module));
        foreach (DeclaredSyntax type in TypeMapper.DeclaredIn(module))
        {
            code.Line();
            code.Line($"/// <summary>{type.Name} ({Path.GetFileName(type.Place.File)}).</summary>");
            switch (type)
            {
                case RecordSyntax record:
                    EmitRecord(record);
                    break;
                case EnumSyntax numbers:
                    EmitEnum(numbers);
                    break;
                case NamedBitsSyntax bits:
                    EmitBits(bits);
                    break;
            }
        }

        return code.ToString();
    }

    private static void RefuseRepeats(List<NamedNumber> numbers)
    {
        Schema.RefuseRepeats(numbers.Select(each => (Names.Pascal(each.Name), each.Place)), "the C# name");
        Schema.RefuseRepeats(numbers.Select(each => ($"{each.Number}", each.Place)), "the number");
    }

    private void EmitRecord(RecordSyntax record)
    {
        string name = Names.Pascal(record.Name);
        List<Property> properties =
        [
            .. record.Fields.Select(each => new Property(each, Names.Property(each.Name, name), mapper.Map(each.Type))),
        ];
        Schema.RefuseRepeats(properties.Select(each => (each.Name, each.Field.Place)), "the C# name");

        code.Block($"public sealed record {name} : AsnRecord, IAsnRecord<{name}>", () =>
        {
            properties.ForEach(each => code.Line(each.Declaration));
            code.Line();
            string construction = record.IsChoice
                ? $"ChoiceType<{name}>(\"{record.Name}\", extensible: {(record.IsExtensible ? "true" : "false")}"
                : $"SequenceType<{name}>(\"{record.Name}\"";
            code.Block(
                $"public static AsnType<{name}> Syntax {{ get; }} = new {construction}, ReadFields,",
                properties.Select(each => each.Description),
                "[",
                $"]){mapper.OwnTag(record)};");
            code.Line();
            code.Line("internal override AsnType RecordType => Syntax;");
            code.Line();
            code.Block(
                "internal override void WriteFields(ref FieldWriter fields)", properties.Select(each => each.Write));
            code.Line();
            code.Block(
                $"private static {name} ReadFields(ref FieldReader fields) => new()",
                properties.Select(each => each.Read).Append("Unknown = fields.Unknown(),"),
                close: "};");
        });
    }

    private void EmitEnum(EnumSyntax numbers)
    {
        RefuseRepeats(numbers.Members);
        string name = Names.Pascal(numbers.Name);
        string tag = numbers.IsInteger ? "Asn1Tag.Integer" : "Asn1Tag.Enumerated";
        code.Block(
            $"public enum {name}", numbers.Members.Select(each => $"{Names.Pascal(each.Name)} = {each.Number},"));
        code.Line();
        code.Block($"internal static class {name}Syntax", () => code.Block(
            $"public static readonly EnumType<{name}> Instance = new(\"{numbers.Name}\", {tag}, n => n switch",
            numbers.Members.Select(each => $"{each.Number} => \"{each.Name}\",").Append("_ => null,"),
            close: "});"));
    }

    private void EmitBits(NamedBitsSyntax bits)
    {
        RefuseRepeats(bits.Bits);
        code.Block(
            $"public static class {Names.Pascal(bits.Name)}Bits",
            bits.Bits.Select(each => $"public const int {Names.Pascal(each.Name)} = {each.Number};"));
    }

    /// <summary>The lines that one field adds to its record.</summary>
    private sealed record Property(FieldSyntax Field, string Name, MappedType Type)
    {
        public string Declaration => Access switch
        {
            "Required" => $"public required {Type.Name} {Name} {{ get; init; }}",
            "Flag" => $"public bool {Name} {{ get; init; }}",
            _ => $"public {Type.Name}? {Name} {{ get; init; }}",
        };

        public string Description =>
            $"Asn.{(Field.IsOptional ? "Optional" : "Required")}(\"{Field.Name}\", {Type.Expression}),";

        public string Write => $"fields.{Access}({Name});";

        public string Read => $"{Name} = fields.{Access}{(Access == "Flag" ? "" : $"<{Type.Name}>")}(),";

        /// <summary>The method of FieldReader and FieldWriter for this kind of field.</summary>
        private string Access => (Field.IsOptional, Type) switch
        {
            (false, _) => "Required",
            (_, { IsNull: true }) => "Flag",
            (_, { IsStruct: true }) => "OptionalValue",
            _ => "Optional",
        };
    }
}
