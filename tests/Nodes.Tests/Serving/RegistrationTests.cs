using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>A registration as the HLR, the node's other procedures and a front end see it.</summary>
[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class RegistrationTests(Domain domain)
{
    private string Zones => $"zones: [{{ code: 1, areas: [001-01-1{Rac}] }}, {{ code: 2, areas: [001-01-11{Rac}] }}]";

    private string Rac => domain == Domain.Ps ? "-1" : "";

    [Test]
    public void Clause_5_2_3_a_move_releases_connections_and_keeps_the_data() => Scene.Run(domain, "", async lab =>
    {
        List<(EndReason, bool)> ends = [];
        lab.Node.RegistrationEnded += end => ends.Add((end.Reason, end.Cancel is not null));
        var tmsi = (await lab.UpdateAsync()).Tmsi!.Value;
        using var connection = lab.Node.Visitors.MarkBusy(lab.Visitor);
        await lab.ChangeAsync(new() { InCoverage = false });
        var paging = lab.Node.Paging.PageAsync(lab.Visitor);

        lab.Node.Identify(tmsi);
        await lab.CancelAsync();

        Assert.That(ends, Is.EqualTo([(EndReason.Moved, false), (EndReason.Cancelled, true)]));
        Assert.That(
            (await paging, lab.Visitor.IsBusy, lab.Visitor.State),
            Is.EqualTo((PagingResult.Gone, false, VisitorState.Retained)));
    });

    [Test]
    public void A_PDP_context_does_not_put_off_the_implicit_detach_but_a_call_does() =>
        Scene.Run(domain, "periodic_update: 10m", async lab =>
        {
            await lab.ArriveAsync();
            using var connection = lab.Node.Visitors.MarkBusy(lab.Visitor);

            await lab.WaitAsync(15);

            Assert.That(lab.Visitor.State, Is.EqualTo(lab.Either(VisitorState.Attached, VisitorState.Detached)));
        });

    [Test]
    public void A_front_end_s_mobile_always_updates_the_HLR_and_has_no_TMSI_or_timer() =>
        Scene.Run(domain, "authenticate: true\nimplicit_detach: 10m", async lab =>
        {
            await lab.Node.LocationUpdating.RunForFrontEndAsync(Scene.Imsi);
            lab.Network.Wire.Take();

            var visitor = await lab.Node.LocationUpdating.RunForFrontEndAsync(Scene.Imsi);
            await lab.WaitAsync(30);

            Assert.That(lab.Network.Wire.Take(), Has.Count.EqualTo(2));
            Assert.That((visitor.State, visitor.Tmsi is null), Is.EqualTo((VisitorState.Attached, true)));
        });

    [Test]
    public void A_changed_regional_subscription_takes_effect_at_once() => Scene.Run(domain, Zones, async lab =>
    {
        var changes = 0;
        lab.Node.DataChanged += (_, _) => changes++;
        await lab.ArriveAsync();

        await RestrictAsync(lab, zone: 2);
        await RestrictAsync(lab, zone: 2);
        Assert.That((await lab.TextAsync(), changes), Is.EqualTo(("absent 2", 1)));

        await RestrictAsync(lab, zone: 1);
        Assert.That(await lab.TextAsync(), Is.EqualTo("delivered"));

        await RestrictAsync(lab, zone: 2);
        Assert.That((await lab.UpdateAsync(UpdateType.Periodic)).Cause, Is.EqualTo("areaNotAllowed"));
    });

    [Test]
    public void ProvideSubscriberInfo_gives_each_state() => Scene.Run(domain, "", async lab =>
    {
        await AssertStateAsync(new() { NotProvidedFromVlr = true }, new() { NotProvidedFromSgsNorMme = true });
        await lab.ArriveAsync();
        await AssertStateAsync(new() { AssumedIdle = true }, new() { PsAttachedReachableForPaging = true });
        await lab.ChangeAsync(new() { InCoverage = false });
        await lab.TextAsync();
        using (lab.Node.Visitors.MarkBusy(lab.Visitor))
        {
            await AssertStateAsync(new() { CamelBusy = true }, new() { PsAttachedNotReachableForPaging = true });
        }

        lab.Node.Detach(Scene.Imsi);
        await AssertStateAsync(
            new() { NetDetNotReachable = NotReachableReason.ImsiDetached }, new() { PsDetached = true });
        lab.Node.Database.Evict(lab.Visitor);
        var purged = NotReachableReason.MsPurged;
        await AssertStateAsync(new() { NetDetNotReachable = purged }, new() { NetDetNotReachable = purged });

        async Task AssertStateAsync(SubscriberState circuit, PsSubscriberState packet)
        {
            var info = await lab.AskAsync();
            Assert.That(info.SubscriberState, Is.EqualTo(lab.Either(circuit, null)));
            Assert.That(info.PsSubscriberState, Is.EqualTo(lab.Either(null, packet)));
        }
    });

    [Test]
    public void ProvideSubscriberInfo_pages_for_the_current_location([Values] bool current) =>
        Scene.Run(domain, "", async lab =>
        {
            await lab.ArriveAsync();
            await lab.WaitAsync(7);

            var info = await lab.AskAsync(current);

            var seen = domain == Domain.Cs
                ? (info.LocationInformation!.AgeOfLocationInformation,
                    info.LocationInformation.CurrentLocationRetrieved)
                : (info.LocationInformationGprs!.AgeOfLocationInformation,
                    info.LocationInformationGprs.CurrentLocationRetrieved);
            Assert.That(seen, Is.EqualTo((current ? 0 : 7, current)));
        });

    [Test]
    public async Task Tshark_reads_every_operation_of_a_serving_node()
    {
        using var folder = new TemporaryFolder();
        var capture = Scene.Run(domain, "authenticate: true\nperiodic_update: 10m", TellAllAsync)
            .Wire.WriteCapture(folder["all.pcap"]);

        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
        var rows = await Tshark.FieldsAsync(capture, "gsm_map", "gsm_old.localValue", "gsm_map.ms.eventMet");
        var shared = "3 6 7 15 32 37 44 56 66 67 70 89";
        var codes = $"{shared} {(domain == Domain.Cs ? "2" : "23")}".Split(' ');
        Assert.That(rows.SelectMany(row => row[0].Split(',')).Distinct(), Is.SupersetOf(codes));
        var events = domain == Domain.Cs ? "00 01 02 03 04" : "80 81 82 83 84 85 86";
        Assert.That(
            rows.Select(row => row[1]).Where(code => code != "").Distinct(), Is.EquivalentTo(events.Split(' ')));
    }

    private static Task<InsertSubscriberDataRes> RestrictAsync(Scene lab, byte zone) => lab.FromHlrAsync(
        Operations.InsertSubscriberData,
        new InsertSubscriberDataArg { Imsi = Scene.Imsi, RegionalSubscriptionData = [[0, zone]] });

    private static async Task TellAllAsync(Scene lab)
    {
        lab.Hlr.Subscription = CamelTests.Watched;
        await lab.UpdateAsync(request => request with { Sim = new() { K = ScriptedHlr.Opc, Opc = ScriptedHlr.Opc } });
        await lab.UpdateAsync(request => request with
        {
            Sim = new() { K = ScriptedHlr.K, Opc = ScriptedHlr.Opc, Sqn = 5000 },
            Cell = new() { Id = 1, CsgId = 77 },
        });
        await lab.UpdateAsync(UpdateType.Normal);
        await lab.TextAsync();
        await lab.AskAsync(currentLocation: true);
        await lab.ChangeAsync(new() { MemoryFull = true });
        await lab.TextAsync();
        lab.Node.Detach(Scene.Imsi);
        await lab.TextAsync();
        await lab.ResetAsync(ScriptedHlr.Number);
        await lab.UpdateAsync(UpdateType.Attach);
        await lab.CancelAsync();
        lab.Hlr.Age = null;
        await lab.ArriveAsync();
        await lab.WaitAsync(25 * 60);
    }
}
