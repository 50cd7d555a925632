using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Nodes.Tests.Serving;

[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class ShortMessageTests(Domain domain)
{
    [Test]
    public void Messages_of_one_dialogue_reach_the_inbox() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        var second = Scene.Message() with { SmRpDa = new() { NoSmRpDa = true }, SmRpOa = new() { NoSmRpOa = true } };

        Assert.That(
            await lab.TextAsync(Scene.Message() with { MoreMessagesToSend = true }, second), Is.EqualTo("delivered"));

        var inbox = lab.Visitor.Presence!.Inbox!.Select(message => (message.ServiceCentre, message.From, message.Text));
        Assert.That(inbox, Is.EqualTo(Enumerable.Repeat(("9990042", "99912345", "hello"), 2)));
    });

    [Test]
    public void The_inbox_drops_its_oldest() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        for (var sent = 0; sent <= MtShortMessageTransfer.InboxSize; sent++)
        {
            Assert.That(await lab.TextAsync(), Is.EqualTo("delivered"));
        }

        Assert.That(lab.Visitor.Presence!.Inbox, Has.Count.EqualTo(MtShortMessageTransfer.InboxSize));
    });

    [Test]
    public void A_detached_mobile_is_absent_and_its_attach_alerts_once() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        lab.Node.Detach(Scene.Imsi);
        Assert.That(await lab.TextAsync(), Is.EqualTo(lab.Either("absent 1", "absent 6")));

        await lab.UpdateAsync(UpdateType.Attach);
        await lab.UpdateAsync(UpdateType.Periodic);

        var alert = lab.Hlr.Take<ReadyForSmArg>().Single();
        Assert.That(
            (alert.AlertReason, alert.AlertReasonIndicator), Is.EqualTo((AlertReason.MsPresent, domain == Domain.Ps)));
    });

    [Test]
    public void A_mobile_out_of_coverage_is_absent_and_its_return_alerts() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        await lab.ChangeAsync(new() { InCoverage = false });
        Assert.That(await lab.TextAsync(), Is.EqualTo(lab.Either("absent 0", "absent 5")));
        Assert.That(lab.Hlr.Take<ReadyForSmArg>(), Is.Empty);

        await lab.ChangeAsync(new() { InCoverage = true });

        Assert.That(lab.Hlr.Take<ReadyForSmArg>(), Has.Count.EqualTo(1));
        Assert.That(await lab.TextAsync(), Is.EqualTo("delivered"));
    });

    [Test]
    public void The_alert_survives_a_skipped_download_and_a_lost_message() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        lab.Node.Detach(Scene.Imsi);
        await lab.TextAsync();
        lab.Network.Links.Loss = 1;
        await lab.UpdateAsync(UpdateType.Attach);
        await lab.WaitAsync(1);
        lab.Network.Links.Loss = 0;
        await lab.CancelAsync();

        await lab.ArriveAsync();

        Assert.That((lab.Hlr.Take<ReadyForSmArg>().Count, lab.Hlr.Downloads), Is.EqualTo((1, 1)));
    });

    [Test]
    public void A_full_memory_refuses_and_alerts_when_it_has_room([Values] bool awayMeanwhile) =>
        Scene.Run(domain, "", async lab =>
        {
            await lab.ArriveAsync();
            await lab.ChangeAsync(new() { MemoryFull = true });
            Assert.That(await lab.TextAsync(), Is.EqualTo("MemoryCapacityExceeded"));
            if (awayMeanwhile)
            {
                await lab.CancelAsync();
                await lab.ArriveAsync();
            }

            await lab.ChangeAsync(new() { MemoryFull = false });

            Assert.That(lab.Hlr.Take<ReadyForSmArg>().Single().AlertReason, Is.EqualTo(AlertReason.MemoryAvailable));
        });

    [Test]
    public void Clause_5_2_4_2_an_evicted_mobile_is_purged_and_others_are_unidentified() =>
        Scene.Run(domain, "capacity: 1", async lab =>
        {
            Assert.That(await lab.TextAsync(), Is.EqualTo("unidentifiedSubscriber"));
            await lab.ArriveAsync(1);
            await lab.CancelAsync();
            Assert.That(await lab.TextAsync(), Is.EqualTo("unidentifiedSubscriber"));

            await lab.ArriveAsync(1, 2);

            Assert.That(await lab.TextAsync(), Is.EqualTo(lab.Either("absent 4", "absent 8")));
        });

    [Test]
    public void A_second_message_during_paging_finds_the_mobile_busy() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        await lab.ChangeAsync(new() { InCoverage = false });
        var first = lab.TextAsync();

        Assert.That(await lab.TextAsync(), Is.EqualTo("subscriberBusyForMT-SMS"));
        await lab.ChangeAsync(new() { InCoverage = true });
        Assert.That(await first, Is.EqualTo("delivered"));
    });

    [Test]
    public void The_handset_may_be_unfit() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        await lab.ChangeAsync(new() { SmsCapable = false });
        Assert.That(await lab.TextAsync(), Is.EqualTo("EquipmentNotSmEquipped"));
        await lab.ChangeAsync(new() { Stolen = true });
        Assert.That(await lab.TextAsync(), Is.EqualTo("illegalEquipment"));
    });

    [Test]
    public void A_faulty_message_gets_its_error() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();
        var message = Scene.Message();

        Assert.That(
            await lab.TextAsync(message with { SmRpDa = new() { NoSmRpDa = true } }), Is.EqualTo("dataMissing"));
        Assert.That(
            await lab.TextAsync(message with { SmRpOa = new() { Msisdn = ScriptedHlr.Number } }),
            Is.EqualTo("unexpectedDataValue"));
        Assert.That(await lab.TextAsync(message with { SmRpUi = [1, 0, 0] }), Is.EqualTo("EquipmentProtocolError"));
    });

    [Test]
    public void A_node_without_the_service_refuses() =>
        Scene.Run(domain, "unsupported_teleservices: [sms-mt]", async lab =>
        {
            await lab.ArriveAsync();

            Assert.That(await lab.TextAsync(), Is.EqualTo("facilityNotSupported"));
        });

    [Test]
    public void The_mobile_is_authenticated_for_a_message() => Scene.Run(domain, "authenticate: true", async lab =>
    {
        await lab.UpdateAsync(request => request with { Sim = new() { K = ScriptedHlr.K, Opc = ScriptedHlr.Opc } });
        Assert.That(await lab.TextAsync(), Is.EqualTo("delivered"));

        lab.Visitor.TakeVectors(0);
        lab.Hlr.Keys = new SimKeys(AuthenticationAlgorithm.Xor, ScriptedHlr.K);
        Assert.That(await lab.TextAsync(), Is.EqualTo("illegalSubscriber"));

        lab.Hlr.Error = MapErrors.SystemFailure;
        Assert.That(await lab.TextAsync(), Is.EqualTo("systemFailure"));
    });
}
