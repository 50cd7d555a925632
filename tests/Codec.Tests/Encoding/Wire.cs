using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Lets a test write its bytes in hex, spaced for reading.</summary>
internal static class Wire
{
    /// <summary>The mandatory fields of an updateLocation argument: imsi, msc-Number [1] and vlr-Number.</summary>
    public const string Mandatory = "04 08 00010121436587f9  81 05 91990900f2  04 05 91990900f3";

    /// <summary>The value of <see cref="Mandatory"/>.</summary>
    public static UpdateLocationArg Update { get; } = new()
    {
        Imsi = Imsi.Parse("001010123456789"),
        MscNumber = NodeNumber.Parse("9990002"),
        VlrNumber = NodeNumber.Parse("9990003"),
    };

    public static byte[] Bytes(string hex) => Octets.FromHex(hex).ToArray();

    /// <summary>Puts the tag of a SEQUENCE and a length around fewer than 128 octets.</summary>
    public static string Sequence(string contents) => $"30 {Bytes(contents).Length:x2} {contents}";

    public static T Decode<T>(string hex)
        where T : IAsnRecord<T> => Ber.Decode<T>(Bytes(hex));

    /// <summary>Checks both directions against bytes that were worked out from the standard.</summary>
    public static void AssertEncoding<T>(T value, string hex)
        where T : IAsnRecord<T>
    {
        Assert.That(Convert.ToHexStringLower(Ber.Encode(value)), Is.EqualTo(Octets.FromHex(hex).ToString()));
        Assert.That(Decode<T>(hex), Is.EqualTo(value));
    }
}
