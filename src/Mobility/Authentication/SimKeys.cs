using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>
/// The secrets and parameters that a card shares with its authentication centre. An HLR holds millions, so they are
/// kept in their stored form: a header, then K, OP or OPc, and the separate GSM key.
/// </summary>
public sealed record SimKeys
{
    /// <summary>The length that TS 33.102 C.3 suggests.</summary>
    public const int DefaultIndBits = 5;

    private const int MaxIndBits = 28;
    private const int KeyLength = 16;
    private const int LongKeyLength = 32;

    private const int AlgorithmAt = 0;
    private const int GsmAlgorithmAt = 1;
    private const int KLengthAt = 2;
    private const int IsOpAt = 3;
    private const int IndBitsAt = 4;
    private const int ResLengthAt = 5;
    private const int IterationsAt = 6;
    private const int AmfAt = 7;
    private const int HeaderLength = 9;
    private const byte NoAlgorithm = 0xff;

    private readonly byte[] encoded;

    /// <param name="k">K, or Ki for COMP128.</param>
    /// <param name="op">OP, or TOP for TUAK. Milenage and TUAK need this or <paramref name="opc"/>.</param>
    /// <param name="gsmAlgorithm">For a card whose SIM application has an algorithm and a key of its own.</param>
    /// <param name="resLength">The octets of RES that a TUAK or XOR card is set to give.</param>
    /// <exception cref="SimKeysException">The values do not fit the algorithm.</exception>
    public SimKeys(
        AuthenticationAlgorithm algorithm,
        Octets k,
        Octets? op = null,
        Octets? opc = null,
        ushort amf = 0,
        int indBits = DefaultIndBits,
        AuthenticationAlgorithm? gsmAlgorithm = null,
        Octets? gsmKi = null,
        int? resLength = null,
        int keccakIterations = 1)
    {
        CheckK(algorithm, k);
        CheckOperatorKey(algorithm, op, opc);
        CheckGsmKey(gsmAlgorithm, gsmKi);
        CheckResLength(algorithm, resLength ?? DefaultResLength(algorithm));
        Require(indBits is >= 0 and <= MaxIndBits, "ind_bits", "IND has 0 to 28 bits");
        Require(keccakIterations is >= 1 and <= byte.MaxValue, "keccak_iterations", "TUAK makes 1 to 255 iterations");

        Span<byte> header = stackalloc byte[HeaderLength];
        header[AlgorithmAt] = (byte)algorithm;
        header[GsmAlgorithmAt] = (byte?)gsmAlgorithm ?? NoAlgorithm;
        header[KLengthAt] = (byte)k.Length;
        header[IsOpAt] = (byte)(op is null ? 0 : 1);
        header[IndBitsAt] = (byte)indBits;
        header[ResLengthAt] = (byte)(resLength ?? DefaultResLength(algorithm));
        header[IterationsAt] = (byte)keccakIterations;
        BinaryPrimitives.WriteUInt16BigEndian(header[AmfAt..], amf);
        encoded = [.. header, .. k.Span, .. (op ?? opc).GetValueOrDefault().Span, .. gsmKi.GetValueOrDefault().Span];
    }

    private SimKeys(byte[] encoded) => this.encoded = encoded;

    public AuthenticationAlgorithm Algorithm => (AuthenticationAlgorithm)encoded[AlgorithmAt];

    public Octets K => Slice(HeaderLength, encoded[KLengthAt]);

    public Octets? Op => encoded[IsOpAt] == 1 ? OperatorKey : null;

    public Octets? Opc => encoded[IsOpAt] == 0 ? OperatorKey : null;

    public ushort Amf => BinaryPrimitives.ReadUInt16BigEndian(encoded.AsSpan(AmfAt));

    /// <summary>How many low bits of SQN are the index into the card's array (TS 33.102 C.1.2).</summary>
    public int IndBits => encoded[IndBitsAt];

    public int ResLength => encoded[ResLengthAt];

    public int KeccakIterations => encoded[IterationsAt];

    public AuthenticationAlgorithm? GsmAlgorithm =>
        encoded[GsmAlgorithmAt] == NoAlgorithm ? null : (AuthenticationAlgorithm)encoded[GsmAlgorithmAt];

    public Octets? GsmKi => GsmAlgorithm is null ? default(Octets?) : Slice(encoded.Length - KeyLength, KeyLength);

    /// <summary>Whether the card takes quintuplets. Every card takes triplets.</summary>
    public bool IsUsim => !IsComp128(Algorithm);

    public Octets Encoded => Slice(0, encoded.Length);

    private Octets? OperatorKey => OperatorKeyLength(Algorithm) is > 0 and var length
        ? Slice(HeaderLength + encoded[KLengthAt], length)
        : default(Octets?);

