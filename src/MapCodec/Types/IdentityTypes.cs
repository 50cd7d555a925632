using System.Buffers.Binary;
using System.Formats.Asn1;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>A TBCD-STRING other than an IMSI, such as an IMEI: octets that JSON shows as digits.</summary>
internal sealed class TbcdType : OctetsType
{
    private protected override void WriteJsonValue(Utf8JsonWriter json, Octets value) =>
        json.WriteStringValue(Tbcd.Decode(value.Span));
}

internal sealed class ImsiType() : AsnType<Imsi>("IMSI", Asn1Tag.PrimitiveOctetString)
{
    internal override Imsi Read(in BerElement element) =>
        Imsi.FromTbcd(element.StringContents().Span) ?? throw BerException.Misfit("an IMSI must be 1 to 16 digits");

    internal override void Write(AsnWriter writer, Imsi value, Asn1Tag tag)
    {
        Span<byte> octets = stackalloc byte[PackedDigits.MaxOctets];
        int length = value.WriteTbcd(octets);
        writer.WriteOctetString(length > 0 ? octets[..length] : throw new BerException("the IMSI is not set"), tag);
    }

    private protected override long? Measure(Imsi value) => (value.Length + 1) / 2;
}

internal sealed class TmsiType() : AsnType<Tmsi>("TMSI", Asn1Tag.PrimitiveOctetString)
{
    internal override Tmsi Read(in BerElement element)
    {
        ReadOnlySpan<byte> octets = element.StringContents().Span;
        if (octets.Length is 0 or > sizeof(uint))
        {
            throw BerException.Misfit("a TMSI must have 1 to 4 octets");
        }

        uint value = 0;
        foreach (byte octet in octets)
        {
            value = (value << 8) | octet;
        }

        return new Tmsi(value);
    }

    internal override void Write(AsnWriter writer, Tmsi value, Asn1Tag tag)
    {
        Span<byte> octets = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(octets, value.Value);
        writer.WriteOctetString(octets, tag);
    }
}

internal sealed class AgeIndicatorType() : AsnType<AgeIndicator>("AgeIndicator", Asn1Tag.PrimitiveOctetString)
{
    internal override AgeIndicator Read(in BerElement element) => AgeIndicator.From(element.StringContents().Span)
        ?? throw BerException.Misfit("an age indicator must have 1 to 6 octets");

    internal override void Write(AsnWriter writer, AgeIndicator value, Asn1Tag tag)
    {
        Span<byte> octets = value.CopyTo(stackalloc byte[AgeIndicator.MaxLength]);
        writer.WriteOctetString(octets.IsEmpty ? throw new BerException("the age indicator is not set") : octets, tag);
    }
}

internal sealed class AddressType() : AsnType<AddressString>("AddressString", Asn1Tag.PrimitiveOctetString)
{
    internal override AddressString Read(in BerElement element) => new(new Octets(element.StringContents()));

    internal override void Write(AsnWriter writer, AddressString value, Asn1Tag tag) =>
        writer.WriteOctetString(value.Octets.Span, tag);

    private protected override long? Measure(AddressString value) => value.Octets.Length;
}
