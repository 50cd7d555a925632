using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.Sctp.Tcp;

/// <summary>Finds the messages in a byte stream by the length in M3UA's common header (RFC 4666 section 3.1).</summary>
internal static class M3uaFraming
{
    public const int HeaderSize = 8;

    public static uint LengthOf(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadUInt32BigEndian(header[4..]);

    public static bool IsPossible(uint length) => length is >= HeaderSize and <= Transport.MaxMessageSize;
}
