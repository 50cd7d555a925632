using SuperChargerMap.Sigtran.M3ua;
using static SuperChargerMap.Sigtran.M3ua.M3uaType;
using static SuperChargerMap.Stack.Tests.M3ua.LinkRig;
using static SuperChargerMap.Stack.Tests.M3ua.Messages;

namespace SuperChargerMap.Stack.Tests.M3ua;

public class ListeningLinkTests
{
    [TestCase(null, null, "")]
    [TestCase(null, 7u, " rc=7")]
    [TestCase(7u, 7u, " rc=7")]
    [TestCase(7u, null, "")]
    public void Asp_active_is_accepted_with_or_without_a_context_which_data_echoes(uint? ours, uint? its, string echo)
    {
        var rig = In(AspState.Inactive, Listening with { RoutingContext = ours });

        var answer = rig.Peer.Say(AspActive, M3uaParameter.IfSet(M3uaTag.RoutingContext, its));
        rig.Send(2);

        Assert.That(answer, Does.StartWith($"AspActiveAck{echo}, AsActive"));
        Assert.That(rig.Peer.Take(), Is.EqualTo($"Data{echo}"));
    }

    [Test]
    public void A_context_or_mode_that_differs_from_the_configured_one_is_refused()
    {
        var rig = In(AspState.Inactive, Listening with { RoutingContext = 7, TrafficMode = TrafficMode.LoadShare });

        Assert.That(rig.Peer.Say(AspActive, Context(7, 8)), Is.EqualTo("InvalidRoutingContext rc=8"));
        Assert.That(rig.Peer.Say(AspActive, Mode(TrafficMode.Override)), Is.EqualTo("UnsupportedTrafficModeType"));
        Assert.That(rig.Link.IsActive, Is.False);
    }

    [Test]
    public void An_asp_stays_active_until_its_last_context_is_given_up()
    {
        var rig = new LinkRig(Listening);
        var peer = rig.AcceptActive(Context(7, 8));

        Assert.That(peer.Say(AspInactive, Context(7)), Is.EqualTo("AspInactiveAck rc=7"));
        Assert.That(peer.Say(Data, Context(7), Payload()), Is.EqualTo("InvalidRoutingContext rc=7"));
        rig.Send(2);
        Assert.That(peer.Say(AspInactive, Context(8)), Does.StartWith("Data rc=8, AspInactiveAck rc=8, AsPending"));
    }

    [TestCase(null, NetworkIndicator.National)]
    [TestCase(NetworkIndicator.NationalSpare, NetworkIndicator.NationalSpare)]
    public void Data_repeats_the_network_indicator_unless_one_is_set(NetworkIndicator? set, NetworkIndicator sent)
    {
        var rig = In(AspState.Active, Listening with { NetworkIndicator = set });
        var data = new ProtocolData(new(2), new(1), Udt) { NetworkIndicator = NetworkIndicator.National };

        rig.Peer.Say(Data, Appearance(4), data.ToParameter());
        rig.Send(2);

        Assert.That(rig.Peer.Take(), Is.EqualTo("Data na=4"));
        Assert.That(ProtocolData.From(rig.Peer.Last).NetworkIndicator, Is.EqualTo(sent));
    }

    [Test]
    public void Point_codes_are_learnt_from_data_from_registration_and_from_our_own_asp_up()
    {
        var rig = new LinkRig(Listening);
        var sender = rig.AcceptActive();
        sender.Say(Data, Payload(origin: 2));
        var registrant = rig.AcceptActive();
        registrant.Say(RegistrationRequest, Key(3));
        var sibling = rig.AcceptActive();
        sibling.Say(AspUp, Introduction.Of(new PointCode(4)));
        sibling.Say(AspActive);

        Array.ForEach([2, 3, 3, 4, 4, 4], destination => rig.Send(destination));
        sender.Drop();

        Assert.That((sender.DataCount, registrant.DataCount, sibling.DataCount), Is.EqualTo((1, 2, 3)));
        Assert.That(rig.Send(2), Is.False);
    }

