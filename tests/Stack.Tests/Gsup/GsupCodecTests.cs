using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Gsup;

public sealed class GsupCodecTests
{
    private const string ImsiElement = "01 08 00 01 01 00 00 00 00 f1";

    private static readonly Imsi Imsi = Imsi.Parse("001010000000001");

    private static readonly GsupMessage Insertion = new(GsupMessageType.InsertDataRequest, Imsi)
    {
        Msisdn = GsupNumber.Of("99970001"),
        HlrNumber = NodeNumber.Parse("9990001"),
        PdpInfoComplete = true,
        PdpContexts =
            [new() { ContextId = 1, Address = [0xF1, 0x21], Apn = ApnName.Encode("ims"), Qos = [0x23, 0x92, 0x1F] }],
        Domain = GsupDomain.Ps,
        ChargingCharacteristics = [0x08, 0x00],
    };

    private static readonly GsupMessage Remainder = new(GsupMessageType.MtForwardSmRequest, Imsi)
    {
        FreezePtmsi = true,
        PdpContextIds = [1, 2],
        Pco = [0x80],
        SmReference = 7,
        SmDestination = [0x01, 0x21],
        SmOriginator = [0xFF],
        SmUserData = [0xAB],
        SmMoreMessages = 1,
        AnApdu = [0x01, 0x00],
        RrCause = 3,
        SessionManagementCause = 8,
        SupportedRats = [GsupRat.Geran, GsupRat.Utran],
        CurrentRat = GsupRat.Geran,
    };

    [Test]
    public void The_corpus_reads_as_tshark_reads_it_and_encodes_to_the_same_bytes()
    {
        var items = Corpus.Items("gsup");

        Assert.That(items, Has.Count.AtLeast(27));
        foreach (var item in items)
        {
            var message = GsupMessage.Decode(item.Bytes);
            Assert.That(message.Unknown, Is.Empty, item.Id);
            Assert.That(Convert.ToHexStringLower(message.Encode()), Is.EqualTo(item.Hex), item.Id);
            foreach (var (field, values) in item.Expect.Where(pair => pair.Key != "gsm_map.ussd_string"))
            {
                Assert.That(FieldOf(message, field), Is.EqualTo(values), $"{item.Id} {field}");
            }
        }
    }

    [Test]
    public void Subscriber_data_has_the_layout_of_the_manual() => AssertWire(
        Insertion,
        "10" + ImsiElement
        + "08 05 04 99 79 00 10" // MSISDN: four octets of digits follow
        + "09 05 91 99 09 00 f1" // HLR number
        + "04 00" // PDP info complete
        + "05 12 10 01 01 11 02 f1 21 12 04 03 69 6d 73 13 03 23 92 1f" // PDP info: id, IPv4, "ims", QoS
        + "28 01 01" // PS domain
        + "14 02 08 00"); // charging characteristics

    [Test]
    public void The_elements_that_the_corpus_lacks_have_the_tags_of_the_manual() => AssertWire(
        Remainder,
        "28" + ImsiElement
        + "07 00 10 01 01 10 01 02 15 01 80" // freeze P-TMSI, two context ids, PCO
        + "40 01 07 41 02 01 21 42 01 ff 43 01 ab 45 01 01" // SM-RP-MR, -DA, -OA, -UI, -MMS
        + "62 02 01 00 63 01 03 65 01 08" // AN-APDU, RR cause, SM cause
        + "29 02 01 02 2a 01 01"); // supported and current RAT

    [Test]
    public void Unknown_elements_are_kept_at_every_level()
    {
        var bytes = Octets.FromHex("10" + ImsiElement + "05 06 10 01 01 7e 01 aa 03 03 7d 01 bb 7f 02 cc dd");

        var message = GsupMessage.Decode(bytes.Memory);

        Assert.That(message.Unknown, Is.EqualTo([new GsupElement(0x7F, [0xCC, 0xDD])]));
        Assert.That(new Octets(message.Encode()), Is.EqualTo(bytes));
    }

    [TestCase("04 99 79 00 10 ff", "99970001", Description = "octets after the counted ones")]
    [TestCase("91 99 79 00 10", "99970001", Description = "a type of number in the place of the count")]
    [TestCase("", "")]
    public void A_number_is_read_in_its_older_forms_too(string hex, string digits) =>
        Assert.That(new GsupNumber(Octets.FromHex(hex)).Digits, Is.EqualTo(digits));

