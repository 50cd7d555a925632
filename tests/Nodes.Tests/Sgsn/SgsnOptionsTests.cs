using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sgsn;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

internal sealed class SgsnOptionsTests
{
    private const string Areas = "areas: [001-01-1-1]\n";
    private const string Gtp = "gtp: 127.0.0.31:2123\n";

    [TestCase(Areas, "lacks the key \"gtp\"")]
    [TestCase(Areas + "gtp: 0.0.0.0:2123", "peers are told this address")]
    [TestCase(Gtp + "areas: [001-01-1]", "an SGSN's are MCC-MNC-LAC-RAC")]
    [TestCase(Areas + Gtp + "gtp_timeout: 0s", "gtp_timeout must be longer")]
    [TestCase(Areas + Gtp + "neighbours: [{ areas: [001-01-2-1], gtp: \"127.0.0.31:2123\" }]", "this node's own")]
    [TestCase(Areas + Gtp + "ggsns: [{ apn: a, gtp: \"[::1]:2123\" }]", "cannot reach")]
    [TestCase(Areas + Gtp + "ggsns: [{ apn: a b, gtp: \"127.0.0.39:2123\" }]", "is not an APN")]
    [TestCase(Areas + Gtp + "ggsns: [{ apn: a, gtp: \"127.0.0.39:1\" }, { apn: A, gtp: \"127.0.0.39:1\" }]", "repeats")]
    public void A_wrong_file_is_refused_with_the_cause(string lines, string complaint) => Assert.That(
        () => TestNetwork.Options<SgsnOptions>(31, "home_networks: []", lines),
        Throws.TypeOf<StartupException>().With.Message.Contains(complaint));
}
