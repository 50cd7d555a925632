using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.SuperCharger;

/// <summary>TS 23.116 clauses 4.1.1, 4.1.2, 5.2.2, 5.2.3 and 5.7, between our own nodes.</summary>
public class SuperChargedLocationUpdatingTests
{
    [Test]
    public void A_first_visit_gets_the_data_with_its_age() => TwoVlrs.Run(async lab =>
    {
        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Wire.Take(), Is.EqualTo(new[]
        {
            "vlr1>hlr updateLocation (sendSubscriberData, inform previous)",
            $"hlr>vlr1 insertSubscriberData (age {await lab.AgeAsync()})",
            "vlr1>hlr insertSubscriberData result",
            "hlr>vlr1 updateLocation result",
        }));
        await lab.AssertCurrentAsync(lab.A);
    });

    [Test]
    public void A_return_on_current_data_is_two_messages_at_the_HLR() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A, lab.B);
        Assert.That(lab.Mobile.At(lab.A)!.State, Is.EqualTo(VisitorState.Retained));

        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Wire.Take(), Is.EqualTo(new[]
        {
            "vlr1>vlr2 sendIdentification",
            "vlr2>vlr1 sendIdentification result",
            $"vlr1>hlr updateLocation (stored age {await lab.AgeAsync()})",
            "hlr>vlr1 updateLocation result",
        }));
        Assert.That(lab.Mobile.At(lab.A)!.State, Is.EqualTo(VisitorState.Attached));
        await lab.AssertCurrentAsync(lab.A);
    });

    [Test]
    public void A_return_on_stale_data_replaces_it() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A, lab.B);
        await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony);

        await lab.Mobile.VisitAsync(lab.A);

        Assert.That(lab.Mobile.At(lab.A)!.Data.Teleservices, Is.EqualTo(new[] { "telephony" }));
        Assert.That(lab.Mobile.At(lab.A)!.Copy.Age, Is.EqualTo(await lab.AgeAsync()));
    });

    [Test]
    public void A_previous_VLR_that_was_not_asked_is_cancelled_and_keeps_the_data() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Mobile.Tmsi = null;

        await lab.Mobile.VisitAsync(lab.B);

        Assert.That(lab.Wire.Take(), Does.Contain("hlr>vlr1 cancelLocation (updateProcedure)"));
        Assert.That(
            lab.Mobile.At(lab.A), Has.Property("State").EqualTo(VisitorState.Retained).And.Property("Tmsi").Null);
    });

    [Test]
    public void A_TMSI_that_the_previous_VLR_does_not_know_makes_the_HLR_inform_it() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Mobile.Tmsi = new(lab.Mobile.Tmsi!.Value.Value ^ 1);

        await lab.Mobile.VisitAsync(lab.B);

        Assert.That(lab.Wire.Take(), Is.SupersetOf(new[]
        {
            "vlr1>vlr2 sendIdentification error (unidentifiedSubscriber)",
            "hlr>vlr1 cancelLocation (updateProcedure)",
        }));
    });

    [Test]
    public void Any_mix_of_conventional_nodes_works([Values] bool hlr, [Values] bool a, [Values] bool b) => TwoVlrs.Run(
        async lab =>
        {
            await lab.AfterVisitsToAsync(lab.A, lab.B);
            Assert.That(lab.Mobile.At(lab.A)?.State, Is.EqualTo(hlr && a ? VisitorState.Retained : null));

            await lab.Mobile.VisitAsync(lab.A);
            var wire = lab.Wire.Take();
            var downloaded = wire.Any(line => line.StartsWith("hlr>vlr1 insert", StringComparison.Ordinal));
            Assert.That(downloaded, Is.EqualTo(!(hlr && a)));
            Assert.That(wire.Contains("hlr>vlr2 cancelLocation (updateProcedure)"), Is.EqualTo(!(hlr && b)));

            await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.SmsMt);
            await lab.Network.SettleAsync();
            await lab.AssertCurrentAsync(lab.A);
            await lab.Mobile.VisitAsync(lab.B);
            await lab.AssertCurrentAsync(lab.B);
            Assert.That(lab.Mobile.At(lab.B)!.Copy.Age.HasValue, Is.EqualTo(hlr && b));
        },
        $"super_charger: {hlr}",
        $"super_charger: {a}",
        $"super_charger: {b}");

    [Test]
    public void An_older_MAP_version_works_as_a_conventional_node([Values(1, 2)] int version, [Values] bool atHlr)
    {
        var old = $"map: {{ max_version: {version} }}";
        TwoVlrs.Run(
            async lab =>
            {
                await lab.Mobile.VisitAsync(lab.A, lab.B, lab.A);
                await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony, Teleservice.SmsMt);
                await lab.Network.SettleAsync();
                Assert.That(lab.Mobile.At(lab.A)!.Data.Teleservices, Is.EqualTo(new[] { "telephony", "sms-mt" }));
                Assert.That(lab.Mobile.At(lab.A)!.Copy.Age, Is.Null);

                await lab.Mobile.VisitAsync(lab.B);
                Assert.That(lab.Mobile.At(lab.A), Is.Null);
            },
            hlr: atHlr ? old : "",
            a: atHlr ? "" : old);
    }

    [TestCase(UpdateType.Normal, 1)]
    [TestCase(UpdateType.Periodic, 0)]
    [TestCase(UpdateType.Attach, 0)]
    public void An_update_inside_one_VLR_does_not_reach_the_HLR(UpdateType type, int area) => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);

        Assert.That((await lab.Mobile.TryUpdateAsync(lab.A, type, area)).Accepted, Is.True);
        Assert.That(lab.Wire.Take(), Is.Empty);
    });

    [Test]
    public void A_deleted_subscriber_is_cancelled_and_its_retained_copy_goes_at_the_next_update() => TwoVlrs.Run(
        async lab =>
        {
            await lab.AfterVisitsToAsync(lab.A, lab.B);

            await lab.Hlr.DeleteAsync(lab.Imsi);
            await lab.Network.SettleAsync();
            Assert.That(lab.Wire.Take(), Is.EqualTo(new[]
            {
                "hlr>vlr2 cancelLocation (subscriptionWithdraw)",
                "vlr2>hlr cancelLocation result",
            }));
            Assert.That((lab.Mobile.At(lab.A) is null, lab.Mobile.At(lab.B) is null), Is.EqualTo((false, true)));

            Assert.That((await lab.Mobile.TryUpdateAsync(lab.A)).Cause, Is.EqualTo("unknownSubscriber"));
            Assert.That(lab.Mobile.At(lab.A), Is.Null);
        });

    [Test]
    public void Roaming_not_allowed_deletes_the_retained_copy() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A, lab.B);
        await lab.Hlr.ChangeAsync(
            lab.Imsi, subscription => subscription with { AllowedNodes = [$"{lab.B.Context.Number}"] });

        Assert.That((await lab.Mobile.TryUpdateAsync(lab.A)).Cause, Is.EqualTo("roamingNotAllowed"));
        Assert.That(lab.Mobile.At(lab.A), Is.Null);
    });

    [Test]
    public void Retained_data_is_not_valid_after_a_failed_update() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A, lab.B);
        lab.Network.Links.Filter = message => message.Destination.Value != TestNetwork.HlrCode;

        Assert.That((await lab.Mobile.TryUpdateAsync(lab.A)).Cause, Is.EqualTo("networkFailure"));
        Assert.That(lab.Mobile.At(lab.A)!.State, Is.EqualTo(VisitorState.Retained));
    });

    [Test]
    public void A_dead_previous_VLR_does_not_delay_the_result() => TwoVlrs.Run(async lab =>
    {
        await lab.AfterVisitsToAsync(lab.A);
        lab.Network.Links.Filter = message => message.Destination.Value != TestVlr.CodeOf(1);
        lab.Mobile.Tmsi = null;
        var start = lab.Network.Loop.Elapsed;

        Assert.That((await lab.Mobile.TryUpdateAsync(lab.B)).Accepted, Is.True);
        Assert.That(lab.Network.Loop.Elapsed - start, Is.LessThan(TimeSpan.FromSeconds(1)));
    });
}
