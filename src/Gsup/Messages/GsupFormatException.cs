namespace SuperChargerMap.Gsup;

/// <summary>Bytes that are not a GSUP message.</summary>
public sealed class GsupFormatException(string message, GsupCause cause) : FormatException(message)
{
    /// <summary>The cause to give the sender.</summary>
    public GsupCause Cause { get; } = cause;

    /// <summary>What was read before the fault, from which an error can be made.</summary>
    public GsupMessage? Beginning { get; internal set; }
}
