using SuperChargerMap.Sigtran.M3ua;
using static SuperChargerMap.Sigtran.M3ua.M3uaType;
using static SuperChargerMap.Stack.Tests.M3ua.LinkRig;
using static SuperChargerMap.Stack.Tests.M3ua.Messages;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>What the ASPs of a listening link are told about their server (RFC 4666 4.3.4.5).</summary>
public class NotifyTests
{
    [Test]
    public void A_notify_names_the_context_that_the_peer_chose()
    {
        var peer = new LinkRig(Listening).AcceptActive(Context(8));

        Assert.That(peer.Say(AspInactive), Is.EqualTo("AspInactiveAck, AsPending rc=8, AsInactive rc=8"));
    }

    [Test]
    public void A_standby_hears_each_change_of_the_server_and_nothing_else()
    {
        var rig = In(AspState.Inactive, Listening with { RoutingContext = 7 });
        var standby = rig.Peer;

        var first = rig.AcceptActive();
        var second = rig.AcceptActive();
        Assert.That(first.Say(AspInactive), Is.EqualTo("AspInactiveAck"));
        Assert.That(standby.Take(), Is.EqualTo("AsActive rc=7"));

        second.Say(AspDown);
        Assert.That(standby.Take(), Is.EqualTo("AsPending rc=7, AsInactive rc=7"));
    }

    [Test]
    public void An_overridden_asp_learns_the_identifier_of_the_alternate()
    {
        var rig = new LinkRig(Listening with { RoutingContext = 7, TrafficMode = TrafficMode.Override });
        var first = rig.AcceptActive();

        rig.Accept().Say(AspUp, M3uaParameter.Of(M3uaTag.AspIdentifier, 22));
        rig.Peer.Say(AspActive);

        Assert.That(first.Take(), Is.EqualTo("AlternateAspActive rc=7"));
        Assert.That(first.Last.Require(M3uaTag.AspIdentifier).Number, Is.EqualTo(22));
    }
}
