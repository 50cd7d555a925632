using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Decode;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.Decode.Messages;

namespace SuperChargerMap.Cli.Tests.Decode;

public sealed class HexLinesTests
{
    private const string BareImsi = "04 08 00 01 01 00 00 00 00 f1";

    [Test]
    public async Task The_command_answers_every_line_with_one_line_and_goes_on_after_a_bad_one()
    {
        var result = await Programs.RunAsync(
            Scmap.Program, ["decode", "--layer", "tcap"], "hello\n\n620\n6206\n0x62:03 48 01 AB\r\n");

        Assert.That(result.ExitCode, Is.Zero, result.Error);
        Assert.That(result.Lines[..^1].Select(line => (string?)JsonNode.Parse(line)!["error"]),
            Is.Unique.And.Exactly(4).Not.Null);
        Assert.That(result.Lines[^1], Is.EqualTo("""{"tcap":{"type":"begin","otid":"ab"},"reencoded":"62034801ab"}"""));
    }

    [Test]
    public void The_reencoding_is_our_own_at_every_layer()
    {
        // Indefinite and padded lengths, in the message, the component and the argument.
        var loose =
            Octets.FromHex("6280 480101 6c80 a18116 020101 020103 3080 048103001100 040401020304 0000 0000 0000");
        var tight = Begin(1, null, Invoke(3, Octets.FromHex("300b 0403001100 040401020304")));

        var json = Describe(Layer.M3ua, ToVlr(loose.ToArray()));

        Assert.That((string?)json["reencoded"], Is.EqualTo(Json.Hex(ToVlr(tight))));
    }

    [TestCase(3, "a30a " + BareImsi, "cancelLocation", "CancelLocationArg")]
    [TestCase(3, BareImsi, "cancelLocation", "CancelLocationArgV2")]
    [TestCase(56, BareImsi, "sendAuthenticationInfo", "IMSI")]
    [TestCase(45, "3010 8003919909 8101ff 8203919909 850121", "sendRoutingInfoForSM", "RoutingInfoForSM-ArgV2")]
    [TestCase(46, "300d 8403919909 8203919909 040100", "mo-ForwardSM", "MO-ForwardSM-Arg")]
    [TestCase(46, "300d 8003001100 8403919909 040100", "forwardSM", "ForwardSM-Arg")]
    public void Without_a_context_name_the_form_that_fits_is_taken(int code, string hex, string name, string syntax)
    {
        var component = FirstComponent(Continue(1, 2, Invoke(code, Octets.FromHex(hex))));

        Assert.That(((string?)component["name"], (string?)component["syntax"]), Is.EqualTo((name, syntax)));
    }

    [Test]
    public void The_parameters_of_a_camel_dialogue_are_left_as_hex()
    {
        var component = FirstComponent(Begin(1, Request(50, 1), Invoke(56, Octets.FromHex(BareImsi))));

        Assert.That((string?)component["hex"], Is.EqualTo("040800010100000000f1"));
        Assert.That(component["name"], Is.Null);
    }

    [Test]
    public void A_parameter_that_fits_no_form_is_an_error_only_in_a_map_context()
    {
        var withoutMsc = Invoke(2, Octets.FromHex($"300f {BareImsi} 0403919909"));

        var named = Describe(Layer.Tcap, Begin(1, Request(1, 3), withoutMsc));
        var unnamed = Describe(Layer.Tcap, Continue(1, 2, withoutMsc));

        Assert.That((string?)named["error"], Does.Contain("UpdateLocationArg.msc-Number"));
        Assert.That(unnamed.Select(member => member.Key), Is.EqualTo(["tcap", "reencoded"]));
    }

    [TestCase(2, "300a " + BareImsi, """{"imsi":"001010000000001","_missing":["msc-Number","vlr-Number"]}""")]
    [TestCase(3, "a30c 300a " + BareImsi,
        """{"identity":{"imsi-WithLMSI":{"imsi":"001010000000001","_missing":["lmsi"]}}}""")]
    [TestCase(7, "3007 a705 a003 040121",
        """{"provisionedSS":[{"forwardingInfo":{"ss-Code":"21","_missing":["forwardingFeatureList"]}}]}""")]
    public void A_sequence_that_ends_early_is_shown_as_far_as_it_goes(int code, string hex, string json)
    {
        var component = FirstComponent(Continue(1, 2, Invoke(code, Octets.FromHex(hex))));

        Assert.That(component["parameter"]!.ToJsonString(), Is.EqualTo(json));
        Assert.That((string?)component["undecoded"], Does.Contain("missing"));
    }

    [Test]
    public void An_identity_of_a_wrong_length_is_shown_with_its_fault()
    {
        var component = FirstComponent(Begin(1, Request(15, 3), Invoke(55, Octets.FromHex("3007 04050102030405"))));

        Assert.That((string?)component["parameter"]!["tmsi"], Is.EqualTo("0102030405"));
        Assert.That((string?)component["undecoded"], Does.Contain("1 to 4 octets"));
    }

    [Test]
    public void The_references_of_a_dialogue_are_shown_as_digits()
    {
        var open = new MapOpenInfo { DestinationReference = AddressString.Of(Imsi.Parse("001010000000001")) };

        var json = Describe(Layer.Tcap, Begin(1, Request(19, 2, open)));

        var references = json["tcap"]!["dialogue"]!["dialogueRequest"]!["user-information"]![0]!["map-open"]!;
        Assert.That((string?)references["destinationReference"], Is.EqualTo("001010000000001"));
        Assert.That((string?)references["destinationReference_type"], Does.EndWith("land-mobile"));
    }

    [TestCase(0x0F, "aa180c3602", "*100#")]
    [TestCase(0x0F, "31d98c56b3dd1a", "1234567")]
    [TestCase(0x00, "9b720d", "€5")]
    [TestCase(0x48, "04140430", "Да")]
    [TestCase(0x11, "f23a04140430", "Да")]
    [TestCase(0x44, "0102", null)]
    public void Ussd_is_read_in_the_alphabet_of_its_coding_scheme(byte scheme, string hex, string? text)
    {
        Assert.That(MessageText.OfUssd(scheme, Convert.FromHexString(hex)), Is.EqualTo(text));
    }

    [TestCase("06 2a 0491 9910", true, """{"type":"sms-status-report","to":"9901"}""")]
    [TestCase("02 2a 00 01 07 0391 99f1", false, """{"type":"sms-command","to":"991"}""")]
    [TestCase("11 2a 0491 9910 00 00 ff 02 c834", false, """{"type":"sms-submit","to":"9901","text":"Hi"}""")]
    [TestCase("04 04d0 c834 00", true, """{"type":"sms-deliver","from":"Hi"}""")]
    [TestCase("04 0b91 99", true, """{"type":"sms-deliver"}""")]
    public void A_tpdu_is_read_as_far_as_its_octets_go(string hex, bool toMobile, string json)
    {
        Assert.That(Tpdu.Describe(Octets.FromHex(hex).Span, toMobile)!.ToJsonString(), Is.EqualTo(json));
    }

    private static JsonObject Describe(Layer layer, byte[] message) =>
        HexLines.Describe(layer, Convert.ToHexString(message));

    private static JsonNode FirstComponent(byte[] tcap) => Describe(Layer.Tcap, tcap)["tcap"]!["components"]![0]!;
}
