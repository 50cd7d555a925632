using System.Buffers.Binary;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>
/// A called or calling party address in any ITU form (Q.713 3.4). It keeps its octets, so a peer gets its own address
/// back exactly as it wrote it, and two addresses are equal when their octets are.
/// </summary>
public sealed record SccpAddress
{
    private const int HasPointCode = 0x01;
    private const int HasSubsystem = 0x02;
    private const int RouteOnSubsystem = 0x40;

    private readonly byte[] octets;
    private GlobalTitle? title;

    private SccpAddress(byte[] octets) => this.octets = octets;

    /// <summary>The address as it is sent, without its length.</summary>
    public ReadOnlySpan<byte> Encoded => octets;

    /// <summary>The routing indicator: on point code and subsystem number, or else on the global title.</summary>
    public bool RoutesOnSubsystem => (octets[0] & RouteOnSubsystem) != 0;

    public PointCode? PointCode => (octets[0] & HasPointCode) == 0
        ? null
        : new PointCode(BinaryPrimitives.ReadUInt16LittleEndian(octets.AsSpan(1)) & M3ua.PointCode.MaxValue);

    public Subsystem? Subsystem => (octets[0] & HasSubsystem) == 0 ? null : (Subsystem)octets[TitleStart - 1];

    /// <summary>The form of the global title: 0 for none, 1 to 4 for those of Q.713.</summary>
    public int TitleIndicator => (octets[0] >> 2) & 0xF;

    public GlobalTitle? Title => HasTitle ? title ??= GlobalTitle.Decode(TitleIndicator, TitleOctets) : null;

    public string? Digits => Title?.Digits;

    internal bool HasTitle => GlobalTitle.HeaderLength(TitleIndicator) is not null;

    internal int DigitCount => HasTitle ? GlobalTitle.CountDigits(TitleIndicator, TitleOctets) : 0;

    internal ReadOnlySpan<byte> PackedDigits =>
        HasTitle ? TitleOctets[GlobalTitle.HeaderLength(TitleIndicator)!.Value..] : [];

    private int TitleStart => 1 + ((octets[0] & HasPointCode) == 0 ? 0 : 2) + ((octets[0] & HasSubsystem) == 0 ? 0 : 1);

    private ReadOnlySpan<byte> TitleOctets => octets.AsSpan(TitleStart);

    /// <summary>A node's number or an MSISDN, in the form that MAP uses between networks (TS 29.002 6.1.3).</summary>
    public static SccpAddress E164(string digits, Subsystem subsystem) =>
        Create(new GlobalTitle(digits, 0, NumberingPlan.E164, GlobalTitle.International), subsystem);

    /// <summary>A mobile global title, derived from an IMSI.</summary>
    public static SccpAddress E214(string digits, Subsystem subsystem) =>
        Create(new GlobalTitle(digits, 0, NumberingPlan.E214, GlobalTitle.International), subsystem);

    /// <summary>An address of any form. One without a title always routes on its subsystem number.</summary>
    public static SccpAddress Create(
        GlobalTitle? title,
        Subsystem? subsystem,
        PointCode? pointCode = null,
        bool routeOnSubsystem = false)
    {
        var octets = new byte[1 + (pointCode is null ? 0 : 2) + (subsystem is null ? 0 : 1) + (title?.Length ?? 0)];
        octets[0] = (byte)(((title?.Indicator ?? 0) << 2) | (routeOnSubsystem || title is null ? RouteOnSubsystem : 0));
        var at = 1;
        if (pointCode is { } code)
        {
            octets[0] |= HasPointCode;
            BinaryPrimitives.WriteUInt16LittleEndian(octets.AsSpan(at), (ushort)code.Value);
            at += 2;
        }

        if (subsystem is { } number)
        {
            octets[0] |= HasSubsystem;
            octets[at++] = (byte)number;
        }

        title?.Encode(octets.AsSpan(at));
        return new SccpAddress(octets) { title = title };
    }

    /// <exception cref="SccpFormatException">The octets are fewer than their address indicator promises.</exception>
    public static SccpAddress Decode(ReadOnlySpan<byte> encoded)
    {
        if (encoded.IsEmpty)
        {
            throw new SccpFormatException("an address is empty: it needs at least its address indicator");
        }

        var address = new SccpAddress(encoded.ToArray());
        var needed = address.TitleStart + (GlobalTitle.HeaderLength(address.TitleIndicator) ?? 0);
        return encoded.Length >= needed
            ? address
            : throw new SccpFormatException(
                $"an address has {encoded.Length} octets, but its indicator 0x{encoded[0]:x2} calls for {needed}");
    }

    public bool Equals(SccpAddress? other) => other is not null && Encoded.SequenceEqual(other.Encoded);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(octets);
        return hash.ToHashCode();
    }

    public override string ToString()
    {
        string?[] parts =
        [
            Title is { Plan: NumberingPlan.E214 } ? $"E.214 {Digits}" : Digits,
            PointCode is { } code ? $"PC {code}" : null,
            Subsystem is { } number ? $"SSN {(int)number}" : null,
        ];
        var text = string.Join(' ', parts.OfType<string>());
        return text.Length > 0 ? text : "(no address)";
    }
}
