using SuperChargerMap.Asn1Gen.Notation;

namespace SuperChargerMap.Asn1Gen.CSharp;

/// <summary>Writes the tables of operations, errors and application contexts.</summary>
internal sealed class TableEmitter(Schema schema, TypeMapper mapper)
{
    private readonly CodeWriter code = new();

    public string Emit()
    {
        code.Header("the modules in asn1", CodeWriter.RootNamespace);
        EmitTable<OperationDefinition>("Operations", "Operation", EmitOperation);
        EmitTable<ErrorDefinition>("MapErrors", "MapError", EmitError);
        EmitTable<ContextDefinition>("ApplicationContexts", "ApplicationContext", EmitContext);
        return code.ToString();
    }

    private static string ListOf(string table, List<string> names) =>
        $"[{string.Join(", ", names.Select(name => $"{table}.{Names.Pascal(name)}"))}]";

    private static string ListOf(List<int> numbers) => $"[{string.Join(", ", numbers)}]";

    private static string[] Identity(Definition definition, int code, List<int> versions) =>
        [$"Name = \"{definition.Name}\",", $"Code = {code},", $"Versions = {ListOf(versions)},"];

    private void EmitTable<T>(string table, string entryType, Action<T> emitEntry)
        where T : Definition
    {
        List<T> entries = [.. schema.All<T>()];
        Schema.RefuseRepeats(entries.Select(entry => (Names.Pascal(entry.Name), entry.Place)), "the C# name");
        code.Line();
        code.Block($"public static partial class {table}", () =>
        {
            foreach (T entry in entries)
            {
                emitEntry(entry);
                code.Line();
            }

            code.Block(
                $"public static ValueList<{entryType}> All {{ get; }} = new(",
                entries.Select(entry => $"{Names.Pascal(entry.Name)},"),
                "[",
                "]);");
        });
    }

    private void EmitOperation(OperationDefinition operation)
    {
        string timer = operation.Timer switch
        {
            "s" => "Short",
            "m" => "Medium",
            "ml" => "MediumLong",
            _ => "Long",
        };
        string type = $"Operation<{TypeOf(operation.Argument)}, {TypeOf(operation.Result)}>";
        code.Line($"public static {type} {Names.Pascal(operation.Name)} {{ get; }} = new(");
        code.Line($"    {Describe(operation.Argument)},");
        code.Block(
            $"    {Describe(operation.Result)})",
            [
                .. Identity(operation, operation.Code, operation.Versions),
                $"Timer = TimerClass.{timer},",
                $"ReturnsResult = {(operation.ReturnsResult ? "true" : "false")},",
                $"Errors = {ListOf("MapErrors", operation.Errors)},",
            ],
            close: "};");
    }

    private void EmitError(ErrorDefinition error)
    {
        string name = Names.Pascal(error.Name);
        code.Block(
            error.Parameter is not null && mapper.Map(error.Parameter) is var parameter
                ? $"public static MapError<{parameter.Name}> {name} {{ get; }} = new(() => {parameter.Expression})"
                : $"public static MapError {name} {{ get; }} = new()",
            Identity(error, error.Code, error.Versions),
            close: "};");
    }

    private void EmitContext(ContextDefinition context)
    {
        code.Line($"public static ApplicationContext {Names.Pascal(context.Name)} {{ get; }} = new(");
        code.Line($"    \"{context.Name}\", arc: {context.Arc}, versions: {ListOf(context.Versions)},");
        code.Line($"    initiator: {ListOf("Operations", context.Initiator)},");
        code.Line($"    responder: {ListOf("Operations", context.Responder)});");
    }

    private string TypeOf(ParameterSyntax? parameter) => parameter is null
        ? "Nothing"
        : mapper.Map(parameter.Type).Name + (parameter.IsOptional && !HasEmptyValue(parameter.Type) ? "?" : "");

    private bool HasEmptyValue(TypeSyntax type) => schema.Resolve(type) switch
    {
        TaggedSyntax tagged => HasEmptyValue(tagged.Inner),
        RecordSyntax { IsChoice: false } sequence => sequence.Fields.All(field => field.IsOptional),
        _ => false,
    };

    private string Describe(ParameterSyntax? parameter) => parameter is null
        ? "new(null)"
        : $"new(() => {mapper.Map(parameter.Type).Expression}{(parameter.IsOptional ? ", isOptional: true" : "")})";
}
