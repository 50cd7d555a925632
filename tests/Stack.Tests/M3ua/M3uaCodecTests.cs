using System.Text;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.M3ua;

public class M3uaCodecTests
{
    [Test]
    public void Data_is_laid_out_as_rfc_4666_says()
    {
        var rig = LinkRig.In(
            AspState.Active,
            LinkRig.Connecting with { RoutingContext = 7, NetworkIndicator = NetworkIndicator.National });

        rig.Link.TrySend(new MtpMessage(new(1), new(2057), 5, new byte[] { 0xAA }));

        Assert.That(Convert.ToHexStringLower(rig.Peer.Last.Encode()), Is.EqualTo(
            "01000101" + "00000024" + // version 1, transfer, DATA; 36 octets
            "00060008" + "00000007" + // routing context 7
            "02100011" + "00000001" + "00000809" + // protocol data, 17 octets without padding; OPC; DPC
            "03020005" + "aa000000")); // SCCP, national, priority 0, SLS 5; the data and its padding
    }

    [TestCase("00000018", "aa000000", Description = "padded")]
    [TestCase("00000015", "aa000000", Description = "padding sent but not counted")]
    [TestCase("00000018", "aa", Description = "padding counted but not sent")]
    [TestCase("00000015", "aa", Description = "no padding")]
    public void Unknown_parameters_are_kept_and_the_final_padding_may_be_missing(string length, string tail)
    {
        const string Parameters = "7fff0006" + "12340000" + "00090005";

        var message = M3uaMessage.Decode(Convert.FromHexString($"01000303{length}{Parameters}{tail}"));

        Assert.That(Convert.ToHexStringLower(message.Encode()), Is.EqualTo($"0100030300000018{Parameters}aa000000"));
    }

    [Test]
    public void Every_corpus_message_decodes_as_tshark_reads_it_and_so_does_its_reencoding()
    {
        var items = Corpus.Items("m3ua");
        Assert.That(items, Is.Not.Empty);
        foreach (var item in items)
        {
            var message = M3uaMessage.Decode(item.Bytes);
            var expected = item.Expect
                .Where(field => field.Key.StartsWith("m3ua.", StringComparison.Ordinal))
                .Select(field => $"{field.Key[5..]}={string.Join(',', field.Value)}");

            Assert.That(Fields(message), Is.SupersetOf(expected), item.Id);
            Assert.That(Fields(M3uaMessage.Decode(message.Encode())), Is.EqualTo(Fields(message)), item.Id);
        }
    }

    private static string[] Fields(M3uaMessage message) =>
    [
        $"message_class={(int)message.Class}",
        $"message_type={(byte)message.Type}",
        .. message.Parameters.SelectMany(parameter => Fields(message, parameter)),
    ];

    private static string[] Fields(M3uaMessage message, M3uaParameter parameter) => parameter.Tag switch
    {
        M3uaTag.ProtocolData when ProtocolData.From(message) is var data =>
        [
            $"protocol_data_opc={data.Origin}",
            $"protocol_data_dpc={data.Destination}",
            $"protocol_data_si={data.ServiceIndicator}",
            Convert.ToHexString(data.UserData.Span),
        ],
        M3uaTag.RoutingContext => [$"routing_context={string.Join(',', parameter.Numbers())}"],
        M3uaTag.AffectedPointCode =>
            [$"affected_point_code_pc={string.Join(',', parameter.Numbers().Select(code => code & 0xFFFFFF))}"],
        M3uaTag.NetworkAppearance => [$"network_appearance={parameter.Number}"],
        M3uaTag.TrafficModeType => [$"traffic_mode_type={parameter.Number}"],
        M3uaTag.AspIdentifier => [$"asp_identifier={parameter.Number}"],
        M3uaTag.ErrorCode => [$"error_code={parameter.Number}"],
        M3uaTag.Status => [$"status_type={parameter.Number >> 16}", $"status_info={parameter.Number & 0xFFFF}"],
        M3uaTag.InfoString => [$"info_string={Encoding.UTF8.GetString(parameter.Value.Span)}"],
        _ => [$"{parameter.Tag}={Convert.ToHexString(parameter.Value.Span)}"],
    };
}
