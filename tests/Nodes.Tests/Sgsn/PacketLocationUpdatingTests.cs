using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

internal sealed class PacketLocationUpdatingTests
{
    private const string InformingUpdate = "sgsn2>hlr updateGprsLocation (sendSubscriberData, inform previous)";

    [Test]
    public void Clause_4_1_3_a_routeing_area_update_downloads_the_data_and_cancels_nothing() =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);

            await scene.UpdateAsync(scene.B);

            Assert.That(scene.Wire.Take(), Is.EqualTo(
            [
                "sgsn2>sgsn1 SGSN Context Request",
                "sgsn1>sgsn2 SGSN Context Response",
                "sgsn2>sgsn1 SGSN Context Acknowledge",
                "sgsn2>hlr updateGprsLocation (sendSubscriberData)",
                $"hlr>sgsn2 insertSubscriberData (age {await scene.AgeAsync()})",
                "sgsn2>hlr insertSubscriberData result",
                "hlr>sgsn2 updateGprsLocation result",
            ]));
            Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Retained));
            Assert.That(scene.Mobile.At(scene.B.Serving)!.Data.Apns, Is.EqualTo(["internet"]));
        });

    [Test]
    public void Clause_4_1_4_a_return_on_current_data_skips_the_download() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A, scene.B);

        await scene.UpdateAsync(scene.A);

        Assert.That(scene.Wire.Take().Skip(3), Is.EqualTo(
        [
            $"sgsn1>hlr updateGprsLocation (stored age {await scene.AgeAsync()})",
            "hlr>sgsn1 updateGprsLocation result",
        ]));
        Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Attached));
    });

    [Test]
    public void Clause_4_1_4_a_return_on_stale_data_replaces_it() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A, scene.B);
        await scene.Hlr.ChangeAsync(scene.Imsi, subscription => subscription with { Apns = ["ims"] });

        await scene.UpdateAsync(scene.A);

        Assert.That(scene.Mobile.At(scene.A.Serving)!.Data.Apns, Is.EqualTo(["ims"]));
        Assert.That(scene.Mobile.At(scene.A.Serving)!.Copy.Age, Is.EqualTo(await scene.AgeAsync()));
    });

    [Test]
    public void Clause_4_1_3_a_conventional_old_sgsn_is_cancelled() => TwoSgsns.Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);

            await scene.UpdateAsync(scene.B);

            Assert.That(scene.Wire.Take(), Has.One.StartsWith("hlr>sgsn1 cancelLocation"));
            Assert.That(scene.StateAt(scene.A), Is.Null);
        },
        a: TwoVlrs.Conventional);

    [Test]
    public void Clause_6_3_an_attach_that_only_used_identification_asks_to_inform_the_old_sgsn() =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);

            await scene.UpdateAsync(scene.B, UpdateType.Attach);

            var wire = scene.Wire.Take();
            Assert.That(wire.Take(3), Is.EqualTo(
                ["sgsn2>sgsn1 Identification Request", "sgsn1>sgsn2 Identification Response", InformingUpdate]));
            Assert.That(wire, Has.One.StartsWith("hlr>sgsn1 cancelLocation"));
            Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Retained));
        });

    [Test]
    public void Identification_alone_does_not_release_the_mobile() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Network.Links.Detach(scene.B.Options.PointCode);

        var outcome = await scene.UpdateAsync(scene.B, UpdateType.Attach);

        Assert.That(scene.Wire.Take(), Does.Contain("sgsn1>sgsn2 Identification Response"));
        Assert.That((outcome.Cause, scene.StateAt(scene.A)), Is.EqualTo(("networkFailure", VisitorState.Attached)));
    });

    [Test]
    public void Clause_6_3_a_dead_neighbour_costs_three_seconds_and_the_hlr_informs_it() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Lose(GtpMessageType.SgsnContextRequest);
        var start = scene.Network.Loop.Elapsed;

        var outcome = await scene.Mobile.TryUpdateAsync(scene.B.Serving);

        Assert.That(outcome.Accepted, Is.True);
        Assert.That((scene.Network.Loop.Elapsed - start).TotalSeconds, Is.InRange(3, 3.1));
        Assert.That(scene.Wire.Take()[0], Is.EqualTo(InformingUpdate));
    });

    [Test]
    public void An_unknown_ptmsi_is_refused_and_the_hlr_informs_the_old_sgsn() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Mobile.Tmsi = new Tmsi(scene.Mobile.Tmsi!.Value.Value ^ 1);

        await scene.UpdateAsync(scene.B);

        Assert.That(scene.Wire.Take().Skip(1).Take(2), Is.EqualTo(
            ["sgsn1>sgsn2 SGSN Context Response (ImsiNotKnown)", InformingUpdate]));
    });

    [Test]
    public void The_ptmsi_of_another_subscriber_leaves_that_one_attached() => TwoSgsns.Run(async scene =>
    {
        var other = new TestMobile(TestMobile.ImsiOf(2));
        await scene.Hlr.AddAsync(other.Imsi);
        await other.VisitAsync(scene.A.Serving);
        await scene.AfterVisitsToAsync(scene.A);
        scene.Mobile.Tmsi = other.Tmsi;

        await scene.UpdateAsync(scene.B);

        Assert.That(scene.Wire.Take(), Does.Contain("sgsn2>sgsn1 SGSN Context Acknowledge (AuthenticationFailure)"));
        Assert.That(other.At(scene.A.Serving)!.State, Is.EqualTo(VisitorState.Attached));
        Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Retained));
    });

    [TestCase(2, VisitorState.Retained)]
    [TestCase(3, VisitorState.Attached)]
    public void The_old_sgsn_releases_only_on_an_acknowledge(int lost, VisitorState state) =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            scene.Lose(GtpMessageType.SgsnContextAcknowledge, lost);

            await scene.UpdateAsync(scene.B);
            Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Attached));
            await scene.Network.Loop.Delay(TimeSpan.FromSeconds(5));

            Assert.That(scene.StateAt(scene.A), Is.EqualTo(state));
        });

    [Test]
    public void A_late_acknowledge_does_not_release_a_mobile_that_has_come_back() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Lose(GtpMessageType.SgsnContextAcknowledge, 1);

        await scene.UpdateAsync(scene.B);
        await scene.UpdateAsync(scene.A);
        await scene.Network.Loop.Delay(TimeSpan.FromSeconds(5));

        Assert.That(scene.Wire.Take(), Has.One.EqualTo("sgsn2>sgsn1 SGSN Context Acknowledge"));
        Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Attached));
    });

    [Test]
    public void Clause_5_4_a_transfer_frees_the_ptmsi() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        var ptmsi = scene.Mobile.Tmsi!.Value;

        await scene.UpdateAsync(scene.B);

        Assert.That(ptmsi.Value >> 30, Is.EqualTo(3));
        Assert.That(scene.A.Serving.Visitors.Find(ptmsi), Is.Null);
    });

    [Test]
    public void An_update_within_the_sgsn_sends_nothing() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        Assert.That((await scene.UpdateAsync(scene.A, area: 1)).Accepted, Is.True);
        Assert.That(scene.Wire.Take(), Is.Empty);
    });

    [Test]
    public void The_hlr_is_given_the_gsn_address() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        Assert.That(
            (await scene.Hlr.GetAsync(scene.Imsi)).Ps!.Node.GsnAddress, Is.EqualTo(Octets.FromHex("047f00001f")));
    });

    [Test]
    public void Clause_5_3_a_deleted_subscriber_loses_the_retained_copy_at_its_next_update() =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A, scene.B);
            await scene.Hlr.DeleteAsync(scene.Imsi);
            await scene.Network.SettleAsync();
            Assert.That(scene.StateAt(scene.A), Is.EqualTo(VisitorState.Retained));
            Assert.That(scene.StateAt(scene.B), Is.Null);

            Assert.That((await scene.UpdateAsync(scene.A)).Cause, Is.EqualTo("unknownSubscriber"));
            Assert.That(scene.StateAt(scene.A), Is.Null);
        });

    [TestCase("", 0)]
    [TestCase(TwoVlrs.Conventional, 1)]
    public void Clause_5_2_4_an_eviction_is_reported_only_to_a_conventional_hlr(string hlr, int purges) => TwoSgsns.Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);

            scene.A.Serving.Database.Evict(scene.Mobile.At(scene.A.Serving)!);
            await scene.Network.SettleAsync();

            Assert.That(scene.Wire.Take(), Has.Exactly(purges).EqualTo("hlr>sgsn1 purgeMS result"));
        },
        hlr);
}
