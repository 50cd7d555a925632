using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>TS 23.078 clause 9.4.</summary>
[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class CamelTests(Domain domain)
{
    private const string Timers = "periodic_update: 10m\nimplicit_detach: 20m";

    /// <summary>A subscription that asks for every event.</summary>
    internal static Subscription Watched { get; } = new()
    {
        MCsi = Csi(each => each < MobilityEvent.RouteingAreaUpdateSameSgsn),
        MgCsi = Csi(each => each >= MobilityEvent.RouteingAreaUpdateSameSgsn),
    };

    private MobilityEvent Arrival =>
        domain == Domain.Cs ? MobilityEvent.LocationUpdateOtherVlr : MobilityEvent.RouteingAreaUpdateNewSgsn;

    [Test]
    public void Clause_9_4_1_1_2_a_notification_has_every_element_of_its_domain() => Run("", async lab =>
    {
        await lab.ArriveAsync();

        var (note, number) = (lab.Notes.Single(), (AddressString)lab.Node.Context.Number);
        Assert.That((note.ServiceKey, note.Imsi, note.Msisdn.Digits), Is.EqualTo((7, Scene.Imsi, "99970001")));
        Assert.That(($"{note.SupportedCamelPhases}", (MobilityEvent)note.EventMet[0]), Is.EqualTo(("1111", Arrival)));
        if (domain == Domain.Cs)
        {
            Assert.That(
                (note.LocationInformationGprs is null, note.OfferedCamel4Functionalities?.Length),
                Is.EqualTo((true, 15)));
            Assert.That(
                (note.LocationInformation!.VlrNumber, note.LocationInformation.CurrentLocationRetrieved),
                Is.EqualTo((number, false)));
            Assert.That(
                $"{note.LocationInformation.CellGlobalIdOrServiceAreaIdOrLai!.LaiFixedLength}",
                Is.EqualTo("00f1100001"));
        }
        else
        {
            Assert.That(
                (note.LocationInformation is null, note.OfferedCamel4Functionalities is null),
                Is.EqualTo((true, true)));
            Assert.That(note.LocationInformationGprs!.SgsnNumber, Is.EqualTo(number));
            Assert.That($"{note.LocationInformationGprs.RouteingAreaIdentity}", Is.EqualTo("00f110000101"));
        }
    });

    [Test]
    public void Clause_9_4_1_1_2_a_cell_brings_its_identity_its_best_LSA_and_its_CSG() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        ValueList<LsaData> subscribed = [Lsa(1, priority: 2), Lsa(2, priority: 9), Lsa(3, priority: 15)];
        await lab.FromHlrAsync(
            Operations.InsertSubscriberData,
            new InsertSubscriberDataArg { Imsi = Scene.Imsi, LsaInformation = new() { LsaDataList = subscribed } });
        var cell = new Cell { Id = 0x1234, ServiceArea = true, LsaIds = [[0, 0, 1], [0, 0, 2], [0, 0, 4]], CsgId = 5 };

        await lab.UpdateAsync(request => request with { PreviousArea = request.Area, Cell = cell });

        var (place, isSai, lsa, csg) = lab.Notes[^1] switch
        {
            { LocationInformation: { } at } =>
                (at.CellGlobalIdOrServiceAreaIdOrLai, at.SaiPresent, at.SelectedLsaId, at.UserCsgInformation),
            { LocationInformationGprs: var at } =>
                (at!.CellGlobalIdOrServiceAreaIdOrLai, at.SaiPresent, at.SelectedLsaIdentity, at.UserCsgInformation),
        };
        Assert.That(($"{place!.CellGlobalIdOrServiceAreaIdFixedLength}", isSai), Is.EqualTo(("00f11000011234", true)));
        Assert.That(($"{lsa}", $"{csg!.CsgId}"), Is.EqualTo(("000002", "101".PadLeft(27, '0'))));
    });

    [Test]
    public void An_update_in_the_same_node_is_reported_but_not_a_periodic_one() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        await lab.UpdateAsync(UpdateType.Periodic);
        await lab.UpdateAsync(
            request => request with { PreviousArea = request.Area, Area = lab.Node.Options.Areas[1] });

        AssertEvents(lab, [MobilityEvent.LocationUpdateSameVlr], [MobilityEvent.RouteingAreaUpdateSameSgsn]);
    });

    [Test]
    public void A_detach_and_an_attach_are_each_reported_once() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        lab.Node.Detach(Scene.Imsi);
        lab.Node.Detach(Scene.Imsi);
        await lab.UpdateAsync(UpdateType.Attach);

        AssertEvents(
            lab,
            [MobilityEvent.MsImsiDetach, MobilityEvent.ImsiAttach],
            [MobilityEvent.MsGprsDetach, MobilityEvent.GprsAttach]);
    });

    [Test]
    public void A_silent_mobile_is_detached_by_the_network() => Run(Timers, async lab =>
    {
        await lab.ArriveAsync();
        await lab.WaitAsync(9);
        await lab.UpdateAsync(UpdateType.Periodic);
        await lab.WaitAsync(19);
        Assert.That(lab.Visitor.State, Is.EqualTo(VisitorState.Attached));
        AssertEvents(lab, [], [MobilityEvent.NotReachableForPaging]);

        await lab.WaitAsync(2);

        Assert.That(lab.Visitor.State, Is.EqualTo(VisitorState.Detached));
        AssertEvents(
            lab,
            [MobilityEvent.NetworkImsiDetach],
            [MobilityEvent.NotReachableForPaging, MobilityEvent.NetworkGprsDetach]);
    });

    [Test]
    public void An_SGSN_reports_a_failed_paging_once() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        await lab.ChangeAsync(new() { InCoverage = false });
        await lab.TextAsync();
        await lab.TextAsync();

        AssertEvents(lab, [], [MobilityEvent.NotReachableForPaging]);
    });

    [Test]
    public void A_mobile_that_is_known_to_have_left_fires_no_timer([Values] bool conventional) =>
        Run(Timers, async lab =>
        {
            lab.Hlr.Age = conventional ? null : lab.Hlr.Age;
            lab.Node.Identify((await lab.UpdateAsync()).Tmsi!.Value);
            await lab.WaitAsync(30);
            await lab.CancelAsync();

            AssertEvents(lab, [], [MobilityEvent.RouteingAreaUpdateOldSgsn]);
        });

    [Test]
    public void An_SGSN_reports_a_withdrawal_as_a_network_detach() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        await lab.CancelAsync(CancellationType.SubscriptionWithdraw);

        AssertEvents(lab, [], [MobilityEvent.NetworkGprsDetach]);
    });

    [Test]
    public void A_retained_CSI_fires_after_a_skipped_download() => Run("", async lab =>
    {
        await lab.ArriveAsync();
        await lab.CancelAsync();
        await lab.ArriveAsync();

        Assert.That(lab.Hlr.Downloads, Is.EqualTo(1));
        AssertEvents(lab, [Arrival], [MobilityEvent.RouteingAreaUpdateOldSgsn, Arrival]);
    });

    [Test]
    public void Clause_9_4_4_1_either_withdrawal_ends_the_reports([Values] bool specific) => Run("", async lab =>
    {
        await lab.ArriveAsync();
        var csi = BitString.Of(lab.Either(SpecificCsiWithdrawBits.MCsi, SpecificCsiWithdrawBits.MgCsi)).PaddedTo(8);
        await lab.FromHlrAsync(Operations.DeleteSubscriberData, new DeleteSubscriberDataArg
        {
            Imsi = Scene.Imsi,
            CamelSubscriptionInfoWithdraw = !specific,
            SpecificCsiWithdraw = specific ? csi : null,
        });
        await lab.UpdateAsync(UpdateType.Attach);

        AssertEvents(lab, [], []);
    });

    [Test]
    public void Only_the_events_of_the_CSI_are_reported() => Run("", async lab =>
    {
        lab.Hlr.Subscription = new() { MCsi = Csi(each => each == Arrival), MgCsi = Csi(each => each == Arrival) };
        await lab.ArriveAsync();
        await lab.UpdateAsync(UpdateType.Attach);

        AssertEvents(lab, [], []);
    });

    [Test]
    public void A_node_without_the_CAMEL_phase_reports_nothing() => Run("camel_phases: [1, 2]", async lab =>
    {
        await lab.ArriveAsync();

        Assert.That(lab.Notes, Is.Empty);
    });

    [Test]
    public void A_dead_gsmSCF_does_not_delay_the_result() => Run("", async lab =>
    {
        lab.Network.Links.Filter = message => message.Destination.Value != Scene.GsmScfCode;

        await lab.ArriveAsync();

        Assert.That(lab.Network.Loop.Elapsed, Is.LessThan(TimeSpan.FromSeconds(1)));
    });

    private static MobilityCsi Csi(Func<MobilityEvent, bool> wanted) => new()
    {
        GsmScf = TestNetwork.NumberOf(Scene.GsmScfCode),
        ServiceKey = 7,
        Events = [.. Enum.GetValues<MobilityEvent>().Where(wanted)],
    };

    private static LsaData Lsa(byte id, byte priority) =>
        new() { LsaIdentity = [0, 0, id], LsaAttributes = [priority] };

    /// <summary>Checks what followed the mobile's arrival.</summary>
    private void AssertEvents(Scene lab, MobilityEvent[] circuit, MobilityEvent[] packet) => Assert.That(
        lab.Notes.Select(note => (MobilityEvent)note.EventMet[0]),
        Is.EqualTo(lab.Either(circuit, packet).Prepend(Arrival)));

    private void Run(string settings, Func<Scene, Task> story) => Scene.Run(domain, settings, lab =>
    {
        lab.Hlr.Subscription = Watched;
        return story(lab);
    });
}
