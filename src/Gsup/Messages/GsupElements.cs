using System.Text;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>An information element that is kept as it came.</summary>
public readonly record struct GsupElement(byte Tag, Octets Value);

/// <summary>An authentication vector: always a triplet, and for UMTS AKA the rest of a quintuplet too.</summary>
public sealed record GsupAuthTuple
{
    /// <summary>The most that Osmocom's programs accept in one message.</summary>
    public const int MaxInMessage = 5;

    public Octets? Rand { get; init; }

    public Octets? Sres { get; init; }

    public Octets? Kc { get; init; }

    public Octets? Ik { get; init; }

    public Octets? Ck { get; init; }

    public Octets? Autn { get; init; }

    public Octets? Res { get; init; }

    public ValueList<GsupElement> Unknown { get; init; } = [];

    /// <summary>Leaves the keys out, so that a logged message gives nothing away.</summary>
    public override string ToString() => $"{(Autn is null ? "triplet" : "quintuplet")} for RAND {Rand}";
}

/// <summary>A subscribed PDP context.</summary>
public sealed record GsupPdpInfo
{
    /// <summary>The most that Osmocom's programs accept in one message.</summary>
    public const int MaxInMessage = 10;

    public byte? ContextId { get; init; }

    /// <summary>The two octets of the PDP type, then the address if it is static (TS 29.060 7.7.27).</summary>
    public Octets? Address { get; init; }

    /// <summary>In labels, as in MAP: see <see cref="ApnName"/>.</summary>
    public Octets? Apn { get; init; }

    public Octets? Qos { get; init; }

    public Octets? ChargingCharacteristics { get; init; }

    public ValueList<GsupElement> Unknown { get; init; } = [];
}

/// <summary>An MSISDN or IMEI: an octet that counts the TBCD octets after it. There is no type of number.</summary>
public readonly record struct GsupNumber(Octets Octets)
{
    // Older peers put the first octet of an address, such as 0x91, in the place of the count: all the rest is digits.
    public string Digits => Octets.IsEmpty
        ? ""
        : Tbcd.Decode(Octets.Span.Slice(1, Math.Min(Octets[0], Octets.Length - 1)));

    public static GsupNumber Of(string digits)
    {
        var tbcd = Tbcd.Encode(digits);
        return new GsupNumber([(byte)tbcd.Length, .. tbcd.Span]);
    }

    public static GsupNumber Of(Msisdn msisdn) => Of(msisdn.ToString());

    public override string ToString() => Digits;
}

/// <summary>The name of a GSUP client as a message carries it, usually with a closing NUL.</summary>
public readonly record struct IpaName(Octets Octets)
{
    public static IpaName Of(string text) => new(new Octets(Encoding.Latin1.GetBytes(text + '\0')));

    public override string ToString() => Encoding.Latin1.GetString(Octets.Span.TrimEnd((byte)0));
}
