namespace SuperChargerMap.Asn1Gen.Notation;

/// <summary>All modules, in one name space.</summary>
internal sealed class Schema
{
    private readonly Dictionary<string, Definition> byName;

    public Schema(List<Module> modules)
    {
        Modules = modules;
        RefuseRepeats(modules.Select(module => (module.Name, module.Place)), "the module");

        // Nothing refers to a context, so it may share its name with an operation, as reset does.
        List<Definition> named = [.. All<Definition>().Where(definition => definition is not ContextDefinition)];
        RefuseRepeats(named.Select(definition => (definition.Name, definition.Place)), "the name");
        byName = named.ToDictionary(definition => definition.Name);
    }

    public List<Module> Modules { get; }

    /// <summary>The types that a definition spells out, outer ones first. References are not followed.</summary>
    public static IEnumerable<TypeSyntax> TypesIn(Definition definition)
    {
        TypeSyntax?[] roots = definition switch
        {
            TypeDefinition type => [type.Type],
            OperationDefinition operation => [operation.Argument?.Type, operation.Result?.Type],
            ErrorDefinition error => [error.Parameter],
            _ => [],
        };
        return roots.OfType<TypeSyntax>().SelectMany(WithParts);
    }

    public static void RefuseRepeats(IEnumerable<(string Key, Place Place)> items, string what)
    {
        Dictionary<string, Place> seen = [];
        foreach ((string key, Place place) in items)
        {
            if (!seen.TryAdd(key, place))
            {
                throw new NotationException(place, $"{what} {key} is already used at {seen[key]}");
            }
        }
    }

    public IEnumerable<T> All<T>() => Modules.SelectMany(module => module.Definitions).OfType<T>();

    public T Find<T>(string name, Place usedAt, string kind)
        where T : Definition =>
        byName.GetValueOrDefault(name) as T
        ?? throw new NotationException(usedAt, $"no module defines the {kind} {name}");

    public TypeDefinition Find(ReferenceSyntax reference) =>
        Find<TypeDefinition>(reference.Name, reference.Place, "type");

    /// <summary>Follows references and drops constraints.</summary>
    public TypeSyntax Resolve(TypeSyntax type) => type switch
    {
        ReferenceSyntax reference => Resolve(Find(reference).Type),
        ConstrainedSyntax constrained => Resolve(constrained.Inner),
        _ => type,
    };

    public (long Min, long Max) Limits(ConstrainedSyntax constraint)
    {
        (long min, long max) = (Evaluate(constraint.Min, constraint.Place), Evaluate(constraint.Max, constraint.Place));
        return min <= max ? (min, max) : throw new NotationException(constraint.Place, $"{min}..{max} is empty");
    }

    private static IEnumerable<TypeSyntax> WithParts(TypeSyntax type)
    {
        IEnumerable<TypeSyntax> parts = type switch
        {
            TaggedSyntax tagged => [tagged.Inner],
            ConstrainedSyntax constrained => [constrained.Inner],
            ListSyntax list => [list.Item],
            RecordSyntax record => record.Fields.Select(field => field.Type),
            _ => [],
        };
        return parts.SelectMany(WithParts).Prepend(type);
    }

    private long Evaluate(string text, Place place)
    {
        if (text is "MIN" or "MAX")
        {
            return text == "MIN" ? int.MinValue : int.MaxValue;
        }

        if (long.TryParse(text, out long number))
        {
            return number;
        }

        var value = Find<ValueDefinition>(text, place, "value");
        return long.TryParse(value.Value, out number)
            ? number
            : throw new NotationException(value.Place, $"{value.Name} must be a number, not {value.Value}");
    }
}