    [TestCase(9, true)]
    [TestCase(null, false)]
    public void An_unknown_point_code_is_tried_only_through_a_configured_peer(int? peer, bool reachable)
    {
        var rig = In(AspState.Active, Listening with { PointCode = peer is { } code ? new PointCode(code) : null });
        rig.Peer.Say(Data, Payload(origin: 2));

        Assert.That(rig.Send(5), Is.EqualTo(reachable));
    }

    [Test]
    public void An_answer_goes_to_the_association_that_asked_even_if_others_share_its_point_code()
    {
        var rig = new LinkRig(Listening);
        ScriptedPeer[] peers = [rig.AcceptActive(), rig.AcceptActive(), rig.AcceptActive()];
        Array.ForEach(peers, peer => peer.Say(Data, Payload()));

        rig.Send(2, association: rig.Delivered[1].Association);
        Assert.That(peers.Select(peer => peer.DataCount), Is.EqualTo(new[] { 0, 1, 0 }));

        peers[1].Drop();
        rig.Send(2, association: rig.Delivered[1].Association);
        Assert.That(peers.Select(peer => peer.DataCount), Is.EqualTo(new[] { 0, 1, 1 }));
    }

    [TestCase(TrafficMode.Override, 0, 4)]
    [TestCase(TrafficMode.LoadShare, 2, 2)]
    [TestCase(TrafficMode.Broadcast, 4, 4)]
    public void The_asps_of_a_server_get_traffic_as_their_mode_says(TrafficMode mode, int toFirst, int toSecond)
    {
        var rig = new LinkRig(Listening with { RoutingContext = 7 });
        var first = rig.AcceptActive(Mode(mode));
        var second = rig.AcceptActive(Mode(mode));

        Array.ForEach<byte>([0, 1, 2, 3], sls => rig.Send(2, sls));

        Assert.That((first.DataCount, second.DataCount), Is.EqualTo((toFirst, toSecond)));
    }

    [Test]
    public void An_overridden_asp_is_told_so_and_is_called_back_when_the_other_is_lost()
    {
        var rig = new LinkRig(Listening with { RoutingContext = 7 });
        var first = rig.AcceptActive(Mode(TrafficMode.Override));

        rig.AcceptActive(Mode(TrafficMode.Override)).Drop();

        Assert.That(first.Take(), Is.EqualTo("AlternateAspActive rc=7, AsPending rc=7, AsInactive rc=7"));
    }

    [Test]
    public void Strangers_that_chose_the_same_context_do_not_override_each_other()
    {
        var rig = new LinkRig(Listening);

        rig.AcceptActive(Mode(TrafficMode.Override), Context(1));
        rig.AcceptActive(Mode(TrafficMode.Override), Context(1));

        Assert.That(rig.Link.Associations.Count(each => each.State == AspState.Active), Is.EqualTo(2));
    }

    [Test]
    public void Each_routing_key_gets_its_own_result()
    {
        var rig = In(AspState.Inactive, Listening with { NetworkAppearance = 4 });

        var answer = rig.Peer.Say(
            RegistrationRequest,
            Key(2), Key(2), Key(1), Key(null), Key(3, Appearance(5)), Key(3, Mode((TrafficMode)9)));

        Assert.That(answer, Is.EqualTo(
            "RegistrationResponse Registered rc=100002 AlreadyRegistered rc=100002 InvalidDpc rc=0 " +
            "InvalidRoutingKey rc=0 InvalidNetworkAppearance rc=0 UnsupportedTrafficMode rc=0"));
    }

    [Test]
    public void A_key_can_be_deregistered_only_while_it_is_not_active()
    {
        var rig = In(AspState.Inactive, Listening with { RoutingContext = 7 });
        rig.Peer.Say(RegistrationRequest, Key(2));
        rig.Peer.Say(AspActive, Context(100002));

        Assert.That(rig.Peer.Say(DeregistrationRequest, Context(100002)), Does.EndWith("AspActive"));
        rig.Peer.Say(AspInactive);
        Assert.That(rig.Peer.Say(DeregistrationRequest, Context(100002)), Does.EndWith("Deregistered"));
        Assert.That(rig.Peer.Say(AspActive, Context(100002)), Does.StartWith("InvalidRoutingContext"));
    }

