namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Octets that are not a connectionless SCCP message, or a message that its format cannot hold.</summary>
public sealed class SccpFormatException(string message) : FormatException(message);
