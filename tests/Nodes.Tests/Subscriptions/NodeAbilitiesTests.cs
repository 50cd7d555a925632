using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Samples;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

public sealed class NodeAbilitiesTests
{
    [TestCase("", "", Description = "no phases named")]
    [TestCase("80(06 C0)", $"AD({OCsiBer}{SsCsiBer})", Description = "phases 1 and 2")]
    [TestCase("80(05 E0)", $"AD({OCsiBer}{SsCsiBer}{MCsiBer})", Description = "phases 1 to 3")]
    public void A_vlr_gets_the_csis_of_its_phases(string capability, string expected)
    {
        var node = NodeAbilities.From(Ber.Decode<VlrCapability>(Sequence(capability).Memory));

        Assert.That(Data($"AD({OCsiBer}{SsCsiBer}{MCsiBer})").For(node), Is.EqualTo(Data(expected)));
    }

    [TestCase("84(05 E0)", $"B1({GprsCsiBer})", Description = "phases 1 to 3")]
    [TestCase("84(04 F0)", $"B1({GprsCsiBer}{MgCsiBer})", Description = "phases 1 to 4")]
    [TestCase("84(04 F0) 86(01 04)", $"B1({GprsCsiBer}{MgCsiBer})", Description = "MG-CSI offered")]
    [TestCase("84(04 F0) 86(01 08)", $"B1({GprsCsiBer})", Description = "only MT-SMS-CSI offered")]
    public void An_sgsn_gets_mg_csi_with_phase_4_unless_it_declines(string capability, string expected)
    {
        var node = NodeAbilities.From(Ber.Decode<SgsnCapability>(Sequence(capability).Memory));

        Assert.That(Data($"B1({GprsCsiBer}{MgCsiBer})").For(node), Is.EqualTo(Data(expected)));
        Assert.That(NodeAbilities.Unpack(node.Packed), Is.EqualTo(node));
    }

    [Test]
    public void Data_without_camel_is_the_same_object_for_every_node()
    {
        var data = Subscription.Default.DataFor(Domain.Cs, msisdn: null);

        Assert.That(data.For(default), Is.SameAs(data));
    }
}
