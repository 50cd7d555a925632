using System.Text;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

public sealed class SubscriptionTests
{
    private static readonly Msisdn Number = Msisdn.Parse("99970001");

    [Test]
    public void The_default_subscriber_is_one_short_segment()
    {
        var segment = Subscription.Default.DataFor(Domain.Cs, Number).Download(Age).Single();

        var expected = Octets.FromHex(
            "30 20"
            + "81 05 91 99 79 00 10" // msisdn: international E.164
            + "82 01 0A" // category: ordinary
            + "83 01 00" // subscriberStatus: serviceGranted
            + "A6 09 04 01 11 04 01 21 04 01 22" // telephony, SMS MT, SMS MO
            + "9B 06 A1 A2 A3 A4 A5 A6"); // the age
        Assert.That(new Octets(Ber.Encode(segment)), Is.EqualTo(expected));
    }

    [Test]
    public void A_vlr_is_told_of_the_services_that_it_runs()
    {
        var subscription = FromJson("""
            {
              "teleservices": ["telephony"], "bearer_services": ["cda-9600"], "apns": ["internet"],
              "call_forwarding": {
                "cfu": { "provisioned": true, "number": "99970002" },
                "cfnry": { "provisioned": true, "number": "99970003", "active": true, "no_reply_time": 15 }
              },
              "call_barring": {
                "boic_ex_hc": { "provisioned": true, "active": true }, "baic": { "provisioned": true }
              },
              "supplementary_services": ["cw", "clir"], "cw_active": false,
              "operator_barring": ["premium-information", "all-packet", "all-incoming"], "zone_codes": [258],
              "m_csi": { "gsm_scf": "9990009", "service_key": 5, "events": ["imsi-attach", "location-update-same-vlr"] }
            }
            """);

        var data = subscription.DataFor(Domain.Cs, msisdn: null);

        Assert.That(data.Encoded, Is.EqualTo(Sequence(
            "82(0A) 83(01) A4(04(16)) A6(04(11))",
            "A7(A3(04(12) 84(05) 82(02))", // CLIR: active, temporary mode with presentation allowed
            "A0(04(21) 30(30(84(06))))", // CFU: registered, and its number stays at the HLR
            "A0(04(2A) 30(30(84(07) 85(91 99 79 00 30) 86(08) 87(0F))))", // CFNRy: active, reason "no reply", 15 s
            "A3(04(41) 84(04))", // CW: provisioned only
            "A1(04(94) 30(30(84(05)))))", // BOIC-exHC: active
            "A8(03(03 10000000))", // ODB: bit 3 of 29
            "AA(04(0102))",
            $"AD({Samples.MCsiBer})")));
        Assert.That(data.MCsi, Is.EqualTo(Samples.Csi(MobilityEvent.LocationUpdateSameVlr, MobilityEvent.ImsiAttach)));
    }

    [Test]
    public void An_sgsn_is_told_of_packet_data_and_short_messages()
    {
        var subscription = FromJson("""
            {
              "apns": ["internet", "*"], "cs_access": false, "supplementary_services": ["clip"],
              "mg_csi": { "gsm_scf": "9990009", "service_key": 6, "events": ["gprs-attach"] }
            }
            """);

        var data = subscription.DataFor(Domain.Ps, Number);

        Assert.That(data.Encoded, Is.EqualTo(Sequence(
            "81(91 99 79 00 10) 83(00) A6(04(21) 04(22))",
            "B0(05() A1(", // gprsSubscriptionData: the complete list
            "30(02(01) 90(F121) 92(23921F) 94(08 696E7465726E6574))", // 1: IPv4, best effort, "internet"
            "30(02(02) 90(F121) 92(23921F) 94(01 2A))))", // 2: any access point
            "98(02)", // networkAccessMode: onlyPacket
            $"B1({Samples.MgCsiBer})")));
        Assert.That(data.Teleservices, Is.EqualTo(["sms-mt", "sms-mo"]));
        Assert.That(data.MgCsi, Is.EqualTo(subscription.MgCsi));
    }

