namespace SuperChargerMap.Mobility.Storage;

/// <summary>The store could not be read or written. A change that ends with it must not be acknowledged.</summary>
public sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The database's answer to a commit was lost. Otherwise the change was not made.</summary>
    public bool IsInDoubt { get; init; }
}
