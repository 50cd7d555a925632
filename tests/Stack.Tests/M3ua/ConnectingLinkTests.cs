using SuperChargerMap.Sigtran.M3ua;
using static SuperChargerMap.Sigtran.M3ua.M3uaType;
using static SuperChargerMap.Stack.Tests.M3ua.LinkRig;
using static SuperChargerMap.Stack.Tests.M3ua.Messages;

namespace SuperChargerMap.Stack.Tests.M3ua;

public class ConnectingLinkTests
{
    [Test]
    public void It_comes_up_with_its_settings_and_carries_nothing_before()
    {
        var options = Connecting with { RoutingContext = 7, NetworkAppearance = 4, AspId = 9 };
        var rig = new LinkRig(options with { TrafficMode = TrafficMode.LoadShare });

        Assert.That(rig.Log[0], Is.EqualTo("Link core connects to 127.0.0.1:2905 over a script"));
        Assert.That(rig.Peer.Take(), Is.EqualTo("AspUp"));
        Assert.That(rig.Peer.Last.Require(M3uaTag.AspIdentifier).Number, Is.EqualTo(9));
        Assert.That(rig.Peer.Say(AspUpAck), Is.EqualTo("AspActive LoadShare rc=7"));
        Assert.That(rig.Send(2), Is.False);

        rig.Peer.Say(AspActiveAck);
        rig.Send(2);

        Assert.That(rig.Peer.Take(), Is.EqualTo("Data na=4 rc=7"));
        Assert.That(rig.Peer.Say(Data, Payload(), Context(8)), Is.EqualTo("InvalidRoutingContext rc=8"));
        Assert.That(rig.Peer.Say(Data, Appearance(5), Payload()), Is.EqualTo("InvalidNetworkAppearance na=5"));
        Assert.That(rig.Peer.Say(Data, Payload(), Context(7), Appearance(4)), Is.Empty);
        Assert.That(rig.Delivered, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_request_is_repeated_every_t_ack_until_it_is_answered()
    {
        var rig = new LinkRig(Connecting);

        rig.Loop.Pass(4);
        Assert.That(rig.Peer.Say(AspUpAck), Is.EqualTo("AspUp, AspUp, AspUp, AspActive"));
        rig.Loop.Pass(2);
        Assert.That(rig.Peer.Say(AspActiveAck), Is.EqualTo("AspActive"));
        rig.Loop.Pass(60);
        Assert.That(rig.Peer.Take(), Is.Empty);
    }

    [Test]
    public void It_registers_its_point_code_until_it_gets_a_context()
    {
        var rig = In(AspState.Down, Connecting with { Register = true });

        Assert.That(rig.Peer.Say(AspUpAck), Is.EqualTo("RegistrationRequest pc=1"));
        rig.Peer.Say(RegistrationResponse, Result(RegistrationStatus.PermissionDenied, 0));
        rig.Loop.Pass(2);

        Assert.That(rig.Log, Has.Some.Contains("registration of point code 1 failed: PermissionDenied"));
        Assert.That(
            rig.Peer.Say(RegistrationResponse, Result(RegistrationStatus.Registered, 42)),
            Is.EqualTo("RegistrationRequest pc=1, AspActive rc=42"));
    }

    [TestCase(M3uaError.InvalidRoutingContext, "AspUp, RegistrationRequest pc=1")]
    [TestCase(M3uaError.NoConfiguredAsForAsp, "AspUp, RegistrationRequest pc=1")]
    [TestCase(M3uaError.ProtocolError, "")]
    public void It_registers_again_only_if_the_peer_has_forgotten_its_key(M3uaError error, string requests)
    {
        var rig = In(AspState.Inactive, Connecting with { Register = true });
        rig.Peer.Say(Valid(RegistrationResponse));
        rig.Peer.Say(AspActiveAck);

        rig.Peer.Say(Error, M3uaParameter.Of(M3uaTag.ErrorCode, (uint)error));
        rig.Loop.Pass(2);

        Assert.That(rig.Link.IsActive ? rig.Peer.Take() : rig.Peer.Say(AspUpAck), Is.EqualTo(requests));
    }

    [TestCase(AspDownAck, "AspUp")]
    [TestCase(AspInactiveAck, "AspActive")]
    [TestCase(AspDown, "AspUp")]
    public void What_the_peer_takes_away_is_asked_for_again(M3uaType setback, string request)
    {
        var rig = In(AspState.Active, Connecting);

        rig.Peer.Say(setback);
        rig.Loop.Pass(2);

        Assert.That(rig.Peer.Take(), Is.EqualTo(request));
    }

    [Test]
    public void An_overridden_asp_stands_by_until_its_server_needs_it()
    {
        var rig = In(AspState.Active, Connecting);

        rig.Peer.Say(Notify, Status(NotifyStatus.AlternateAspActive));
        rig.Loop.Pass(60);

        Assert.That(rig.Link.IsActive, Is.False);
        Assert.That(rig.Peer.Say(Notify, Status(NotifyStatus.AsPending)), Is.EqualTo("AspActive"));
    }

    [Test]
    public void After_a_double_exchange_data_carries_the_context_of_its_receiver()
    {
        var rig = In(AspState.Active, Connecting with { RoutingContext = 7 });

        rig.Peer.Say(AspUp);
        rig.Peer.Say(AspActive, Context(8));
        rig.Peer.Say(Data, Context(7), Payload());
        rig.Send(2);

        Assert.That(rig.Delivered, Has.Count.EqualTo(1));
        Assert.That(rig.Peer.Take(), Is.EqualTo("Data rc=8"));
    }

    [Test]
    public void It_reconnects_fast_then_slower_and_logs_the_cause_once()
    {
        var rig = new LinkRig(Connecting, refusing: true);

        rig.Loop.Pass(6);
        rig.Refusing = false;
        rig.Loop.Pass(2);
        rig.Peer.Say(AspUpAck);
        rig.Peer.Say(AspActiveAck);
        rig.Peer.Drop();
        Assert.That(rig.Send(2), Is.False);
        rig.Loop.Pass(1);

        Assert.That(rig.Attempts, Is.EqualTo(new[] { 0, 100, 300, 700, 1500, 3100, 5100, 7100, 8100 }));
        Assert.That(rig.Log, Has.One.EqualTo("Link core is down and keeps trying: connection refused"));
        Assert.That(rig.Peer.Take(), Is.EqualTo("AspUp"));
    }

    [Test]
    public void A_peer_that_stops_answering_heartbeats_is_dropped()
    {
        var rig = In(AspState.Active, Connecting with { Heartbeat = TimeSpan.FromSeconds(10) });
        var peer = rig.Peer;

        rig.Loop.Pass(10);
        Assert.That(peer.Say(HeartbeatAck), Is.EqualTo("Heartbeat"));
        rig.Loop.Pass(19);
        Assert.That(peer.IsClosed, Is.False);
        rig.Loop.Pass(2);

        Assert.That(peer.IsClosed, Is.True);
        Assert.That(rig.Peer, Is.Not.SameAs(peer));
    }

    [Test]
    public void It_stops_with_asp_inactive_and_asp_down_and_stays_down()
    {
        var rig = In(AspState.Active, Connecting with { RoutingContext = 7 });

        var stopped = rig.Stop();
        Assert.That(rig.Peer.Take(), Is.EqualTo("AspInactive rc=7"));
        Assert.That(rig.Peer.Say(AspInactiveAck), Is.EqualTo("AspDown"));
        Assert.That(stopped.IsCompleted, Is.False);
        rig.Peer.Say(AspDownAck);
        Assert.That(stopped.IsCompleted, Is.True);

        rig.Loop.Pass(60);
        Assert.That(rig.Attempts, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_silent_peer_delays_the_stop_by_a_second([Values] AspState state)
    {
        var rig = In(state, Connecting);

        var stopped = rig.Stop();
        rig.Loop.Pass(1);

        Assert.That(stopped.IsCompleted, Is.True);
    }

    [TestCase(DestinationAvailable)]
    [TestCase(DestinationRestricted)]
    public void An_unavailable_destination_is_audited_until_it_is_back(M3uaType goodNews)
    {
        var rig = In(AspState.Active, Connecting with { RoutingContext = 7 });

        rig.Peer.Say(DestinationUnavailable, Affected(5));
        Assert.That((rig.Send(5), rig.Link.CanReach(new PointCode(6))), Is.EqualTo((false, true)));
        rig.Loop.Pass(5);
        Assert.That(rig.Peer.Say(goodNews, Affected(5)), Is.EqualTo("DestinationAudit rc=7 pc=5"));
        rig.Loop.Pass(60);

        Assert.That(rig.Send(5), Is.True);
        Assert.That(rig.Peer.Take(), Is.EqualTo("Data rc=7"));
    }

    [Test]
    public void A_mask_covers_a_range_and_data_from_a_point_code_takes_it_out()
    {
        var rig = In(AspState.Active, Connecting);

        rig.Peer.Say(DestinationUnavailable, Affected(0x02_000009));
        rig.Peer.Say(Data, Payload(origin: 10));

        Assert.That(Enumerable.Range(0, 20).Where(code => !rig.Send(code)), Is.EqualTo(new[] { 8, 9, 11 }));
    }

    [TestCase(3u, false)]
    [TestCase(5u, true)]
    public void Only_the_loss_of_sccp_at_a_destination_stops_traffic_to_it(uint userPart, bool reachable)
    {
        var rig = In(AspState.Active, Connecting);

        rig.Peer.Say(SignallingCongestion, Affected(5));
        rig.Peer.Say(UserPartUnavailable, Affected(5), M3uaParameter.Of(M3uaTag.UserCause, 0x0002_0000 | userPart));

        Assert.That(rig.Send(5), Is.EqualTo(reachable));
    }

    [TestCase(17, new[] { 1, 2, 3, 16 })]
    [TestCase(3, new[] { 1, 2, 1, 2 })]
    public void The_sls_chooses_a_stream_other_than_zero(int streams, int[] expected)
    {
        var rig = In(AspState.Active, Connecting);
        rig.Peer.OutboundStreams = (ushort)streams;

        Array.ForEach<byte>([0, 1, 2, 15], sls => rig.Send(2, sls));

        Assert.That(rig.Peer.Heard[^4..].Select(each => each.Stream), Is.EqualTo(expected));
        Assert.That(rig.Peer.Heard[..^4].Select(each => each.Stream), Is.All.Zero);
    }
}
