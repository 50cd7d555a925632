using System.Buffers.Binary;
using System.Numerics;

namespace SuperChargerMap.Sigtran.Capture;

internal static class Checksums
{
    /// <summary>SCTP's checksum (RFC 9260 appendix A).</summary>
    public static uint Crc32C(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var octet in bytes)
        {
            crc = BitOperations.Crc32C(crc, octet);
        }

        return ~crc;
    }

    /// <summary>The checksum of IPv4 and UDP (RFC 1071), continued from the sum of a pseudo-header.</summary>
    public static ushort Internet(ReadOnlySpan<byte> bytes, long sum = 0)
    {
        sum += SumOfWords(bytes);
        while (sum > ushort.MaxValue)
        {
            sum = (sum >> 16) + (sum & ushort.MaxValue);
        }

        return (ushort)~sum;
    }

    public static long SumOfWords(ReadOnlySpan<byte> bytes)
    {
        long sum = 0;
        for (var index = 0; index < bytes.Length; index++)
        {
            sum += index % 2 == 0 ? bytes[index] << 8 : bytes[index];
        }

        return sum;
    }
}
