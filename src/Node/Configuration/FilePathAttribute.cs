namespace SuperChargerMap.Node;

/// <summary>Marks an option that names a file or folder: it is made absolute, from the file's own folder.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class FilePathAttribute : Attribute
{
    /// <summary>A <see cref="ConnectionString"/> may stand in its place, and is left as it is.</summary>
    public bool OrConnectionString { get; init; }
}
