using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using static SuperChargerMap.Codec.Tests.Wire;

namespace SuperChargerMap.Codec.Tests;

public class TcapEncodingTests
{
    [Test]
    public void A_dialogue_request_travels_in_an_external()
    {
        const string Request =
            "60 0f" // AARQ
            + "80 02 07 80" // version1
            + "a1 09 06 07 04000001000103"; // networkLocUpContext-v3
        var request = new AarqApdu
        {
            ProtocolVersion = BitString.Of(DialogueVersionBits.Version1),
            ApplicationContextName = ObjectId.Parse("0.4.0.0.1.0.1.3"),
        };
        var external = new External
        {
            DirectReference = ObjectId.Parse("0.0.17.773.1.1.1"),
            Encoding = new() { SingleAsn1Type = Octets.FromHex(Request) },
        };

        AssertEncoding(new DialoguePdu { DialogueRequest = request }, Request);
        AssertEncoding(external, "28 1c  06 07 00118605010101  a0 11" + Request);
    }

    [Test]
    public void A_refusal_wraps_each_of_its_numbers() => AssertEncoding(
        new AareApdu
        {
            ApplicationContextName = ObjectId.Parse("0.4.0.0.1.0.1.2"),
            Result = AssociateResult.RejectPermanent,
            ResultSourceDiagnostic = new() { DialogueServiceUser = UserDiagnostic.ApplicationContextNameNotSupported },
        },
        "61 17  a1 09 06 07 04000001000102  a2 03 02 01 01  a3 05 a1 03 02 01 02");

    [Test]
    public void A_provider_abort_has_its_cause_under_an_application_tag() => AssertEncoding(
        new TcMessage
        {
            Abort = new() { Dtid = [1, 2], Reason = new() { PAbortCause = PAbortCause.ResourceLimitation } },
        },
        "67 07  49 02 0102  4a 01 04");

    [Test]
    public void An_operation_code_may_be_global_and_a_linked_id_negative() => AssertEncoding(
        new Component
        {
            Invoke = new()
            {
                InvokeId = 1,
                LinkedId = -128,
                OperationCode = new() { GlobalValue = ObjectId.Parse("1.2.3") },
            },
        },
        "a1 0a  02 01 01  80 01 80  06 02 2a03");

    [Test]
    public void A_damaged_component_does_not_hide_the_one_before_it()
    {
        const string Message =
            "62 11  48 01 07  6c 0c"
            + "a1 06 02 01 01 02 01 38" // invoke 1 of sendAuthenticationInfo
            + "a1 7f 02 01"; // longer than the message
        var begin = Decode<Begin>(Message);
        var first = Ber.Decode<Component>(begin.Components![0].Memory);

        Assert.That(begin.Components, Has.Count.EqualTo(2));
        Assert.That(first.Invoke!.OperationCode.LocalValue, Is.EqualTo(56));
        Assert.That(() => Ber.Decode<Component>(begin.Components[1].Memory), Throws.TypeOf<BerException>());
        AssertEncoding(begin, Message);
    }

    [TestCase(127, "6c 7f")]
    [TestCase(128, "6c 81 80")]
    [TestCase(256, "6c 82 0100")]
    public void A_long_component_portion_has_the_shortest_length(int length, string header)
    {
        byte[] encoded = Ber.Encode(new End { Dtid = [1], Components = [new Octets(new byte[length])] });

        Assert.That(encoded[..^length][^Bytes(header).Length..], Is.EqualTo(Bytes(header)));
    }

    [Test]
    public void A_map_open_names_the_subscriber() => AssertEncoding(
        new MapDialoguePdu { MapOpen = new() { DestinationReference = AddressString.Of(Update.Imsi) } },
        "a0 0b  80 09 96 00010121436587f9");
}