    [Test]
    public void A_change_to_one_domain_leaves_the_data_of_the_other_alone()
    {
        var withApn = Subscription.Default with { Apns = ["internet"] };
        var withClip = Subscription.Default with { SupplementaryServices = [SupplementaryService.Clip] };

        Assert.That(withApn.DataFor(Domain.Cs, Number), Is.EqualTo(Subscription.Default.DataFor(Domain.Cs, Number)));
        Assert.That(withClip.DataFor(Domain.Ps, Number), Is.EqualTo(Subscription.Default.DataFor(Domain.Ps, Number)));
    }

    [Test]
    public void A_subscription_survives_the_store() => Samples.AnySubscription.Holds(50, subscription =>
    {
        subscription.Validate();
        Assert.That(Subscription.Decode(subscription.Encode()), Is.EqualTo(subscription));
    });

    [Test]
    public void Every_member_has_a_default() => Assert.That(FromJson("{}"), Is.EqualTo(Subscription.Default));

    [TestCase("9990021", true)]
    [TestCase("9980021", false)]
    public void A_roaming_restriction_goes_by_the_prefix_of_the_node(string node, bool isAllowed)
    {
        Assert.That(Samples.Full.AllowsNode(NodeNumber.Parse(node)), Is.EqualTo(isAllowed));
        Assert.That(Subscription.Default.AllowsNode(NodeNumber.Parse(node)));
    }

    [TestCase("""{"teleservices": ["sms-mt", "sms-mt"]}""", "teleservices[1]")]
    [TestCase("""{"apns": ["internet", "two words"]}""", "apns[1]")]
    [TestCase("""{"apns": ["a..b"]}""", "apns[0]")]
    [TestCase("""{"apns": [""]}""", "apns[0]")]
    [TestCase("""{"category": 256}""", "category")]
    [TestCase("""{"allowed_nodes": ["+999"]}""", "allowed_nodes[0]")]
    [TestCase("""{"zone_codes": [65536]}""", "zone_codes[0]")]
    [TestCase("""{"zone_codes": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]}""", "zone_codes")]
    [TestCase("""{"supplementary_services": ["cfu"]}""", "supplementary_services[0]")]
    [TestCase("""{"call_forwarding": {"cfb": {"number": "9997"}}}""", "call_forwarding.cfb.provisioned")]
    [TestCase("""{"call_forwarding": {"cfb": {"provisioned": true, "active": true}}}""", "call_forwarding.cfb.number")]
    [TestCase("""{"call_forwarding": {"cfb": {"no_reply_time": 10}}}""", "call_forwarding.cfb.no_reply_time")]
    [TestCase("""{"call_forwarding": {"cfnry": {"no_reply_time": 31}}}""", "call_forwarding.cfnry.no_reply_time")]
    [TestCase("""{"call_barring": {"bic_roam": {"active": true}}}""", "call_barring.bic_roam.provisioned")]
    [TestCase("""{"m_csi": {"events": ["imsi-attach"]}}""", "m_csi.gsm_scf")]
    [TestCase("""{"m_csi": {"gsm_scf": "9990009"}}""", "m_csi.events")]
    [TestCase("""{"m_csi": {"gsm_scf": "9990009", "events": ["gprs-attach"]}}""", "m_csi.events[0]")]
    [TestCase("""{"mg_csi": {"gsm_scf": "9990009", "events": ["imsi-attach"]}}""", "mg_csi.events[0]")]
    public void Validation_names_the_field(string json, string field) => Assert.That(
        FromJson(json).Validate,
        Throws.TypeOf<SubscriptionException>().With.Property("Field").EqualTo(field).And.Message.StartsWith(field));

    private static Subscription FromJson(string json) => Subscription.Decode(new Octets(Encoding.UTF8.GetBytes(json)));
}
