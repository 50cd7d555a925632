namespace SuperChargerMap.Mobility.Storage;

/// <summary>The store could not be read or written. A change that ends with it was not made.</summary>
public sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
