using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup.Ipa;

/// <summary>The messages with which the two ends of an IPA link name and watch each other.</summary>
internal static class IpaControl
{
    public const byte Protocol = 0xFE;

    public const byte Ping = 0x00;
    public const byte Pong = 0x01;
    public const byte IdentityRequest = 0x04;
    public const byte IdentityResponse = 0x05;
    public const byte IdentityAck = 0x06;

    public const int MaxNameLength = 64;

    private const byte SerialNumber = 0x00;
    private const byte UnitName = 0x01;
    private const byte UnitId = 0x08;

    /// <summary>The body of an identity request: each tag after its length.</summary>
    public static ReadOnlySpan<byte> WantedIdentities => [1, UnitId, 1, UnitName, 1, SerialNumber];

    /// <summary>The body of an identity response. osmo-hlr wants a unit id, though it does not use it.</summary>
    public static byte[] Identity(string name) =>
        [.. Item(UnitId, "0/0/0"), .. Item(UnitName, name), .. Item(SerialNumber, name)];

    /// <summary>
    /// The name in an identity response, or null if it has none that is printable. Osmocom's programs put their
    /// ipa-name in the serial number.
    /// </summary>
    public static string? NameIn(ReadOnlySpan<byte> body)
    {
        string? unitName = null;
        while (BinaryPrimitives.TryReadUInt16BigEndian(body, out var size) && size > 0 && size <= body.Length - 2)
        {
            var text = new IpaName(Octets.Create(body.Slice(3, size - 1))).ToString();
            if (IsName(text) && body[2] == SerialNumber)
            {
                return text;
            }

            unitName = IsName(text) && body[2] == UnitName ? text : unitName;
            body = body[(2 + size)..];
        }

        return unitName;
    }

    public static bool IsName(string text) =>
        text.Length is > 0 and <= MaxNameLength && !text.AsSpan().ContainsAnyExceptInRange(' ', '~');

    private static byte[] Item(byte tag, string text)
    {
        var value = IpaName.Of(text).Octets;
        return [0, (byte)(1 + value.Length), tag, .. value.Span];
    }
}
