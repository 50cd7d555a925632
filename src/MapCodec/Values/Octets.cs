using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SuperChargerMap.MapCodec;

/// <summary>An immutable run of bytes that is compared by content and shown in hex.</summary>
/// <param name="memory">The bytes. They are not copied, so the caller must leave them unchanged.</param>
[CollectionBuilder(typeof(Octets), nameof(Create))]
public readonly struct Octets(ReadOnlyMemory<byte> memory) : IEquatable<Octets>, IParsable<Octets>
{
    public ReadOnlyMemory<byte> Memory { get; } = memory;

    public ReadOnlySpan<byte> Span => Memory.Span;

    public int Length => Memory.Length;

    public bool IsEmpty => Memory.IsEmpty;

    public byte this[int index] => Span[index];

    public static bool operator ==(Octets left, Octets right) => left.Equals(right);

    public static bool operator !=(Octets left, Octets right) => !left.Equals(right);

    /// <summary>Copies the bytes.</summary>
    public static Octets Create(ReadOnlySpan<byte> bytes) => new(bytes.ToArray());

    /// <summary>Reads pairs of hex digits, ignoring spaces.</summary>
    public static Octets FromHex(string hex) => Parse(hex);

    // The text is left out of the message because it may be a key.
    public static Octets Parse(string s, IFormatProvider? provider) => TryParse(s, out Octets result)
        ? result
        : throw new FormatException("Octets are written as pairs of hex digits, such as 0a1b2c.");

    public static Octets Parse(string s) => Parse(s, null);

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Octets result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out Octets result)
    {
        string? hex = s?.Replace(" ", "", StringComparison.Ordinal);
        bool valid = hex is not null && hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit);
        result = valid ? new Octets(Convert.FromHexString(hex!)) : default;
        return valid;
    }

    public byte[] ToArray() => Memory.ToArray();

    public ReadOnlySpan<byte>.Enumerator GetEnumerator() => Span.GetEnumerator();

    public bool Equals(Octets other) => Span.SequenceEqual(other.Span);

    public override bool Equals(object? obj) => obj is Octets other && Equals(other);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(Span);
        return hash.ToHashCode();
    }

    public override string ToString() => Convert.ToHexStringLower(Span);
}
