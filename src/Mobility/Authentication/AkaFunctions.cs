namespace SuperChargerMap.Mobility.Authentication;

/// <summary>
/// The functions f1 to f5* of TS 33.102 6.3.2 for one card. A MAC is as long as the span that receives it, and so
/// are RES, CK and IK.
/// </summary>
internal abstract class AkaFunctions : IDisposable
{
    public const int RandLength = 16;
    public const int KeyLength = 16;
    public const int MacLength = 8;

    /// <summary>AUTN is SQN xor AK, AMF and MAC-A.</summary>
    public const int AutnLength = Sqn.Length + sizeof(ushort) + MacLength;

    /// <summary>AUTS is SQN xor AK*, and MAC-S.</summary>
    public const int AutsLength = Sqn.Length + MacLength;

    /// <summary>MAC-S is computed over this in place of the real AMF (TS 33.102 6.3.3).</summary>
    public const ushort ResynchronisationAmf = 0;

    public static AkaFunctions For(SimKeys keys) => keys.Algorithm switch
    {
        AuthenticationAlgorithm.Milenage => new Milenage(Aes128.Create(keys.K.Span), OperatorKey(keys), IsOp(keys)),
        AuthenticationAlgorithm.Tuak => new Tuak(keys.K, OperatorKey(keys), IsOp(keys), keys.KeccakIterations),
        AuthenticationAlgorithm.Xor => new XorTestAlgorithm(keys.K),
        _ => throw new ArgumentException($"{keys.Algorithm} gives only triplets.", nameof(keys)),
    };

    public abstract void F1(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac);

    public abstract void F1Star(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac);

    /// <summary>Computes RES, CK and IK, and returns AK.</summary>
    public abstract long F2345(ReadOnlySpan<byte> rand, Span<byte> res, Span<byte> ck, Span<byte> ik);

    public abstract long F5Star(ReadOnlySpan<byte> rand);

    public virtual void Dispose()
    {
    }

    private static ReadOnlySpan<byte> OperatorKey(SimKeys keys) => (keys.Op ?? keys.Opc).GetValueOrDefault().Span;

    private static bool IsOp(SimKeys keys) => keys.Op is not null;
}
