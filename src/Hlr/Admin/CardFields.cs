using System.Buffers;
using System.Buffers.Binary;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>The fields of a subscriber that describe its card. One that is not given keeps its stored value.</summary>
internal sealed class CardFields
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdefABCDEF");

    public AuthenticationAlgorithm? Algorithm { get; set; }

    public Octets? K { get; set; }

    public Octets? Op { get; set; }

    public Octets? Opc { get; set; }

    public Octets? Amf { get; set; }

    public long? Sqn { get; set; }

    public int? IndBits { get; set; }

    public AuthenticationAlgorithm? GsmAlgorithm { get; set; }

    public Octets? GsmKi { get; set; }

    public int? ResLength { get; set; }

    public int? KeccakIterations { get; set; }

    /// <summary>The fields that make the same keys again.</summary>
    public static CardFields Of(SimKeys keys, long sqn) => new()
    {
        Algorithm = keys.Algorithm,
        K = keys.K,
        Op = keys.Op,
        Opc = keys.Opc,
        Amf = Octets.Create([(byte)(keys.Amf >> 8), (byte)keys.Amf]),
        Sqn = sqn,
        IndBits = keys.IndBits,
        GsmAlgorithm = keys.GsmAlgorithm,
        GsmKi = keys.GsmKi,
        ResLength = keys.ResLength,
        KeccakIterations = keys.KeccakIterations,
    };

    /// <summary>Why no algorithm could take this text as a key, without showing it; or null.</summary>
    public static string? FaultOfKey(ReadOnlySpan<char> text) => text.IndexOfAnyExcept(HexDigits) switch
    {
        >= 0 and var at => $"has a character that is not a hex digit, at position {at + 1}",
        _ when text.Length is not (32 or 64) => $"has {text.Length} hex digits, but needs 32 (TUAK also takes 64)",
        _ => null,
    };

    /// <exception cref="SimKeysException">The result would not be whole.</exception>
    public SimKeys? ApplyTo(SimKeys? stored, bool dropGsmKey)
    {
        if ((K ?? stored?.K) is not { } k)
        {
            var describesKeys = (Op ?? Opc ?? GsmKi ?? Amf) is not null || (Algorithm ?? GsmAlgorithm) is not null;
            return describesKeys ? throw new SimKeysException("k", "the other card fields need K; give it") : null;
        }

        var givesOperatorKey = (Op ?? Opc) is not null;
        var algorithm = Algorithm ?? AlgorithmAfter(stored, givesOperatorKey);

        // What belongs to one algorithm is not carried over to another.
        var same = stored?.Algorithm == algorithm ? stored : null;
        var gsm = dropGsmKey ? null : stored;
        return new SimKeys(
            algorithm,
            k,
            givesOperatorKey ? Op : same?.Op,
            givesOperatorKey ? Opc : same?.Opc,
            Amf is { } amf ? BinaryPrimitives.ReadUInt16BigEndian(amf.Span) : stored?.Amf ?? 0,
            IndBits ?? stored?.IndBits ?? SimKeys.DefaultIndBits,
            GsmAlgorithm ?? gsm?.GsmAlgorithm,
            GsmKi ?? gsm?.GsmKi,
            ResLength ?? same?.ResLength,
            KeccakIterations ?? same?.KeccakIterations ?? 1);
    }

    private static AuthenticationAlgorithm AlgorithmAfter(SimKeys? stored, bool givesOperatorKey) =>
        stored is null || (givesOperatorKey && SimKeys.OperatorKeyLength(stored.Algorithm) == 0)
            ? AuthenticationAlgorithm.Milenage
            : stored.Algorithm;
}
