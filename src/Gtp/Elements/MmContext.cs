using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>Which keys and vectors an MM context holds (TS 29.060 7.7.28).</summary>
public enum SecurityMode
{
    UsedCipherUmtsKeysAndQuintuplets = 0,
    GsmKeyAndTriplets = 1,
    UmtsKeysAndQuintuplets = 2,
    GsmKeyAndQuintuplets = 3,
}

/// <summary>The security context and unused vectors that follow a mobile to its new SGSN (TS 29.060 7.7.28).</summary>
public sealed record MmContext(SecurityMode Mode)
{
    /// <summary>The key sequence number that says that the keys are not valid.</summary>
    public const int NoKey = 7;

    private const int MaxVectors = 5;

    /// <summary>CKSN or KSI.</summary>
    public int KeySequence { get; init; } = NoKey;

    /// <summary>The number of the GEA in use, or 0 for none. The mode without a used cipher ignores it.</summary>
    public int UsedCipher { get; init; }

    public Octets Kc { get; init; } = new(new byte[8]);

    public Octets Ck { get; init; } = new(new byte[16]);

    public Octets Ik { get; init; } = new(new byte[16]);

    /// <summary>Only in <see cref="SecurityMode.GsmKeyAndTriplets"/>. Five are sent at most.</summary>
    public ValueList<AuthenticationTriplet> Triplets { get; init; } = [];

    /// <summary>In the other modes. Five are sent at most.</summary>
    public ValueList<AuthenticationQuintuplet> Quintuplets { get; init; } = [];

    public ushort DrxParameter { get; init; }

    public Octets MsNetworkCapability { get; init; }

    /// <summary>Further elements of TS 24.008, such as the IMEISV.</summary>
    public Octets Container { get; init; }

    /// <summary>What later releases put after the container, as it came.</summary>
    public Octets Tail { get; init; }

    private bool HasGsmKey => Mode is SecurityMode.GsmKeyAndTriplets or SecurityMode.GsmKeyAndQuintuplets;

    /// <summary>Leaves the keys out, so that a logged message gives nothing away.</summary>
    public override string ToString() => $"{Mode} with {Triplets.Count + Quintuplets.Count} vectors";

    internal static MmContext Read(OctetReader reader)
    {
        var keySequence = reader.Byte() & 7;
        var kinds = reader.Byte();
        var mode = (SecurityMode)(kinds >> 6);
        var vectors = Enumerable.Range(0, (kinds >> 3) & 7);
        var context = new MmContext(mode)
        {
            KeySequence = keySequence,
            UsedCipher = mode == SecurityMode.UmtsKeysAndQuintuplets ? 0 : kinds & 7,
        };
        context = context.HasGsmKey
            ? context with { Kc = reader.Take(8) }
            : context with { Ck = reader.Take(16), Ik = reader.Take(16) };
        if (mode == SecurityMode.GsmKeyAndTriplets)
        {
            context = context with { Triplets = [.. vectors.Select(_ => Vectors.ReadTriplet(reader))] };
        }
        else
        {
            var array = new OctetReader(reader.Take(reader.UInt16()));
            context = context with { Quintuplets = [.. vectors.Select(_ => Vectors.ReadQuintuplet(array))] };
        }

        return context with
        {
            DrxParameter = reader.UInt16(),
            MsNetworkCapability = reader.Counted(),
            Container = reader.Take(reader.UInt16()),
            Tail = reader.Rest(),
        };
    }

    internal void Write(OctetWriter writer)
    {
        var hasTriplets = Mode == SecurityMode.GsmKeyAndTriplets;
        if ((hasTriplets ? Quintuplets.Count : Triplets.Count) > 0)
        {
            throw new ArgumentException($"An MM context in mode {Mode} cannot hold vectors of the other kind.");
        }

        var count = Math.Min(Triplets.Count + Quintuplets.Count, MaxVectors);
        var cipher = Mode == SecurityMode.UmtsKeysAndQuintuplets ? 7 : UsedCipher & 7;
        writer.Byte(0xF8 | KeySequence).Byte(((int)Mode << 6) | (count << 3) | cipher);
        _ = HasGsmKey ? writer.Put(Kc, 8) : writer.Put(Ck, 16).Put(Ik, 16);

        var array = new OctetWriter();
        for (var index = 0; index < count; index++)
        {
            if (hasTriplets)
            {
                Vectors.Write(array, Triplets[index]);
            }
            else
            {
                Vectors.Write(array, Quintuplets[index]);
            }
        }

        var vectors = array.ToOctets();
        (hasTriplets ? writer : writer.UInt16(vectors.Length)).Put(vectors);
        writer.UInt16(DrxParameter).Counted(MsNetworkCapability).UInt16(Container.Length).Put(Container).Put(Tail);
    }
}
