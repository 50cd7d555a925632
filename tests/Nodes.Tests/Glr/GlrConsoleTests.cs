using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Glr.Admin;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using static SuperChargerMap.Nodes.Tests.Glr.VisitedNetwork;

namespace SuperChargerMap.Nodes.Tests.Glr;

/// <summary>What a GLR's console shows: its list of roamers, and its count of updates.</summary>
public class GlrConsoleTests
{
    [Test]
    public void Roamers_are_found_by_prefix_in_pages_and_in_IMSI_order() => Run(async scene =>
    {
        foreach (var serial in (int[])[13, 2, 11, 12])
        {
            await scene.Hlr.AddAsync(TestMobile.ImsiOf(serial));
            await new TestMobile(TestMobile.ImsiOf(serial)).VisitAsync(scene.A);
        }

        const string Query = "?imsi_prefix=00101000000001&limit=2";
        var first = List(scene, Query);
        var last = List(scene, $"{Query}&after={first.Next}");

        var listed = first.Visitors.Concat(last.Visitors).Select(each => $"{each.Imsi}"[^2..]);
        Assert.That(listed, Is.EqualTo(["11", "12", "13"]));
        Assert.That(last.Next, Is.Null);
    });

    [Test]
    public void A_roamer_in_both_domains_is_listed_once_until_it_has_left_both() => Run(async scene =>
    {
        var sgsn = await StartNodeAsync(scene.Network, Domain.Ps, 1, "", TestGlr.Code);
        var packet = new TestMobile(scene.Imsi);
        await scene.Mobile.VisitAsync(scene.A);
        await packet.VisitAsync(sgsn);

        var roamer = List(scene).Visitors.Single();
        Assert.That((roamer.Cs?.Node, roamer.Ps?.Node), Is.EqualTo((scene.A.Context.Number, sgsn.Context.Number)));

        await scene.Mobile.VisitAsync(await scene.StartAbroadAsync());
        roamer = List(scene).Visitors.Single();
        Assert.That((roamer.State, roamer.Cs is null), Is.EqualTo((VisitorState.Attached, true)));

        await packet.VisitAsync(await StartNodeAsync(scene.Network, Domain.Ps, 3, "", TestNetwork.HlrCode));
        Assert.That(List(scene).Visitors, Is.Empty);
    });

    [Test]
    public void Every_update_counts_in_one_series_as_with_or_without_a_download() => Run(async scene =>
    {
        var counts = new Dictionary<Instrument, long>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == scene.Glr.Cache.Context.Meter && instrument.Name.Contains(".downloads."))
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (each, by, _, _) => counts[each] = counts.GetValueOrDefault(each) + by);
        listener.Start();

        await scene.Mobile.VisitAsync(scene.A, scene.B, scene.A);

        Assert.That(
            counts.Select(count => $"{count.Key.Name} {count.Value}"),
            Is.EquivalentTo(["scmap.downloads.sent 2", "scmap.downloads.skipped 1"]));
    });

    private static RoamerPage List(VisitedNetwork scene, string query = "")
    {
        var http = new DefaultHttpContext { Request = { QueryString = new QueryString(query) } };
        return RoamerRoutes.PageOf(scene.Glr.Cache, new VisitorSearch(http.Request));
    }
}
