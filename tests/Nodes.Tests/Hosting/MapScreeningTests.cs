using System.Diagnostics.Metrics;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Hosting;

public class MapScreeningTests
{
    private const string Links =
        "links: [{ name: network, connect: \"127.0.0.1:1\" }, { name: other, connect: \"127.0.0.1:2\" }]";
    private const string Changes = "insertSubscriberData, deleteSubscriberData, cancelLocation";

    [TestCase("999002", "updateLocation", "network", false, ExpectedResult = true)]
    [TestCase("999003", "updateLocation", "network", false, ExpectedResult = false)]
    [TestCase("999002", "purgeMS", "network", false, ExpectedResult = false)]
    [TestCase("999003", "purgeMS", "network", true, ExpectedResult = true)]
    [TestCase("999003", "purgeMS", "other", false, ExpectedResult = true)]
    public bool A_title_may_use_only_its_networks_operations(string title, string operation, string link, bool logOnly)
    {
        var registered = false;
        TwoVlrs.Run(
            async lab =>
            {
                var outcome = await lab.Mobile.TryUpdateAsync(lab.A);
                registered = (await lab.Hlr.GetAsync(lab.Imsi)).Cs is not null;
                Assert.That(outcome.Accepted, Is.EqualTo(registered));
            },
            hlr: Screening($"titles: [\"{title}\"], operations: [{operation}]", link, logOnly));
        return registered;
    }

    [Test]
    public void Only_the_home_network_may_change_or_cancel_a_subscriber(
        [Values] bool isHome, [Values(2, 3)] int version) =>
        TwoVlrs.Run(
            async lab =>
            {
                await lab.AfterVisitsToAsync(lab.A);
                await lab.Hlr.SetTeleservicesAsync(lab.Imsi, Teleservice.Telephony, Teleservice.AutomaticFax);
                await lab.Network.SettleAsync();
                Assert.That(lab.Mobile.At(lab.A)!.Data.Has(Teleservice.AutomaticFax), Is.EqualTo(isHome));
                Assert.That(lab.Mobile.At(lab.A)!.Data.Has(Teleservice.SmsMo), Is.EqualTo(!isHome));

                await lab.Hlr.DeleteAsync(lab.Imsi);
                await lab.Network.Loop.Delay(TimeSpan.FromSeconds(10));
                Assert.That(lab.Mobile.At(lab.A) is null, Is.EqualTo(isHome));
                lab.Hlr.Home.Stop();
            },
            hlr: $"map: {{ max_version: {version} }}",
            a: Screening(
                $"titles: [\"9990001\"], imsis: [\"{(isHome ? "00101" : "00102")}\"], operations: [{Changes}]"));

    [Test]
    public void An_update_that_names_another_networks_node_is_refused([Values] bool asMsc) => TwoVlrs.Run(
        async lab =>
        {
            var (own, victim) = (TestNetwork.NumberOf(41), lab.A.Context.Number);
            var update = new UpdateLocationArg
            {
                Imsi = lab.Imsi,
                VlrNumber = asMsc ? own : victim,
                MscNumber = asMsc ? victim : own,
            };

            var call = lab.Network.AddPeer("foreign", 41, Subsystem.Vlr)
                .CallAsync(Operations.UpdateLocation, lab.Hlr.Home.Context.Number.At(Subsystem.Hlr), update);
            await lab.Network.SettleAsync();

            Assert.That(call.Exception?.InnerException, Is.TypeOf<MapDialogueException>());
            Assert.That(lab.Wire.Take(), Is.EqualTo(new[] { "foreign>hlr updateLocation", "hlr>foreign abort" }));
        },
        hlr: Screening("titles: [\"999004\"], operations: [updateLocation]"));

    [Test]
    public void An_update_that_names_another_node_of_the_callers_network_passes() => TwoVlrs.Run(
        async lab =>
        {
            var update = new UpdateLocationArg
            {
                Imsi = lab.Imsi,
                VlrNumber = TestNetwork.NumberOf(41),
                MscNumber = TestNetwork.NumberOf(42),
            };

            await lab.Network.AddPeer("foreign", 41, Subsystem.Vlr).ConverseAsync(
                ApplicationContexts.NetworkLocUp, lab.Hlr.Home.Context.Number.At(Subsystem.Hlr), dialogue =>
                {
                    dialogue.Serve(
                        Operations.InsertSubscriberData, _ => Task.FromResult(new InsertSubscriberDataRes()));
                    return dialogue.InvokeAsync(Operations.UpdateLocation, update);
                });

            Assert.That((await lab.Hlr.GetAsync(lab.Imsi)).Cs!.Node.Msc, Is.EqualTo(TestNetwork.NumberOf(42)));
        },
        hlr: Screening("titles: [\"999004\"], operations: [updateLocation]"));

    [TestCase("999002", ExpectedResult = "")]
    [TestCase("999003", ExpectedResult = "title")]
    public string Log_only_counts_what_would_be_refused_and_nothing_else(string title)
    {
        var rules = new List<object?>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "scmap.bad_input")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, _, tags, _) =>
        {
            if (tags is [{ Value: "screening" }, var rule])
            {
                rules.Add(rule.Value);
            }
        });
        listener.Start();

        TwoVlrs.Run(
            lab => lab.Mobile.VisitAsync(lab.A),
            hlr: Screening($"titles: [\"{title}\"], operations: [updateLocation]", logOnly: true));

        return string.Join(' ', rules);
    }

    [TestCase("titles: [\"1\"], operations: [updateLocaton]", "network", "did you mean \"updateLocation\"?")]
    [TestCase("titles: [\"1\"], operations: []", "stp", "the links are: network, other")]
    [TestCase("titles: [\"+1\"], operations: []", "network", "only digits")]
    public void A_wrong_entry_is_refused_with_its_mend(string network, string link, string mend) => Assert.That(
        () => TestNetwork.Options<NodeOptions>(1, Screening(network, link)),
        Throws.TypeOf<StartupException>().With.Message.Contains(mend));

    private static string Screening(string network, string link = "network", bool logOnly = false) =>
        $"{Links}\nscreening: {{ links: [{link}], log_only: {logOnly}, networks: [{{ {network} }}] }}";
}
