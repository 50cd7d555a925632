using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Stack.Tests.M3ua;

public class LinkOptionsTests
{
    [TestCase("0", 0)]
    [TestCase("16383", 16383)]
    [TestCase("0.0.1", 1)]
    [TestCase("1-1-1", 2057)]
    [TestCase("7.255.7", 16383)]
    public void A_point_code_is_a_number_or_three_fields(string text, int value) =>
        Assert.That(PointCode.Parse(text).Value, Is.EqualTo(value));

    [Test]
    public void Anything_else_is_refused_with_the_forms_that_would_do(
        [Values("", "16384", "-1", "1.2", "8.0.0", "0.256.0", "0.0.8", "one")] string text) =>
        Assert.That(() => PointCode.Parse(text), Throws.TypeOf<FormatException>().With.Message.Contains("3-8-3"));

    [Test]
    public void Each_fault_of_the_links_is_reported_with_its_key()
    {
        LinkOptions[] links =
        [
            LinkRig.Listening,
            LinkRig.Connecting,
            new() { Name = "nowhere" },
            LinkRig.Listening with { Name = "open", Register = true, UdpPort = 9899, AckTimeout = TimeSpan.Zero },
        ];
        List<string> faults = [];

        LinkOptions.Validate(links, (key, message) => faults.Add($"{key} {message}"));

        Assert.That(faults, Is.EqualTo(new[]
        {
            "links[1].name an earlier link is called \"core\" too: rename one of them",
            "links[2] needs exactly one of listen and connect, as HOST:PORT",
            "links[3].register is for a link that connects: remove it, or change listen to connect",
            "links[3].ack_timeout is not above zero: write a time such as 2s",
            "links[3].udp_port is for SCTP over UDP: remove it, or write transport: sctp-udp",
        }));
    }
}
