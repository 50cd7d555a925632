namespace SuperChargerMap.Node;

/// <summary>Marks options that are read from a file meant for something else too, whose keys are no mistake.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class AcceptsOtherKeysAttribute : Attribute;
