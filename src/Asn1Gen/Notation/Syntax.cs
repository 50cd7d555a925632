namespace SuperChargerMap.Asn1Gen.Notation;

internal sealed record Module(string Name, Place Place, List<Definition> Definitions);

internal abstract record Definition(string Name, Place Place);

internal sealed record TypeDefinition(string Name, Place Place, TypeSyntax Type) : Definition(Name, Place);

internal sealed record ValueDefinition(string Name, Place Place, string Value) : Definition(Name, Place);

internal sealed record OperationDefinition(string Name, Place Place) : Definition(Name, Place)
{
    public required ParameterSyntax? Argument { get; init; }

    public required ParameterSyntax? Result { get; init; }

    public required bool ReturnsResult { get; init; }

    public required List<string> Errors { get; init; }

    public required string Timer { get; init; }

    public required List<int> Versions { get; init; }

    public required int Code { get; init; }
}

internal sealed record ErrorDefinition(string Name, Place Place, TypeSyntax? Parameter, List<int> Versions, int Code)
    : Definition(Name, Place);

internal sealed record ContextDefinition(
    string Name, Place Place, int Arc, List<int> Versions, List<string> Initiator, List<string> Responder)
    : Definition(Name, Place);

internal sealed record ParameterSyntax(TypeSyntax Type, bool IsOptional);

internal abstract record TypeSyntax(Place Place);

internal sealed record ReferenceSyntax(Place Place, string Name) : TypeSyntax(Place);

/// <summary>A type without parts, under its keyword.</summary>
internal sealed record BuiltInSyntax(Place Place, string Keyword, int? UniversalTag) : TypeSyntax(Place);

/// <summary>A tag on a type. <c>Class</c> is empty for a context-specific one.</summary>
internal sealed record TaggedSyntax(Place Place, string Class, int Number, bool IsExplicit, TypeSyntax Inner)
    : TypeSyntax(Place);

/// <summary>A size or a range. The limits are numbers, names of values, MIN or MAX.</summary>
internal sealed record ConstrainedSyntax(Place Place, string Min, string Max, TypeSyntax Inner) : TypeSyntax(Place);

internal sealed record ListSyntax(Place Place, TypeSyntax Item) : TypeSyntax(Place);

/// <summary>A type that becomes a C# declaration. One that is written in place is named after that place.</summary>
internal abstract record DeclaredSyntax(Place Place, string Name) : TypeSyntax(Place);

internal sealed record RecordSyntax(
    Place Place, string Name, bool IsChoice, bool IsExtensible, List<FieldSyntax> Fields)
    : DeclaredSyntax(Place, Name);

/// <summary>ENUMERATED, or INTEGER with named numbers.</summary>
internal sealed record EnumSyntax(Place Place, string Name, bool IsInteger, List<NamedNumber> Members)
    : DeclaredSyntax(Place, Name);

internal sealed record NamedBitsSyntax(Place Place, string Name, List<NamedNumber> Bits) : DeclaredSyntax(Place, Name);

internal sealed record FieldSyntax(Place Place, string Name, TypeSyntax Type, bool IsOptional);

internal sealed record NamedNumber(Place Place, string Name, int Number);
