using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>The N-UNITDATA primitive: user data of any length that segmentation allows, and its addresses.</summary>
public readonly record struct SccpMessage(SccpAddress Called, SccpAddress Calling, ReadOnlyMemory<byte> Data)
{
    /// <summary>Where a received message came from. An answer repeats it, to go back the same way.</summary>
    public SccpPath? Path { get; init; }

    /// <summary>Messages with the same value and called address arrive in order. Its low four bits count.</summary>
    public byte Sls { get; init; }
}

/// <summary>A link, a point code reached through it, and the association of the link, if one is known.</summary>
public readonly record struct SccpPath(IMtpLink Link, PointCode PointCode, int Association = 0)
{
    public override string ToString() => $"point code {PointCode} on link \"{Link.Name}\"";

    internal bool TrySend(PointCode origin, byte sls, byte[] packet) =>
        Link.TrySend(new MtpMessage(origin, PointCode, sls, packet) { Association = Association });
}
