using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>Encodes and decodes the generated records with the Basic Encoding Rules (X.690).</summary>
public static class Ber
{
    /// <summary>The encoding, with definite and minimal lengths.</summary>
    /// <exception cref="BerException">A CHOICE has not exactly one alternative, or a value is unset.</exception>
    public static byte[] Encode<T>(T value)
        where T : IAsnRecord<T> => T.Syntax.Encode(value);

    /// <summary>The value. Its octet strings are slices of the input, which must stay unchanged.</summary>
    /// <exception cref="BerException">The input is not exactly one value of the type.</exception>
    public static T Decode<T>(ReadOnlyMemory<byte> encoded)
        where T : IAsnRecord<T> => T.Syntax.Decode(encoded);

    /// <summary>Writes the value as a JSON object with the standard's field names.</summary>
    public static void WriteJson(Utf8JsonWriter json, AsnRecord value) => value.RecordType.WriteJson(json, value);

    /// <summary>The sizes and ranges that the value breaks, which encoding and decoding both let pass.</summary>
    public static IEnumerable<string> Breaches(AsnRecord value) => value.RecordType.Breaches(value);
}
