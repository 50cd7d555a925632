using System.Buffers.Binary;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>The format identifiers of SCCP management (Q.713 table 23).</summary>
public enum ScmgType : byte
{
    SubsystemAllowed = 1,
    SubsystemProhibited = 2,
    SubsystemStatusTest = 3,
    OutOfServiceRequest = 4,
    OutOfServiceGrant = 5,
    SubsystemCongested = 6,
}

/// <summary>An SCCP management message (Q.713 5.3): the data of a message to subsystem 1.</summary>
public sealed record ScmgMessage(ScmgType Type, Subsystem AffectedSubsystem, PointCode AffectedPointCode)
{
    public byte Multiplicity { get; init; }

    /// <summary>Only in <see cref="ScmgType.SubsystemCongested"/>.</summary>
    public byte CongestionLevel { get; init; }

    /// <exception cref="SccpFormatException">The data is not a management message.</exception>
    public static ScmgMessage Decode(ReadOnlySpan<byte> data)
    {
        if (data.IsEmpty || !Enum.IsDefined((ScmgType)data[0]))
        {
            throw new SccpFormatException("the SCCP management message has no known format identifier");
        }

        var type = (ScmgType)data[0];
        if (data.Length < LengthOf(type))
        {
            throw new SccpFormatException($"{type} has {data.Length} octets instead of {LengthOf(type)}");
        }

        var pointCode = new PointCode(BinaryPrimitives.ReadUInt16LittleEndian(data[2..]) & PointCode.MaxValue);
        return new ScmgMessage(type, (Subsystem)data[1], pointCode)
        {
            Multiplicity = data[4],
            CongestionLevel = type == ScmgType.SubsystemCongested ? data[5] : default,
        };
    }

    public byte[] Encode()
    {
        byte[] data = [(byte)Type, (byte)AffectedSubsystem, 0, 0, Multiplicity, CongestionLevel];
        BinaryPrimitives.WriteUInt16LittleEndian(data.AsSpan(2), (ushort)AffectedPointCode.Value);
        return data[..LengthOf(Type)];
    }

    private static int LengthOf(ScmgType type) => type == ScmgType.SubsystemCongested ? 6 : 5;
}
