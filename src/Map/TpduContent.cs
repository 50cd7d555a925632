using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

public enum TpduKind
{
    Deliver,
    Submit,
    StatusReport,
    Command,
}

/// <summary>The type, the address and the text of an SMS TPDU (TS 23.040 9.2), as far as its octets go.</summary>
/// <param name="Party">The sender of an SMS-DELIVER, or else the recipient.</param>
public sealed record TpduContent(TpduKind Kind, string? Party, string? Text)
{
    private const int HasHeader = 0x40;
    private const int TimeStampLength = 7;
    private const int Alphanumeric = 5;

    /// <param name="toMobile">Tells a status report from a command, which share a type indicator.</param>
    public static TpduContent? Read(ReadOnlySpan<byte> tpdu, bool toMobile)
    {
        if (tpdu.IsEmpty || (tpdu[0] & 3) == 3)
        {
            return null;
        }

        var (kind, addressAt) = (tpdu[0] & 3) switch
        {
            0 => (TpduKind.Deliver, 1),
            1 => (TpduKind.Submit, 2),
            _ => toMobile ? (TpduKind.StatusReport, 2) : (TpduKind.Command, 5),
        };
        var address = After(tpdu, addressAt);
        var rest = address.IsEmpty ? [] : After(address, AddressLength(address));
        return new TpduContent(kind, Address(address), kind switch
        {
            TpduKind.Deliver => TextOf(tpdu[0], rest, TimeStampLength),
            TpduKind.Submit => TextOf(tpdu[0], rest, ValidityLength(tpdu[0])),
            _ => null,
        });
    }

    /// <summary>The digits or the name in an address field (clause 9.1.2.5).</summary>
    public static string? Address(ReadOnlySpan<byte> field)
    {
        if (field.Length < 2 || field.Length < AddressLength(field))
        {
            return null;
        }

        var value = field[2..AddressLength(field)];
        if (((field[1] >> 4) & 7) == Alphanumeric)
        {
            return MessageText.Unpack(value, 0, field[0] * 4 / 7);
        }

        var digits = Tbcd.Decode(value);
        return digits[..Math.Min(digits.Length, field[0])];
    }

    // The first octet counts the half octets after the type of address.
    private static int AddressLength(ReadOnlySpan<byte> field) => 2 + ((field[0] + 1) / 2);

    // TP-VPF (clause 9.2.3.3): none, relative, or else enhanced or absolute.
    private static int ValidityLength(byte flags) => ((flags >> 3) & 3) switch
    {
        0 => 0,
        2 => 1,
        _ => TimeStampLength,
    };

    /// <param name="rest">Protocol identifier, coding scheme, a time, then the user data after its length.</param>
    private static string? TextOf(byte flags, ReadOnlySpan<byte> rest, int timeLength)
    {
        if (After(rest, 2 + timeLength) is not [var length, .. var userData])
        {
            return null;
        }

        var headerLength = (flags & HasHeader) != 0 && !userData.IsEmpty ? 1 + userData[0] : 0;
        return MessageText.OfShortMessage(rest[1], userData, length, headerLength);
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> octets, int count) =>
        octets[Math.Min(count, octets.Length)..];
}