    [Test]
    public void Keys_and_contexts_past_their_limits_are_refused()
    {
        var rig = In(AspState.Inactive, Listening);
        uint[] many = [.. Enumerable.Range(10, 65).Select(number => (uint)number)];

        var results = rig.Peer.Say(RegistrationRequest, [.. many.Select(code => (M3uaParameter?)Key(code))]);

        Assert.That(results, Does.EndWith("Registered rc=100073 InsufficientResources rc=0"));
        Assert.That(rig.Peer.Say(AspActive, Context(many)), Is.EqualTo("RefusedManagementBlocking"));
    }

    [Test]
    public void The_peer_is_told_that_only_sccp_at_our_own_point_code_is_here()
    {
        var rig = In(AspState.Active, Listening);
        var isup = new ProtocolData(new(2), new(1), Udt) { ServiceIndicator = 5 };

        Assert.That(rig.Peer.Say(Data, Payload(destination: 9)), Is.EqualTo("DestinationUnavailable pc=9"));
        Assert.That(rig.Peer.Say(Data, isup.ToParameter()), Is.EqualTo("UserPartUnavailable pc=1"));
        Assert.That(rig.Peer.Last.Require(M3uaTag.UserCause).Number, Is.EqualTo(0x0001_0005));
        Assert.That(
            rig.Peer.Say(DestinationAudit, Affected(1, 9)),
            Is.EqualTo("DestinationUnavailable pc=9, DestinationAvailable pc=1"));
        Assert.That(rig.Delivered, Is.Empty);
    }

    [TestCase("02000301 00000008", "InvalidVersion")]
    [TestCase("01000701 00000008", "UnsupportedMessageClass")]
    [TestCase("01000309 00000008", "UnsupportedMessageType")]
    [TestCase("01000301 00000020", "ProtocolError")]
    [TestCase("0100", "ProtocolError")]
    [TestCase("01000101 00000008", "MissingParameter")]
    [TestCase("01000101 00000010 02100008 00000002", "ParameterFieldError")]
    [TestCase("01000401 00000010 00060007 00000100", "ParameterFieldError")]
    [TestCase("01000401 00000010 00060000 00000001", "ParameterFieldError")]
    [TestCase("01000401 00000010 000b0008 00000009", "UnsupportedTrafficModeType")]
    [TestCase("01000901 00000010 02070008 020a0010", "ParameterFieldError")]
    [TestCase("01000205 00000018 00120008 03000008 02040008 00000003", "InvalidParameterValue")]
    [TestCase("01000000 00000008", "", Description = "an Error is never answered")]
    public void Bad_input_gets_its_error_is_counted_and_leaves_the_link_active(string hex, string error)
    {
        var rig = In(AspState.Active, Listening);

        var answer = rig.Peer.Say(Convert.FromHexString(string.Concat(hex.Split(' '))));

        Assert.That((answer, rig.Link.BadInput.Count, rig.Link.IsActive), Is.EqualTo((error, 1, true)));
    }

    [Test]
    public void A_silent_connection_loses_its_place_only_if_its_asp_is_down([Values] AspState state)
    {
        var rig = In(state, Listening);

        rig.Loop.Pass(60);

        Assert.That(rig.Peer.IsClosed, Is.EqualTo(state == AspState.Down));
    }

    [Test]
    public void A_flapping_peer_cannot_flood_the_log()
    {
        var rig = In(AspState.Inactive, Listening);

        for (var i = 0; i < 500; i++)
        {
            rig.Peer.Say(AspActive);
            rig.Peer.Say(AspInactive);
        }

        rig.Loop.Pass(10);
        Assert.That(rig.Log[200..], Has.Exactly(1).Items.And.All.StartsWith("801 more changes of state"));
    }

    [Test]
    public void On_stop_the_peers_are_taken_down_and_closed()
    {
        var rig = In(AspState.Active, Listening);

        var stopped = rig.Stop();

        Assert.That((rig.Peer.Take(), rig.Peer.IsClosed, stopped.IsCompleted), Is.EqualTo(("AspDownAck", true, true)));
    }
}
