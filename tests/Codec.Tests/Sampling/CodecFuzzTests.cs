using System.Text.Json;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Support;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Damaged input is either refused or becomes a value that can be shown and sent on unchanged.</summary>
[Category("Fuzz")]
public class CodecFuzzTests
{
    [Test]
    public void Damaged_parameters_of_other_stacks_are_refused_or_relayed() => Fuzz(
        from item in Corpus.Items("map-arg", "map-res", "map-err")
        let type = ParameterOf(item)?.Type
        where type is not null
        select (type, item.Bytes));

    [Test]
    public void Damaged_tcap_messages_of_other_stacks_and_their_portions_are_refused_or_relayed() =>
        Fuzz(Corpus.Items("tcap").SelectMany(item => Portions(item.Bytes)));

    [Test]
    public void Damaged_values_of_every_operation_are_refused_or_relayed()
    {
        var sampler = new ValueSampler(new Random(1), density: 0.3);

        Fuzz(
            from operation in Operations.All
            from type in new[] { operation.Argument.Type, operation.Result.Type }.OfType<AsnType>()
            from repeat in Enumerable.Range(0, 5)
            select (type, type.EncodeObject(sampler.Next(type))));
    }

    private static Parameter? ParameterOf(CorpusItem item) => item.Layer switch
    {
        "map-arg" => Operations.Find(item.Opcode!.Value, item.AcVersion!.Value)?.Argument,
        "map-res" => Operations.Find(item.Opcode!.Value, item.AcVersion!.Value)?.Result,
        _ => MapErrors.Find(item.Opcode!.Value, item.AcVersion!.Value)?.Parameter,
    };

    private static IEnumerable<(AsnType, byte[])> Portions(byte[] encoded)
    {
        yield return (TcMessage.Syntax, encoded);

        var message = Ber.Decode<TcMessage>(encoded);
        foreach (Octets component in message.Begin?.Components ?? message.End?.Components ?? [])
        {
            yield return (Component.Syntax, component.ToArray());
        }

        if ((message.Begin?.DialoguePortion ?? message.End?.DialoguePortion) is Octets portion)
        {
            Octets pdu = Ber.Decode<External>(portion.Memory).Encoding.SingleAsn1Type!.Value;
            yield return (External.Syntax, portion.ToArray());
            yield return (DialoguePdu.Syntax, pdu.ToArray());
        }
    }

    /// <summary>The first two octets of an input choose its type, so damage also tries it as other types.</summary>
    private static void Fuzz(IEnumerable<(AsnType Type, byte[] Bytes)> source)
    {
        var samples = source.ToList();
        var fuzzer = new Fuzzer([.. samples.Select((each, i) => (byte[])[(byte)(i >> 8), (byte)i, .. each.Bytes])]);

        int accepted = fuzzer.Run(input =>
            input is [byte high, byte low, ..]
            && TryRelay(samples[((high << 8) | low) % samples.Count].Type, input.AsMemory(2)));

        // Unless both outcomes are common, the inputs do not get far into the decoder.
        Assert.That(accepted / (double)Fuzzer.Iterations, Is.InRange(0.1, 0.9));
    }

    private static bool TryRelay(AsnType type, ReadOnlyMemory<byte> input)
    {
        object value;
        try
        {
            value = type.DecodeObject(input);
        }
        catch (BerException)
        {
            return false;
        }

        using var json = new Utf8JsonWriter(Stream.Null);
        type.WriteJson(json, value);
        object relayed = type.DecodeObject(type.EncodeObject(value));
        return relayed.Equals(value) ? true : throw new InvalidDataException($"{type}: {value} became {relayed}");
    }
}
