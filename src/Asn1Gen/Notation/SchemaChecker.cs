namespace SuperChargerMap.Asn1Gen.Notation;

/// <summary>Refuses modules that parse, but from which a decoder could not be made.</summary>
internal sealed class SchemaChecker(Schema schema)
{
    private const string AnyTag = "any";

    private readonly HashSet<string> finite = [];

    public void Check()
    {
        foreach (Definition definition in schema.All<Definition>().Where(each => each is not ContextDefinition))
        {
            CheckReferences(definition, []);
        }

        List<TypeSyntax> types = [.. schema.All<Definition>().SelectMany(Schema.TypesIn)];
        types.OfType<RecordSyntax>().ToList().ForEach(CheckTags);
        types.OfType<ConstrainedSyntax>().ToList().ForEach(constraint => schema.Limits(constraint));

        foreach (OperationDefinition operation in schema.All<OperationDefinition>())
        {
            operation.Errors.ForEach(error => schema.Find<ErrorDefinition>(error, operation.Place, "error"));
        }

        Schema.RefuseRepeats(schema.All<ContextDefinition>().Select(each => ($"{each.Arc}", each.Place)), "the arc");
        foreach (ContextDefinition context in schema.All<ContextDefinition>())
        {
            CheckCodes(context, context.Initiator);
            CheckCodes(context, context.Responder);
        }
    }

    /// <summary>Without recursive types, the modules bound the depth to which input can drive the decoder.</summary>
    private void CheckReferences(Definition definition, List<string> path)
    {
        if (path.Contains(definition.Name))
        {
            string cycle = string.Join(" -> ", path.SkipWhile(name => name != definition.Name).Append(definition.Name));
            throw new NotationException(definition.Place, $"a type may not contain itself: {cycle}");
        }

        if (!finite.Contains(definition.Name))
        {
            foreach (ReferenceSyntax reference in Schema.TypesIn(definition).OfType<ReferenceSyntax>())
            {
                CheckReferences(schema.Find(reference), [.. path, definition.Name]);
            }

            finite.Add(definition.Name);
        }
    }

    /// <summary>The tag must tell an optional field from each field that could stand in its place (X.680 25).</summary>
    private void CheckTags(RecordSyntax record)
    {
        List<(string Tag, string Field)> rivals = [];
        foreach (FieldSyntax field in record.Fields)
        {
            List<string> tags = [.. TagsOf(field.Type)];
            foreach ((string tag, string rival) in rivals)
            {
                if (tag == AnyTag || tags.Contains(tag) || tags.Contains(AnyTag))
                {
                    throw new NotationException(
                        field.Place,
                        $"{rival} and {field.Name} of {record.Name} cannot be told apart: tag one of them");
                }
            }

            rivals = field.IsOptional ? [.. rivals, .. tags.Select(tag => (tag, field.Name))] : [];
        }
    }

    private IEnumerable<string> TagsOf(TypeSyntax type) => schema.Resolve(type) switch
    {
        TaggedSyntax tagged => [$"{tagged.Class} {tagged.Number}"],
        RecordSyntax { IsChoice: true } choice => choice.Fields.SelectMany(field => TagsOf(field.Type)),
        RecordSyntax or ListSyntax => ["UNIVERSAL 16"],
        EnumSyntax numbers => [numbers.IsInteger ? "UNIVERSAL 2" : "UNIVERSAL 10"],
        NamedBitsSyntax => ["UNIVERSAL 3"],
        BuiltInSyntax { UniversalTag: int number } => [$"UNIVERSAL {number}"],
        _ => [AnyTag],
    };

    private void CheckCodes(ContextDefinition context, List<string> names) => Schema.RefuseRepeats(
        from name in names
        let operation = schema.Find<OperationDefinition>(name, context.Place, "operation")
        from version in operation.Versions.Intersect(context.Versions)
        select ($"{operation.Code} in version {version} of {context.Name}", operation.Place),
        "the code");
}
