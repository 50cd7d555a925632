using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The identities in a benchmark. All that a subscriber has follows from its index.</summary>
internal static class Numbering
{
    public const int ImsiLength = 8;
    public const string Network = "00101";

    /// <summary>The digits that hold the index: the last ones of the IMSI and of the MSISDN.</summary>
    private const int IndexDigits = 10;

    public static NodeNumber Hlr { get; } = NodeNumber.Parse("9990001");

    /// <summary>The two VLRs between which subscribers move. All begin at the first.</summary>
    public static IReadOnlyList<NodeNumber> Vlrs { get; } = [NodeNumber.Parse("9990021"), NodeNumber.Parse("9990022")];

    /// <summary>The same for GSUP.</summary>
    public static IReadOnlyList<string> Mscs { get; } = ["MSC-1", "MSC-2"];

    public static SimKeys Keys { get; } = new(
        AuthenticationAlgorithm.Milenage,
        Octets.FromHex("000102030405060708090a0b0c0d0e0f"),
        opc: Octets.FromHex("101112131415161718191a1b1c1d1e1f"));

    public static Imsi ImsiOf(int index) => Imsi.Parse($"{Network}{index:d10}");

    public static Msisdn MsisdnOf(int index) => Msisdn.Parse($"99970{index:d10}");

    /// <summary>Six octets, of which the last four are the index.</summary>
    public static AgeIndicator AgeOf(int index) =>
        AgeIndicator.Unpack(((long)AgeIndicator.MaxLength << 48) | (uint)index);

    /// <summary>Turns one subscriber's IMSI or MSISDN, in TBCD, into another's.</summary>
    public static void WriteIndex(Span<byte> tbcd, int index)
    {
        for (var digit = 14; digit > 14 - IndexDigits; digit--, index /= 10)
        {
            var shift = digit % 2 * 4;
            tbcd[digit / 2] = (byte)((tbcd[digit / 2] & (0xF0 >> shift)) | (index % 10 << shift));
        }
    }

    public static int ReadIndex(ReadOnlySpan<byte> tbcd)
    {
        var index = 0;
        for (var digit = 15 - IndexDigits; digit < 15; digit++)
        {
            index = (index * 10) + ((tbcd[digit / 2] >> (digit % 2 * 4)) & 0xF);
        }

        return index;
    }
}
