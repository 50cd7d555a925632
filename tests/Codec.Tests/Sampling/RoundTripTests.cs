using System.Formats.Asn1;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Properties of the argument and result of every operation, every error parameter and TCAP's types.</summary>
public class RoundTripTests
{
    private const int SamplesPerType = 20;

    private static readonly AsnType[] MapTypes =
    [
        .. Operations.All.SelectMany(operation => new[] { operation.Argument, operation.Result })
            .Concat(MapErrors.All.Select(error => error.Parameter))
            .Select(parameter => parameter.Type)
            .OfType<AsnType>(),
    ];

    private static readonly AsnType[] TcapTypes =
        [TcMessage.Syntax, Component.Syntax, External.Syntax, DialoguePdu.Syntax, MapDialoguePdu.Syntax];

    /// <summary>The values' own equality, where NUnit would compare lists item by item.</summary>
    private static readonly IEqualityComparer<object> SameValue = EqualityComparer<object>.Default;

    [Test]
    public void A_sampled_value_keeps_its_constraints() =>
        ForAllSamples((type, value) => Assert.That(type.Breaches(value), Is.Empty));

    [Test]
    public void A_value_decodes_to_itself() => ForAllSamples((type, value) =>
    {
        object decoded = type.DecodeObject(type.EncodeObject(value));

        Assert.That(decoded, Is.EqualTo(value).Using(SameValue));
        Assert.That(decoded.GetHashCode(), Is.EqualTo(value.GetHashCode()));
    });

    [Test]
    public void Every_length_written_is_definite_and_minimal() =>
        ForAllSamples((type, value) => AssertShortestLengths(type.EncodeObject(value)));

    [Test]
    public void Indefinite_and_padded_lengths_decode_to_the_same_value()
    {
        var random = new Random(2);

        // An open value is kept as it came, so its lengths would differ.
        ForAllSamples(MapTypes, never: ["PrivateExtension.extType"], (type, value) => Assert.That(
            type.DecodeObject(Respell(type.EncodeObject(value), random)), Is.EqualTo(value).Using(SameValue)));
    }

    private static void ForAllSamples(Action<AsnType, object> check) =>
        ForAllSamples([.. MapTypes, .. TcapTypes], never: [], check);

    private static void ForAllSamples(AsnType[] types, string[] never, Action<AsnType, object> check)
    {
        var random = new Random(1);
        foreach (AsnType type in types)
        {
            for (int i = 0; i < SamplesPerType; i++)
            {
                check(type, new ValueSampler(random, density: i / (SamplesPerType - 1.0)) { Never = never }.Next(type));
            }
        }
    }

    /// <summary>The distinguished rules allow no other lengths, so their reader throws on any other.</summary>
    private static void AssertShortestLengths(ReadOnlySpan<byte> elements)
    {
        while (!elements.IsEmpty)
        {
            Asn1Tag tag = AsnDecoder.ReadEncodedValue(
                elements, AsnEncodingRules.DER, out int start, out int length, out int size);
            AssertShortestLengths(tag.IsConstructed ? elements.Slice(start, length) : default);
            elements = elements[size..];
        }
    }

    private static byte[] Respell(ReadOnlyMemory<byte> elements, Random random)
    {
        List<byte> result = [];
        while (BerElement.TryRead(ref elements, out BerElement element))
        {
            bool constructed = element.Tag.IsConstructed;
            byte[] contents = constructed ? Respell(element.Contents, random) : element.Contents.ToArray();
            result.AddRange(element.Encoded.Span[..element.Tag.CalculateEncodedSize()]);
            byte[] spelled = constructed && random.Next(2) == 0
                ? [0x80, .. contents, 0, 0]
                : [0x83, 0, checked((byte)(contents.Length >> 8)), (byte)contents.Length, .. contents];
            result.AddRange(spelled);
        }

        return [.. result];
    }
}
