using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Vlr;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>Fills a node's store before the node starts.</summary>
internal static class Seeding
{
    private const int SubscribersPerPage = 10_000;

    private static readonly Subscription Subscription = new() { Apns = ["internet"] };

    /// <summary>Subscribers with keys, all registered at one node.</summary>
    public static IEnumerable<Subscriber> Subscribers(int count, ServingNode node, CancellationToken cancel)
    {
        for (var index = 0; index < count; index++)
        {
            cancel.ThrowIfCancellationRequested();
            yield return new Subscriber(Numbering.ImsiOf(index))
            {
                Msisdn = Numbering.MsisdnOf(index),
                Subscription = Subscription,
                Keys = Numbering.Keys,
                CsAge = Numbering.AgeOf(index),
                PsAge = Numbering.AgeOf(index),
                Cs = new Registration(node),
            };
        }
    }

    /// <returns>The store's durability settings.</returns>
    public static async Task<string> FillHlrAsync(
        string folder, int subscribers, ServingNode node, CancellationToken cancel)
    {
        await using var journal = StoreFile.Open(folder);
        var (format, page, number) = (new SubscriberFormat(), new PageWriter(), 0);
        foreach (var some in Subscribers(subscribers, node, cancel).Chunk(SubscribersPerPage))
        {
            page.Clear();
            foreach (var subscriber in some)
            {
                page.Imsi(subscriber.Imsi);
                format.Write(page, null, subscriber);
            }

            await journal.AppendAsync(++number, page.Written, keepFrom: 0);
        }

        return journal.Durability();
    }

    /// <summary>Retained records, saved by a VLR in this process. Each is loaded as a copy of its own.</summary>
    public static async Task FillVlrAsync(string folder, string keys, int records)
    {
        var options = ConfigurationFile.Parse<VlrOptions>(
            $"point_code: 1\n{keys}", Path.Combine(folder, "vlr.yaml"), new Dictionary<string, string>());
        var data = Subscription.DataFor(Domain.Cs, Numbering.MsisdnOf(0));
        await using var stack = await NodeStack.CreateAsync(options, VlrRole.Subsystems, NullLoggerFactory.Instance);
        await stack.Context.Loop.InvokeAsync(async () =>
        {
            var vlr = new VlrRole(options, stack.Context);
            await vlr.StartAsync();
            for (var index = 0; index < records; index++)
            {
                vlr.Serving.Visitors.Add(Numbering.ImsiOf(index), new DataCopy(data, Numbering.AgeOf(index)));
            }

            await vlr.StopAsync();
        });
    }
}
