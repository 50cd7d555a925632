using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Hlr;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.FrontEnds;

/// <summary>The consistency rules across two front ends. The mobile begins at VLR A, registered through hlr1.</summary>
public class FrontEndTests
{
    private static readonly Teleservice[] Telephony = [Teleservice.Telephony];

    [Test]
    public void A_change_at_one_is_delivered_once_by_the_one_that_took_the_update() => Run(async lab =>
    {
        await lab.Hlrs[1].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.WaitAsync(60);

        Assert.That(lab.Network.Wire.Take(), Is.EqualTo(new[]
        {
            "hlr1>vlr1 deleteSubscriberData",
            "vlr1>hlr1 deleteSubscriberData result",
            $"hlr1>vlr1 insertSubscriberData (age {lab.Stored.CsAge})",
            "vlr1>hlr1 insertSubscriberData result",
        }));
        lab.AssertCurrent();
    });

    [Test]
    public void An_age_from_one_saves_the_download_at_the_other() => Run(async lab =>
    {
        await lab.Mobile.VisitAsync(lab.B);
        lab.Network.Wire.Take();
        lab.Hlrs.Preferred = 1;

        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Network.Wire.Take(), Has.None.Contain("insert").And.Contain("hlr2>vlr1 updateLocation result"));
    });

    [Test]
    public void The_other_delivers_if_the_first_has_no_way_to_the_node() => Run(async lab =>
    {
        lab.Network.Links.Detach(TestFrontEnds.CodeOf(0));

        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.WaitAsync(6);

        lab.AssertCurrent();
    });

    [Test]
    public void The_other_takes_over_from_one_that_dies_in_a_delivery([Values] bool noticesAreLost) => Run(async lab =>
    {
        (lab.Network.Links.Loss, lab.Hlrs.Database.LosesNotices) = (1, noticesAreLost);
        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.Network.SettleAsync();
        lab.Hlrs.Crash(0);
        lab.Network.Links.Loss = 0;

        await lab.WaitAsync(14);
        Assert.That(lab.Network.Wire.Take(), Is.Empty, "Its last message could still be on its way.");
        await lab.WaitAsync(10);

        lab.AssertCurrent();
        await lab.Hlrs.StartAsync(0);
    });

    [Test]
    public void A_debt_of_which_no_notice_came_is_found_in_the_store() => Run(async lab =>
    {
        await lab.Hlrs.Database.Store.UpdateAsync(TestMobile.First, stored => stored! with
        {
            Cs = stored.Cs! with { Withdrawn = true },
        });
        await lab.WaitAsync(31);

        Assert.That((lab.Mobile.At(lab.A), lab.Stored.Cs), Is.EqualTo(((Visitor?)null, (object?)null)));
    });

    [Test]
    public void Rule_2_a_slow_node_gets_no_later_change_from_the_other_meanwhile() => Run(async lab =>
    {
        lab.Network.Links.Delay = TimeSpan.FromSeconds(12);

        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.Network.SettleAsync();
        await lab.Hlrs[1].SetTeleservicesAsync(TestMobile.First, Teleservice.SmsMt);
        await lab.WaitAsync(200);

        Assert.That(lab.Network.Wire.Take(), Has.None.Contain("hlr2"));
        lab.AssertCurrent();
    });

    [Test]
    public void Rule_2_one_that_loses_the_database_stops_sending_before_the_other_begins() => Run(async lab =>
    {
        lab.Network.Links.Delay = TimeSpan.FromSeconds(9);
        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.Network.SettleAsync();

        lab.Hlrs.ConnectionOf(0).Cut();
        await lab.Hlrs[1].SetTeleservicesAsync(TestMobile.First, Teleservice.SmsMt);
        await lab.WaitAsync(200);

        Assert.That(lab.Network.Wire.Take(), Has.One.StartWith("hlr1>"));
        lab.AssertCurrent();
    });

    [Test]
    public void Rule_2_one_that_finds_itself_overtaken_sends_the_parts_again() => Run(async lab =>
    {
        lab.Hlrs.Crash(1);
        lab.Network.Links.Delay = TimeSpan.FromSeconds(1);
        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.Network.SettleAsync();

        await lab.Hlrs.Database.Store.UpdateAsync(TestMobile.First, stored => stored! with { Claims = [] });
        await lab.WaitAsync(60);

        Assert.That(lab.Network.Wire.Take(), Has.Exactly(2).EndWith(">vlr1 deleteSubscriberData"));
        lab.AssertCurrent();
    });

    [Test]
    public void Rule_7_an_update_at_the_other_is_owed_what_is_still_on_its_way() => Run(async lab =>
    {
        lab.Network.Links.Loss = 1;
        await lab.Hlrs[0].SetTeleservicesAsync(TestMobile.First, Telephony);
        await lab.Network.SettleAsync();
        (lab.Network.Links.Loss, lab.Hlrs.Preferred) = (0, 1);

        await lab.Mobile.VisitAsync(lab.B, lab.A);

        Assert.That(lab.Stored.Cs!.IsOwedAMessage, Is.True);
        await lab.WaitAsync(60);
        lab.AssertCurrent();
    });

    [Test]
    public void A_deleted_subscriber_is_cancelled_and_leaves_no_row() => Run(async lab =>
    {
        await lab.Hlrs[1].DeleteAsync(TestMobile.First);
        await lab.Network.SettleAsync();

        Assert.That(lab.Mobile.At(lab.A), Is.Null);
        Assert.That(lab.Hlrs.Database.Store.Records, Is.Empty);
    });

    [TestCase(false, "hlr1")]
    [TestCase(true, "hlr2")]
    public void The_previous_node_is_cancelled_through_its_front_end_if_that_runs(bool crashes, string sender) => Run(
        async lab =>
        {
            if (crashes)
            {
                lab.Hlrs.Crash(0);
            }

            lab.Hlrs.Preferred = 1;
            await lab.Mobile.VisitAsync(lab.B);
            await lab.WaitAsync(10);

            var cancels = lab.Network.Wire.Take().Where(line => line.Contains(">vlr1 cancelLocation"));
            Assert.That(cancels, Has.One.Items.And.All.StartWith(sender));
        },
        TwoVlrs.Conventional);

    [Test]
    public void A_cancel_for_which_its_front_end_has_no_way_passes_to_the_other() => Run(
        async lab =>
        {
            lab.Network.Links.Detach(TestFrontEnds.CodeOf(0));
            lab.Hlrs.Preferred = 1;

            await lab.Mobile.VisitAsync(lab.B);
            await lab.WaitAsync(3);

            Assert.That(lab.Mobile.At(lab.A), Is.Null);
        },
        TwoVlrs.Conventional);

    [Test]
    public void A_move_whose_commit_goes_unanswered_still_cancels_the_previous_node() => Run(
        async lab =>
        {
            lab.Hlrs.Database.Changed += CutOff;
            Assert.That((await lab.Mobile.TryUpdateAsync(lab.B)).Accepted, Is.False);
            lab.Hlrs.Database.Changed -= CutOff;
            await lab.WaitAsync(20);

            lab.Hlrs.ConnectionOf(0).Mend();
            await lab.WaitAsync(3);

            Assert.That(lab.Mobile.At(lab.A), Is.Null);

            void CutOff(Imsi imsi, Subscriber? after) => lab.Hlrs.ConnectionOf(0).Cut();
        },
        TwoVlrs.Conventional);

    [Test]
    public void Debts_to_a_node_that_is_down_cost_few_writes_and_are_paid_when_it_is_back() => Run(async lab =>
    {
        var node = new ScriptedNode(lab.Network, "vlr3", 23, Subsystem.Vlr);
        await node.RegisterAsync();
        node.Disconnect();
        var (owing, writes) = (lab.Stored with { Msisdn = null, Cs = lab.Stored.Cs! with { Withdrawn = true } }, 0);
        await Task.WhenAll(Enumerable.Range(2, 2000).Select(TestMobile.ImsiOf).Select(imsi =>
            lab.Hlrs.Database.Store.UpdateAsync(imsi, _ => owing with { Imsi = imsi }).AsTask()));
        await lab.WaitAsync(60);

        lab.Hlrs.Database.Changed += (_, _) => writes++;
        await lab.WaitAsync(30);
        Assert.That(writes, Is.InRange(1, 2000), "Each attempt by each front end would make 8,000.");

        node.Connect();
        await lab.WaitAsync(90);
        Assert.That(node.Take<CancelLocationArg>().Distinct().Count(), Is.EqualTo(2000));
    });

    [Test]
    public void The_alerts_and_resets_that_a_dead_one_owed_are_taken_over() => Run(async lab =>
    {
        var centre = new ScriptedNode(lab.Network, "centre", 41, Subsystem.Msc);
        await lab.Hlrs.Database.Store.UpdateAsync(TestMobile.First, stored => stored! with
        {
            Waiting = new() { Parties = [new(centre.Number) { IsDue = true }] },
            Cs = stored.Cs! with { ResetOwed = true },
        });

        lab.Hlrs.Crash(0);
        await lab.WaitAsync(10);

        Assert.That(lab.Network.Wire.Take(), Has.One.Contain("alertServiceCentre result").And.One.Contain("reset"));
        Assert.That(lab.Stored.IsPending, Is.False);
    });

    [Test]
    public void A_late_report_at_one_is_matched_with_the_routing_at_the_other() => Run(async lab =>
    {
        var centre = new ScriptedNode(lab.Network, "centre", 41, Subsystem.Msc);
        var msisdn = TestHlr.MsisdnOf(TestMobile.First);
        await centre.AskAsync(
            Operations.SendRoutingInfoForSm,
            new() { Msisdn = msisdn, SmRpPri = true, ServiceCentreAddress = centre.Number });
        lab.Hlrs.Preferred = 1;
        await lab.Mobile.VisitAsync(lab.B);

        await centre.AskAsync(Operations.ReportSmDeliveryStatus, new()
        {
            Msisdn = msisdn,
            ServiceCentreAddress = centre.Number,
            SmDeliveryOutcome = SmDeliveryOutcome.AbsentSubscriber,
            AbsentSubscriberDiagnosticSm = 4,
        });

        Assert.That(lab.Stored.Cs!.Purged, Is.False);
    });

    [TestCase("data: Host=db", true, "9990001")]
    [TestCase("data: Host=db\nfront_end_number: \"9990002\"", false, "9990002")]
    [TestCase("data: folder", false, "9990001")]
    public void Each_answers_from_an_address_of_its_own(string settings, bool routesOnPointCode, string title)
    {
        var address = TestNetwork.Options<HlrOptions>(1, settings).AddressAt(Subsystem.Hlr);

        Assert.That(
            (address.RoutesOnSubsystem, address.PointCode is not null, address.Digits),
            Is.EqualTo((routesOnPointCode, routesOnPointCode, title)));
    }

    private static void Run(Func<Lab, Task> story, string vlr = "") => TestNetwork.Run(async network =>
    {
        var database = new SharedDatabase(network.Loop, network.Random, new MemoryDisk(network.Loop));
        var hlrs = new TestFrontEnds(network, database) { Preferred = 0 };
        await Task.WhenAll(hlrs.StartAsync(0), hlrs.StartAsync(1));
        await hlrs[0].AddAsync(TestMobile.First);
        var (a, b) = (await network.StartVlrAsync(1, vlr), await network.StartVlrAsync(2, vlr));
        var lab = new Lab(network, hlrs, a.Serving, b.Serving);
        await lab.Mobile.VisitAsync(lab.A);
        network.Wire.Take();
        await story(lab);
    });

    private sealed record Lab(TestNetwork Network, TestFrontEnds Hlrs, ServingSide A, ServingSide B)
    {
        public TestMobile Mobile { get; } = new(TestMobile.First);

        public Subscriber Stored => Hlrs.Database.Store.Find(TestMobile.First)!;

        public Task WaitAsync(int seconds) => Network.Loop.Delay(TimeSpan.FromSeconds(seconds));

        /// <summary>VLR A holds the current data under the current age, and nothing is owed or claimed.</summary>
        public void AssertCurrent()
        {
            Assert.That(Mobile.At(A)!.Data, Is.EqualTo(Stored.DataFor(Stored.Cs!.Node)));
            Assert.That((Mobile.At(A)!.Copy.Age, Stored.IsPending), Is.EqualTo(((AgeIndicator?)Stored.CsAge, false)));
        }
    }
}