    /// <summary>Reads what <see cref="Encoded"/> gave.</summary>
    public static SimKeys Decode(Octets encoded)
    {
        var octets = encoded.Span;
        var whole = octets.Length > HeaderLength && octets.Length == HeaderLength + octets[KLengthAt]
            + OperatorKeyLength((AuthenticationAlgorithm)octets[AlgorithmAt])
            + (octets[GsmAlgorithmAt] == NoAlgorithm ? 0 : KeyLength);
        return whole ? new SimKeys(octets.ToArray()) : throw new FormatException("The stored keys are damaged.");
    }

    /// <summary>The octets of OP or OPc that an algorithm needs: none for COMP128 and XOR.</summary>
    public static int OperatorKeyLength(AuthenticationAlgorithm algorithm) => algorithm switch
    {
        AuthenticationAlgorithm.Milenage => KeyLength,
        AuthenticationAlgorithm.Tuak => LongKeyLength,
        _ => 0,
    };

    public static int DefaultResLength(AuthenticationAlgorithm algorithm) =>
        algorithm == AuthenticationAlgorithm.Xor ? 16 : 8;

    /// <summary>The same keys with the first bit of the AMF set, which marks a vector as one for E-UTRAN.</summary>
    public SimKeys WithSeparationBit()
    {
        var marked = encoded.ToArray();
        marked[AmfAt] |= 0x80;
        return Decode(new Octets(marked));
    }

    public bool Equals(SimKeys? other) => other is not null && encoded.AsSpan().SequenceEqual(other.encoded);

    public override int GetHashCode() => Encoded.GetHashCode();

    public override string ToString() => $"{Algorithm} keys";

    internal static bool IsComp128(AuthenticationAlgorithm algorithm) => algorithm
        is AuthenticationAlgorithm.Comp128v1 or AuthenticationAlgorithm.Comp128v2 or AuthenticationAlgorithm.Comp128v3;

    private static void CheckK(AuthenticationAlgorithm algorithm, Octets k)
    {
        Require(Enum.IsDefined(algorithm), "algorithm", "there is no such algorithm");
        var isLong = algorithm == AuthenticationAlgorithm.Tuak && k.Length > KeyLength;
        CheckLength("k", k, isLong ? LongKeyLength : KeyLength, algorithm);
    }

    private static void CheckOperatorKey(AuthenticationAlgorithm algorithm, Octets? op, Octets? opc)
    {
        Require(op is null || opc is null, "op", "both OP and OPc are given; give only one");
        var field = op is null ? "opc" : "op";
        var length = OperatorKeyLength(algorithm);
        if ((op ?? opc) is not { } key)
        {
            Require(length == 0, field, "Milenage and TUAK need OPc or OP beside K; give one, or another algorithm");
            return;
        }

        Require(length > 0, field, "COMP128 and XOR have no OP or OPc; leave it out, or give another algorithm");
        CheckLength(field, key, length, algorithm);
    }

    private static void CheckGsmKey(AuthenticationAlgorithm? algorithm, Octets? ki)
    {
        if (algorithm is not { } given)
        {
            Require(ki is null, "gsm_algorithm", "a separate GSM key needs its algorithm");
            return;
        }

        var fits = IsComp128(given) || given == AuthenticationAlgorithm.Xor;
        Require(fits, "gsm_algorithm", "a separate GSM algorithm is comp128v1, comp128v2, comp128v3 or xor");
        Require(ki is not null, "gsm_ki", "a separate GSM algorithm needs its key");
        CheckLength("gsm_ki", ki.GetValueOrDefault(), KeyLength, given);
    }

    private static void CheckResLength(AuthenticationAlgorithm algorithm, int length)
    {
        var fits = algorithm switch
        {
            AuthenticationAlgorithm.Tuak => length is 4 or 8 or 16,
            AuthenticationAlgorithm.Xor => length is >= 4 and <= 16,
            _ => length == DefaultResLength(algorithm),
        };
        Require(fits, "res_length", "RES has 4, 8 or 16 octets with TUAK, 4 to 16 with XOR, and otherwise 8");
    }

    private static void CheckLength(string field, Octets key, int length, AuthenticationAlgorithm algorithm)
    {
        if (key.Length != length)
        {
            throw new SimKeysException(
                field, $"the key has {2 * key.Length} hex digits, but {algorithm} needs {2 * length}");
        }
    }

    private static void Require(bool condition, string field, string otherwise)
    {
        if (!condition)
        {
            throw new SimKeysException(field, otherwise);
        }
    }

    private Octets Slice(int start, int length) => new(encoded.AsMemory(start, length));
}
