using SuperChargerMap.Asn1Gen.CSharp;
using SuperChargerMap.Asn1Gen.Notation;

namespace SuperChargerMap.Asn1Gen;

/// <summary>Turns ASN.1 modules into C#: a file for each module, then one with the tables.</summary>
internal static class Generator
{
    public static List<(string Name, string Code)> Generate(IEnumerable<(string Path, string Text)> sources)
    {
        var schema = new Schema([.. sources.SelectMany(source => ModuleParser.Parse(source.Path, source.Text))]);
        new SchemaChecker(schema).Check();

        var mapper = new TypeMapper(schema);
        return
        [
            .. schema.Modules.Select(module => ($"{module.Name}.g.cs", new ModuleEmitter(mapper).Emit(module))),
            ("Tables.g.cs", new TableEmitter(schema, mapper).Emit()),
        ];
    }
}
