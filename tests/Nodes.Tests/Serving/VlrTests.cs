using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Vlr.Location;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>What only a VLR does: sendIdentification and restoreData.</summary>
public class VlrTests
{
    [Test]
    public void A_return_is_authenticated_with_the_previous_VLR_s_vectors_and_stays_two_messages() =>
        Scene.Run(Domain.Cs, "authenticate: true", async lab =>
        {
            var other = (await lab.Network.StartVlrAsync(2, "authenticate: true")).Serving;
            var mobile = new TestMobile(Scene.Imsi);
            await mobile.VisitAsync(lab.Node, other);
            lab.Network.Wire.Take();

            await mobile.VisitAsync(lab.Node);

            Assert.That(lab.Network.Wire.Take(), Is.EqualTo(
            [
                "vlr1>vlr2 sendIdentification",
                "vlr2>vlr1 sendIdentification result",
                "vlr1>hlr updateLocation (stored age 01)",
                "hlr>vlr1 updateLocation result",
            ]));
            Assert.That(lab.Visitor.TakeVectors(5)!.QuintupletList, Has.Count.EqualTo(2));
            Assert.That(mobile.At(other)!.TakeVectors(5), Is.Null);
        });

    [Test]
    public void A_card_that_is_ahead_resynchronises_our_own_HLR([Values(1, 3)] int version) => TwoVlrs.Run(
        async lab =>
        {
            var keys = new SimKeys(AuthenticationAlgorithm.Milenage, ScriptedHlr.K, opc: ScriptedHlr.Opc);
            await lab.Hlr.Provisioning.ChangeAsync(lab.Imsi, subscriber => subscriber! with { Keys = keys });
            var sim = new SimDescription { K = ScriptedHlr.K, Opc = ScriptedHlr.Opc, Sqn = 1_000_000 };

            var outcome = await lab.A.LocationUpdating.RunAsync(
                lab.Imsi, new MobileRequest { Area = lab.A.Options.Areas[0], Sim = sim });

            // Version 1 has only triplets, and so no sequence numbers.
            Assert.That(outcome.Accepted, Is.True, $"{outcome}");
            Assert.That((await lab.Hlr.GetAsync(lab.Imsi)).Sqn > sim.Sqn, Is.EqualTo(version == 3));
        },
        a: $"authenticate: true\nmap: {{ max_version: {version} }}");

    [Test]
    public void Clause_5_2_4_1_a_restoration_downloads_and_the_next_contact_confirms_it() =>
        Scene.Run(Domain.Cs, "", async lab =>
        {
            await lab.ArriveAsync();
            await lab.CancelAsync();
            lab.Hlr.Take<UpdateLocationArg>();

            var visitor = await RestoreData.RunAsync(lab.Node, Scene.Imsi);
            var offer =
                lab.Hlr.Take<RestoreDataArg>().Single().VlrCapability!.SuperChargerSupportedInServingNetworkEntity;
            Assert.That((offer!.SendSubscriberData, visitor.State), Is.EqualTo((true, VisitorState.Attached)));
            Assert.That((await lab.AskAsync()).LocationInformation!.CellGlobalIdOrServiceAreaIdOrLai, Is.Null);

            Assert.That(await lab.Node.Paging.PageAsync(visitor), Is.EqualTo(PagingResult.Answered));
            await lab.Network.SettleAsync();
            Assert.That(lab.Hlr.Take<UpdateLocationArg>(), Has.Count.EqualTo(1));
            Assert.That(lab.Hlr.Take<ReadyForSmArg>(), Has.Count.EqualTo(1), "the HLR said msNotReachable");
            Assert.That((visitor.ConfirmedInHlr, lab.Hlr.Downloads), Is.EqualTo((true, 2)));
        });

    [Test]
    public void A_failed_restoration_leaves_no_record() => Scene.Run(Domain.Cs, "", async lab =>
    {
        lab.Hlr.Error = MapErrors.UnknownSubscriber;

        var restoration = RestoreData.RunAsync(lab.Node, Scene.Imsi);
        await lab.Network.SettleAsync();

        Assert.That(restoration.Exception?.InnerException?.Message, Is.EqualTo("unknownSubscriber"));
        Assert.That(lab.Node.Visitors.Count, Is.Zero);
    });
}
