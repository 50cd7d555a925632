using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SuperChargerMap.Node.Hosting;

/// <summary>
/// The system's secure generator behind <see cref="Random"/>, so that RANDs, TMSIs and ages cannot be foretold in
/// production and a simulation can still pass a seeded one. The base class builds its other members on these.
/// </summary>
internal sealed class CryptographicRandom : Random
{
    public override int Next() => RandomNumberGenerator.GetInt32(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue) =>
        minValue == maxValue ? minValue : RandomNumberGenerator.GetInt32(minValue, maxValue);

    public override double NextDouble() => Sample();

    public override void NextBytes(byte[] buffer) => RandomNumberGenerator.Fill(buffer);

    public override void NextBytes(Span<byte> buffer) => RandomNumberGenerator.Fill(buffer);

    protected override double Sample()
    {
        const int MantissaBits = 53;
        ulong bits = 0;
        RandomNumberGenerator.Fill(MemoryMarshal.AsBytes(new Span<ulong>(ref bits)));
        return Math.ScaleB(bits >> (64 - MantissaBits), -MantissaBits);
    }
}
