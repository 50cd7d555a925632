using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Stack.Tests.Sccp.SccpRig;

namespace SuperChargerMap.Stack.Tests.Sccp;

public class SccpRoutingTests
{
    [TestCase("9990021", 30)]
    [TestCase("999002", 30)]
    [TestCase("99900", 20)]
    [TestCase("9990031", 20)]
    [TestCase("12345", 2)]
    public void The_longest_prefix_wins_and_the_peer_is_the_default_destination(string title, int destination)
    {
        var rig = new SccpRig(
        [
            new() { Prefix = "999", Link = "a", PointCode = new PointCode(20) },
            new() { Prefix = "", Link = "a" },
            new() { Prefix = "999002", Link = "a", PointCode = new PointCode(30) },
            new() { Prefix = "99900210", Link = "b" },
        ]);

        rig.Send(SccpAddress.E164(title, Subsystem.Vlr));

        Assert.That(rig.A.Sent.Single().Destination.Value, Is.EqualTo(destination));
    }

    [Test]
    public void Failover_uses_the_second_link_only_while_the_first_is_down()
    {
        var rig = new SccpRig([new() { Prefix = "", Links = ["a", "b"] }]);

        rig.Send(Vlr, sls: 1);
        rig.A.Active = false;
        rig.Send(Vlr, sls: 2);
        rig.A.Active = true;
        rig.Send(Vlr, sls: 3);

        Assert.That(rig.A.Sent.Select(each => each.Sls), Is.EqualTo(new[] { 1, 3 }));
        Assert.That(rig.B.Sent.Select(each => (each.Sls, each.Destination.Value)), Is.EqualTo(new[] { (2, 3) }));
    }

    [Test]
    public void Load_is_shared_by_sls_among_the_active_links_alone()
    {
        var rig = new SccpRig([new() { Prefix = "", Links = ["a", "b"], Mode = RouteMode.LoadShare }]);

        for (byte sls = 0; sls < 8; sls++)
        {
            rig.B.Active = sls >= 4;
            rig.Send(Vlr, sls: sls);
        }

        Assert.That(rig.A.Sent.Select(each => each.Sls), Is.EqualTo(new[] { 0, 1, 2, 3, 4, 6 }));
        Assert.That(rig.B.Sent.Select(each => each.Sls), Is.EqualTo(new[] { 5, 7 }));
    }

    [TestCase(true)]
    [TestCase(false)]
    public void An_answer_goes_back_the_way_that_the_request_came_without_any_route(bool callerHasTitle)
    {
        var rig = new SccpRig();
        var caller = callerHasTitle ? Vlr : SccpAddress.Create(null, Subsystem.Vlr);
        rig.Receive(Udt(Hlr, caller), origin: 77);

        rig.Send(rig.Delivered[0].Calling, sls: rig.Delivered[0].Sls, path: rig.Delivered[0].Path);

        var sent = rig.A.Sent.Single();
        Assert.That((sent.Origin.Value, sent.Destination.Value, sent.Sls, sent.Association), Is.EqualTo((1, 77, 5, 7)));
        Assert.That(rig.A.Packets[0].Called, Is.EqualTo(caller));
    }

    [TestCase(true, 3)]
    [TestCase(false, 77)]
    public void An_answer_takes_another_link_when_its_own_is_down(bool callerHasTitle, int destination)
    {
        var rig = new SccpRig([new() { Prefix = "999", Link = "b" }]);
        rig.A.Active = false;

        rig.Send(callerHasTitle ? Vlr : SccpAddress.Create(null, Subsystem.Vlr), path: new(rig.A, new PointCode(77)));

        Assert.That(rig.B.Sent.Single().Destination.Value, Is.EqualTo(destination));
    }

    [Test]
    public void An_address_with_a_point_code_and_no_title_takes_the_link_to_that_peer()
    {
        var rig = WithDefaultRoute();

        rig.Send(SccpAddress.Create(null, Subsystem.Vlr, new PointCode(3)));

        Assert.That(rig.B.Sent, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_failure_names_the_title_the_route_and_the_links()
    {
        var rig = new SccpRig([new() { Prefix = "999", Links = ["a", "b"] }]);
        rig.A.Active = rig.B.Active = false;

        var down = Assert.Throws<SccpRoutingException>(() => rig.Send(Vlr))!;
        var unknown = Assert.Throws<SccpRoutingException>(() => rig.Send(SccpAddress.E214("123", Subsystem.Hlr)))!;

        Assert.That(down.Cause, Is.EqualTo(ReturnCause.MtpFailure));
        Assert.That(down.Message, Does.Match("9990021 SSN 7: route \"999\" .* 2 on link \"a\".* 3 on link \"b\""));
        Assert.That(unknown.Cause, Is.EqualTo(ReturnCause.NoTranslationForAddress));
        Assert.That(unknown.Message, Does.Contain("E.214 123 SSN 6: no route matches this title: add its prefix"));
    }

    [Test]
    public void A_full_queue_is_reported_as_congestion()
    {
        var rig = WithDefaultRoute();
        rig.A.Full = true;

        var failure = Assert.Throws<SccpRoutingException>(() => rig.Send(Vlr))!;

        Assert.That(failure.Cause, Is.EqualTo(ReturnCause.NetworkCongestion));
    }

    [Test]
    public void Each_fault_of_the_routes_is_reported_with_its_key()
    {
        LinkOptions[] links = [new() { Name = "core", PointCode = new PointCode(2) }, new() { Name = "open" }];
        RouteOptions[] routes =
        [
            new() { Prefix = "1", Link = "stp" },
            new() { Prefix = "+2", Link = "core" },
            new() { Prefix = "1", Link = "core" },
            new() { Prefix = "3" },
            new() { Prefix = "4", Link = "open" },
            new() { Prefix = "5", Link = "open", PointCode = new PointCode(5) },
        ];
        List<string> faults = [];

        RouteOptions.Validate(routes, links, (key, message) => faults.Add($"{key} {message}"));

        Assert.That(faults, Is.EqualTo(new[]
        {
            "routes[0] names link \"stp\", but the links are: core, open",
            "routes[1].prefix \"+2\" is not digits: write a title's start, or \"\" for all",
            "routes[2].prefix routes[0] has \"1\" too: make them one route with links: [A, B]",
            "routes[3] needs exactly one of link and links: write link: NAME, or links: [FIRST, SECOND]",
            "routes[4] has no destination: give point_code to this route or to link \"open\"",
        }));
    }
}
