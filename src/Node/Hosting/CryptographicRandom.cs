using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SuperChargerMap.Node.Hosting;

/// <summary>
/// The system's secure generator behind <see cref="Random"/>, so that RANDs, TMSIs and ages cannot be foretold in
/// production and a simulation can still pass a seeded one. The base class builds its other members on these.
/// </summary>
/// <remarks>A system call costs far more than the few octets of an age, so they come a page at a time.</remarks>
internal sealed class CryptographicRandom : Random
{
    private const int PageSize = 4096;

    [ThreadStatic]
    private static ArraySegment<byte> unused;

    public override int Next() => Next(0, int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    /// <summary>Scales 64 bits to at most 32, which leaves a bias below one in four billion.</summary>
    public override int Next(int minValue, int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        return (int)(minValue + (long)Math.BigMul(Bits(), (ulong)((long)maxValue - minValue), out _));
    }

    public override double NextDouble() => Sample();

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        if (buffer.Length > unused.Count)
        {
            unused = RandomNumberGenerator.GetBytes(Math.Max(PageSize, buffer.Length));
        }

        unused.AsSpan(0, buffer.Length).CopyTo(buffer);
        unused = buffer.IsEmpty ? unused : unused[buffer.Length..];
    }

    protected override double Sample()
    {
        const int MantissaBits = 53;
        return Math.ScaleB(Bits() >> (64 - MantissaBits), -MantissaBits);
    }

    private ulong Bits()
    {
        ulong bits = 0;
        NextBytes(MemoryMarshal.AsBytes(new Span<ulong>(ref bits)));
        return bits;
    }
}
