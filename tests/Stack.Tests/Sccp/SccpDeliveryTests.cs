using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Stack.Tests.Sccp.SccpRig;

namespace SuperChargerMap.Stack.Tests.Sccp;

public class SccpDeliveryTests
{
    private static readonly SccpAddress Eir = SccpAddress.E164("9990001", Subsystem.Eir);
    private static readonly SccpAddress Management = SccpAddress.Create(null, Subsystem.Management);

    private static SccpAddress[] AddressesOfTheHlr =>
    [
        SccpAddress.E164("4412345", Subsystem.Hlr),
        SccpAddress.E214("99901000000001", Subsystem.Hlr),
        SccpAddress.Create(null, Subsystem.Hlr),
        SccpAddress.Create(Hlr.Title, null),
        SccpAddress.Create(Hlr.Title, Subsystem.Unknown),
    ];

    [Test]
    public void A_message_is_delivered_by_its_subsystem_whatever_its_title(
        [ValueSource(nameof(AddressesOfTheHlr))] SccpAddress called,
        [Values(SccpMessageType.Udt, SccpMessageType.Xudt, SccpMessageType.Ludt)] SccpMessageType type)
    {
        var rig = new SccpRig();

        rig.Receive(Udt(called) with { Type = type });

        Assert.That(rig.Delivered.Single().Called, Is.EqualTo(called));
        Assert.That(rig.Delivered[0].Data.ToArray(), Is.EqualTo(Octets(3)));
    }

    [TestCase(SccpMessageType.Udt, SccpMessageType.Udts)]
    [TestCase(SccpMessageType.Xudt, SccpMessageType.Xudts)]
    [TestCase(SccpMessageType.Ludt, SccpMessageType.Ludts)]
    public void A_message_for_an_unequipped_subsystem_is_returned_if_it_asks(SccpMessageType type, SccpMessageType back)
    {
        var rig = new SccpRig();

        rig.Receive(Udt(Eir) with { Type = type });
        rig.Receive(Udt(Eir) with { Type = type, ReturnOnError = false });

        var returned = rig.A.Packets.Single();
        Assert.That((returned.Type, returned.ReturnCause), Is.EqualTo((back, ReturnCause.UnequippedUser)));
        Assert.That((returned.Called, returned.Calling), Is.EqualTo((Vlr, Eir)));
        Assert.That(returned.Data.ToArray(), Is.EqualTo(Octets(3)));
        Assert.That(rig.Layer.BadInput.Count, Is.EqualTo(2));
    }

    [Test]
    public void A_title_that_would_use_up_the_last_hop_is_returned()
    {
        var rig = new SccpRig();

        rig.Receive(Udt(Hlr) with { Type = SccpMessageType.Xudt, HopCounter = 2 });
        rig.Receive(Udt(SccpAddress.Create(null, Subsystem.Hlr)) with { Type = SccpMessageType.Xudt, HopCounter = 1 });
        rig.Receive(Udt(Hlr) with { Type = SccpMessageType.Xudt, HopCounter = 1 });

        Assert.That(rig.Delivered, Has.Count.EqualTo(2));
        Assert.That(rig.A.Packets.Single().ReturnCause, Is.EqualTo(ReturnCause.HopCounterViolation));
    }

    [Test]
    public void A_returned_message_reaches_its_sender_with_the_addresses_as_they_were_sent()
    {
        var rig = new SccpRig();

        rig.Receive(Udt(Vlr, Hlr).Returned(ReturnCause.SubsystemFailure));
        rig.Receive(Udt(Vlr, Eir).Returned(ReturnCause.SubsystemFailure));

        var (message, cause) = rig.Returned.Single();
        Assert.That((message.Called, message.Calling, cause), Is.EqualTo((Vlr, Hlr, ReturnCause.SubsystemFailure)));
        Assert.That(rig.A.Sent, Is.Empty, "a returned message is never returned");
    }

    [Test]
    public void Malformed_and_misrouted_messages_are_counted_and_dropped()
    {
        var rig = new SccpRig();

        rig.Receive([0xde, 0xad]);
        rig.Receive(Udt(Hlr).Encode(), destination: 9);
        rig.Receive(Udt(Management));

        Assert.That((rig.Layer.BadInput.Count, rig.Delivered.Count, rig.A.Sent.Count), Is.EqualTo((3, 0, 0)));
    }

