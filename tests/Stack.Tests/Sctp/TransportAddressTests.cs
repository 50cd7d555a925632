using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.Sctp;

public class TransportAddressTests
{
    [TestCase("127.0.0.1:2905", "127.0.0.1:2905")]
    [TestCase("10.0.0.1, 10.0.1.1:2905", "10.0.0.1,10.0.1.1:2905")]
    [TestCase("[::1],[2001:DB8::1]:0", "[::1],[2001:db8::1]:0")]
    [TestCase("localhost:2905", "127.0.0.1:2905")]
    public void An_address_is_read_and_written(string text, string written)
    {
        Assert.That(TransportAddress.Parse(text).ToString(), Is.EqualTo(written));
        Assert.That(TransportAddress.Parse(text), Is.EqualTo(TransportAddress.Parse(written)));
    }

    [TestCase("127.0.0.1", "with a port")]
    [TestCase("127.0.0.1:65536", "with a port")]
    [TestCase(":2905", "with a port")]
    [TestCase("10.1:2905", "not a host name or an address")]
    [TestCase("10.0.0.256:2905", "not a host name or an address")]
    [TestCase("10.0.0.1,:2905", "not a host name or an address")]
    [TestCase("10.0.0.1,[::1]:2905", "mixes IPv4 and IPv6")]
    public void A_wrong_address_is_explained(string text, string cause) =>
        Assert.That(() => TransportAddress.Parse(text), Throws.TypeOf<FormatException>().With.Message.Contains(cause));
}
