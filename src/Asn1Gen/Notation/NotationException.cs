namespace SuperChargerMap.Asn1Gen.Notation;

internal readonly record struct Place(string File, int Line)
{
    public override string ToString() => $"{File}({Line})";
}

/// <summary>A fault in a module, worded as MSBuild and editors expect a compiler's error.</summary>
internal sealed class NotationException(Place place, string cause) : Exception($"{place}: error ASN1: {cause}");