    [TestCase("", GsupCause.InvalidMandatoryInformation)]
    [TestCase("04", GsupCause.InvalidMandatoryInformation)]
    [TestCase("04 28 01 01" + ImsiElement, GsupCause.InvalidMandatoryInformation)]
    [TestCase("04 01 02 00 01", GsupCause.InvalidMandatoryInformation)]
    [TestCase("04 01 04 00 01 0a 00", GsupCause.InvalidMandatoryInformation)]
    [TestCase("04" + ImsiElement + "28", GsupCause.ProtocolError)]
    [TestCase("04" + ImsiElement + "28 02 01", GsupCause.ProtocolError)]
    [TestCase("04" + ImsiElement + "28 00", GsupCause.ConditionalElementError)]
    [TestCase("08" + ImsiElement + "26 01 00", GsupCause.ConditionalElementError)]
    public void A_bad_message_is_refused_with_a_cause(string hex, GsupCause cause) => Assert.That(
        () => GsupMessage.Decode(Octets.FromHex(hex).Memory),
        Throws.TypeOf<GsupFormatException>().With.Property("Cause").EqualTo(cause));

    [Test]
    public void Messages_are_equal_whatever_the_order_in_which_elements_were_set_or_cleared()
    {
        var bare = new GsupMessage(GsupMessageType.ProcessSsRequest, Imsi.Parse("001010000000001"));
        var full = bare with { Pco = [1], SsInfo = [] };

        Assert.That(bare with { SsInfo = [], Pco = [2] } with { Pco = [1] }, Is.EqualTo(full).And.Not.EqualTo(bare));
        Assert.That(full with { Pco = null, SsInfo = null }, Is.EqualTo(bare));
    }

    [Test]
    public void An_error_ends_the_session_and_goes_back_to_the_source()
    {
        var request = new GsupMessage(GsupMessageType.ProcessSsRequest, Imsi)
        {
            SessionId = 9,
            SessionState = GsupSessionState.Begin,
            SsInfo = [0xA1, 0x00],
            SourceName = IpaName.Of("A"),
        };

        AssertWire(
            request.Error(GsupCause.ImsiUnknown),
            "21" + ImsiElement + "02 01 02" + "30 04 00 00 00 09 31 01 03" + "61 02 41 00");
    }

    [Test]
    [Category("Fuzz")]
    public void Damaged_messages_are_refused_or_survive_a_second_trip()
    {
        byte[][] samples = [Insertion.Encode(), Remainder.Encode(), .. Corpus.Items("gsup").Select(item => item.Bytes)];

        var accepted = new Fuzzer(samples).Run<GsupFormatException>(input =>
        {
            var message = GsupMessage.Decode(input);
            _ = (message.Msisdn?.Digits, message.Imei?.Digits, message.SourceName?.ToString());
            Assert.That(GsupMessage.Decode(message.Encode()) == message);
        });

        Assert.That(accepted, Is.InRange(1, Fuzzer.Iterations - 1));
    }

    private static void AssertWire(GsupMessage message, string hex)
    {
        Assert.That(new Octets(message.Encode()), Is.EqualTo(Octets.FromHex(hex)));
        Assert.That(GsupMessage.Decode(Octets.FromHex(hex).Memory), Is.EqualTo(message));
    }

    private static IEnumerable<string> FieldOf(GsupMessage message, string field) => field switch
    {
        "e212.imsi" => [$"{message.Imsi}"],
        "gsup.msg_type" => [$"{message.Type:D}"],
        "gsup.msg_class" => [$"{message.MessageClass:D}"],
        "gsup.cause" => [$"0x{(int?)message.Cause:x2}"],
        "gsup.cancel_type" => [$"{message.CancelType:D}"],
        "gsup.session_id" => [$"0x{message.SessionId:x8}"],
        "gsup.session_state" => [$"{message.SessionState:D}"],
        "gsup.sm_rp_mr" => [$"0x{message.SmReference:x2}"],
        "gsup.auts" => [$"{message.Auts}"],
        "gsup.rand" when message.Rand is { } rand => [$"{rand}"],
        "gsup.rand" => message.AuthTuples.Select(tuple => $"{tuple.Rand}"),
        "gsup.sres" => message.AuthTuples.Select(tuple => $"{tuple.Sres}"),
        "gsup.autn" => message.AuthTuples.Select(tuple => $"{tuple.Autn}"),
        _ => throw new ArgumentException($"The test does not know the field {field}."),
    };
}