    [TestCase(Subsystem.Hlr, "0106010000")]
    [TestCase(Subsystem.Management, "0101010000")]
    [TestCase(Subsystem.Eir, null)]
    public void A_subsystem_test_is_answered_only_for_a_subsystem_in_service(Subsystem tested, string? answer)
    {
        var rig = new SccpRig();

        rig.Receive(Scmg(ScmgType.SubsystemStatusTest, tested, 1));

        var answers = rig.A.Packets.Select(each => Convert.ToHexString(each.Data.Span));
        Assert.That(answers.SingleOrDefault(), Is.EqualTo(answer));
    }

    [Test]
    public void We_speak_for_no_other_point_code_and_no_peer_speaks_for_ours()
    {
        var rig = new SccpRig();

        rig.Receive(Scmg(ScmgType.SubsystemStatusTest, Subsystem.Hlr, 9));
        rig.Receive(Scmg(ScmgType.SubsystemProhibited, Subsystem.Hlr, 1));
        rig.Loop.Pass(10);

        Assert.That(rig.A.Sent, Is.Empty);
    }

    [TestCase(true, 9)]
    [TestCase(false, 2)]
    public void Answers_go_past_a_relay_only_to_a_sender_that_routes_on_its_point_code(bool onSubsystem, int expected)
    {
        var rig = new SccpRig();
        var sender = SccpAddress.Create(Vlr.Title, Subsystem.Vlr, new(9), onSubsystem);

        rig.Receive(Udt(Eir, sender), origin: 2);
        rig.Receive(Udt(Hlr, sender), origin: 2);
        rig.Send(sender, path: rig.Delivered.Single().Path);

        Assert.That(rig.A.Sent.Select(each => each.Destination.Value), Is.EqualTo(new[] { expected, expected }));
    }

    [Test]
    public void A_prohibited_subsystem_is_avoided_and_tested_until_it_is_allowed()
    {
        var rig = new SccpRig([new() { Prefix = "", Links = ["a", "b"] }]);

        rig.Receive(Scmg(ScmgType.SubsystemProhibited, Subsystem.Vlr, 2));
        rig.Send(Vlr);
        rig.Loop.Pass(10);
        rig.Receive(Scmg(ScmgType.SubsystemAllowed, Subsystem.Vlr, 2));
        rig.Loop.Pass(60);
        rig.Send(Vlr);

        Assert.That(rig.B.Sent, Has.Count.EqualTo(1));
        Assert.That(
            rig.A.Packets.Select(each => Convert.ToHexString(each.Data.Span)),
            Is.EqualTo(new[] { "0307020000", "0307020000", "000102" }));
    }

    [Test]
    public void A_prohibited_subsystem_that_sends_something_can_be_answered()
    {
        var rig = WithDefaultRoute();
        rig.Receive(Scmg(ScmgType.SubsystemProhibited, Subsystem.Vlr, 2));
        var failure = Assert.Throws<SccpRoutingException>(() => rig.Send(Vlr))!;

        rig.Receive(Udt(Hlr));
        rig.Send(Vlr);

        Assert.That(failure.Cause, Is.EqualTo(ReturnCause.SubsystemFailure));
        Assert.That(rig.A.Sent, Has.Count.EqualTo(1));
    }

    [Test]
    public void No_more_subsystems_are_tested_than_the_limit()
    {
        var rig = new SccpRig();
        for (var node = 10; node < 400; node++)
        {
            rig.Receive(Scmg(ScmgType.SubsystemProhibited, Subsystem.Vlr, node));
        }

        rig.Loop.Pass(5);

        Assert.That(rig.A.Sent, Has.Count.EqualTo(SubsystemManagement.MaxProhibited));
    }

    private static SccpPacket Scmg(ScmgType type, Subsystem subsystem, int node) =>
        new(SccpMessageType.Udt, Management, Management, new ScmgMessage(type, subsystem, new(node)).Encode());
}
