namespace SuperChargerMap.MapCodec;

/// <summary>A MAP application context (TS 29.002 17.3), named 0.4.0.0.1.0.arc.version.</summary>
public sealed class ApplicationContext
{
    private readonly ValueList<Operation>[] initiator;
    private readonly ValueList<Operation>[] responder;

    internal ApplicationContext(
        string name, int arc, ValueList<int> versions, Operation[] initiator, Operation[] responder)
    {
        Name = name;
        Arc = arc;
        Versions = versions;
        MinVersion = versions.Min();
        MaxVersion = versions.Max();
        this.initiator = ByVersion(initiator);
        this.responder = ByVersion(responder);
    }

    public string Name { get; }

    public int Arc { get; }

    public ValueList<int> Versions { get; }

    public int MinVersion { get; }

    public int MaxVersion { get; }

    /// <summary>What the side that opens the dialogue may invoke. Empty for a version that does not exist.</summary>
    public ValueList<Operation> InitiatorOperations(int version) => At(initiator, version);

    /// <summary>What the side that accepts the dialogue may invoke. Empty for a version that does not exist.</summary>
    public ValueList<Operation> ResponderOperations(int version) => At(responder, version);

    public override string ToString() => Name;

    private static ValueList<Operation> At(ValueList<Operation>[] table, int version) =>
        version >= 0 && version < table.Length ? table[version] : [];

    private ValueList<Operation>[] ByVersion(Operation[] operations) =>
    [
        .. Enumerable.Range(0, MaxVersion + 1).Select(version =>
            operations.Where(operation => Versions.Contains(version) && operation.IsIn(version)).ToValueList()),
    ];
}
