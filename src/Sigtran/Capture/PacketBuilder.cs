using System.Net;
using System.Net.Sockets;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>
/// Puts made-up IP and transport headers round a payload. Each packet is valid until the next is built.
/// </summary>
internal sealed class PacketBuilder
{
    /// <summary>The most that one packet carries, which keeps it within IP's 16-bit length.</summary>
    public const int MaxPayload = 65_000;

    private const byte HopLimit = 64;
    private const ushort DoNotFragment = 0x4000;

    private readonly byte[] buffer = new byte[ushort.MaxValue];

    public ReadOnlySpan<byte> SctpData(
        IPEndPoint from, IPEndPoint to, DataChunkHeader chunk, ReadOnlySpan<byte> payload)
    {
        var length = Wire.SctpHeaderSize + Wire.DataChunkHeaderSize + Wire.Padded(payload.Length);
        var start = WriteIpHeader(from.Address, to.Address, Wire.Sctp, length, out var addresses);
        var packet = buffer.AsSpan(start, length);
        WritePorts(packet, from, to);

        // The tag comes from the end points alone, so the captures of both ends agree on it. It is never zero.
        WriteUInt32BigEndian(packet[4..], (Checksums.Crc32C(addresses) ^ Checksums.Crc32C(packet[..4])) | 1);

        var data = packet[Wire.SctpHeaderSize..];
        data[0] = Wire.DataChunk;
        data[1] = chunk.Flags;
        WriteUInt16BigEndian(data[2..], (ushort)(Wire.DataChunkHeaderSize + payload.Length));
        WriteUInt32BigEndian(data[4..], chunk.Tsn);
        WriteUInt16BigEndian(data[8..], chunk.Stream);
        WriteUInt16BigEndian(data[10..], chunk.StreamSequence);
        WriteUInt32BigEndian(data[12..], Wire.M3uaPayloadProtocol);
        payload.CopyTo(data[Wire.DataChunkHeaderSize..]);
        WriteUInt32LittleEndian(packet[8..], Checksums.Crc32C(packet));
        return buffer.AsSpan(0, start + length);
    }

    public ReadOnlySpan<byte> Udp(IPEndPoint from, IPEndPoint to, ReadOnlySpan<byte> payload)
    {
        var length = Wire.UdpHeaderSize + payload.Length;
        var start = WriteIpHeader(from.Address, to.Address, Wire.Udp, length, out var addresses);
        var packet = buffer.AsSpan(start, length);
        WritePorts(packet, from, to);
        WriteUInt16BigEndian(packet[4..], (ushort)length);
        payload.CopyTo(packet[Wire.UdpHeaderSize..]);
        var checksum = Checksums.Internet(packet, Checksums.SumOfWords(addresses) + Wire.Udp + length);
        WriteUInt16BigEndian(packet[6..], checksum == 0 ? ushort.MaxValue : checksum);
        return buffer.AsSpan(0, start + length);
    }

    private static void WritePorts(Span<byte> packet, IPEndPoint from, IPEndPoint to)
    {
        WriteUInt16BigEndian(packet, (ushort)from.Port);
        WriteUInt16BigEndian(packet[2..], (ushort)to.Port);
    }

    /// <summary>Clears the packet, writes the header and returns its size.</summary>
    private int WriteIpHeader(IPAddress from, IPAddress to, byte protocol, int length, out Span<byte> addresses)
    {
        var header = buffer.AsSpan();
        header[..(Wire.Ipv6HeaderSize + length)].Clear();
        if (from.AddressFamily == AddressFamily.InterNetwork && to.AddressFamily == AddressFamily.InterNetwork)
        {
            header[0] = 0x45;
            WriteUInt16BigEndian(header[2..], (ushort)(Wire.Ipv4HeaderSize + length));
            WriteUInt16BigEndian(header[6..], DoNotFragment);
            header[8] = HopLimit;
            header[9] = protocol;
            addresses = header[12..Wire.Ipv4HeaderSize];
            from.TryWriteBytes(addresses, out _);
            to.TryWriteBytes(addresses[4..], out _);
            WriteUInt16BigEndian(header[10..], Checksums.Internet(header[..Wire.Ipv4HeaderSize]));
            return Wire.Ipv4HeaderSize;
        }

        header[0] = 0x60;
        WriteUInt16BigEndian(header[4..], (ushort)length);
        header[6] = protocol;
        header[7] = HopLimit;
        addresses = header[8..Wire.Ipv6HeaderSize];
        from.MapToIPv6().TryWriteBytes(addresses, out _);
        to.MapToIPv6().TryWriteBytes(addresses[16..], out _);
        return Wire.Ipv6HeaderSize;
    }
}

internal readonly record struct DataChunkHeader(byte Flags, uint Tsn, ushort Stream, ushort StreamSequence);
