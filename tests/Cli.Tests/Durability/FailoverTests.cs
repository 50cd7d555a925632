using System.Net;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>Two front ends on PostgreSQL, each with a VLR of its own, under load on the same subscribers.</summary>
public class FailoverTests
{
    private const int Customers = 24;

    [Test]
    public async Task Killing_a_front_end_and_then_the_database_loses_no_write_and_repeats_no_SQN(
        [Values] bool promotesStandby)
    {
        using var folder = new TemporaryFolder();
        await using var primary = await PostgresServer.CreateAsync(FreePorts.Take());
        var database = await primary.AddDatabaseAsync();
        await using var standby = promotesStandby ? await primary.AddStandbyAsync(FreePorts.Take()) : null;
        var both = await Task.WhenAll(
            FrontEnd.StartAsync(folder, "doomed", primary.Url(database, standby)),
            FrontEnd.StartAsync(folder, "survivor", primary.Url(database, standby)));
        await using var doomed = both[0];
        await using var survivor = both[1];
        Customer[] customers = [.. Enumerable.Range(0, Customers).Select(index => new Customer(index))];
        var watched = new Customer(Customers);
        await Task.WhenAll(customers.Append(watched).Select(customer => customer.CreateAsync(doomed.Hlr.Http)));

        // A change at the survivor, which the doomed one is still delivering when it dies.
        await watched.MoveAsync(doomed.Vlr);
        await watched.RenumberAsync(survivor.Hlr.Http);
        await Eventually.TrueAsync("the change", () => Task.FromResult(doomed.Vlr.Delivered == watched.Msisdn));
        doomed.Vlr.AnswersChanges = false;
        await watched.RenumberAsync(survivor.Hlr.Http);

        await using (var traffic = new Traffic())
        {
            foreach (var (index, frontEnd) in both.Index())
            {
                var own = customers.Where((_, number) => number % 2 == index).ToList();
                traffic.Repeat(own.Skip(2), customer => customer.MoveAsync(frontEnd.Vlr));
                traffic.Repeat(own.Take(2), customer => customer.RenumberAsync(frontEnd.Hlr.Http));
                traffic.Repeat(customers, customer => customer.AuthenticateAsync(frontEnd.Vlr));
            }

            await traffic.StrikeAfterAsync(3000, doomed.Hlr.KillAsync);
            await traffic.StrikeAfterAsync(1500, primary.CrashAsync);
        }

        await Eventually.TrueAsync("trouble", async () => await survivor.HealthAsync() != HttpStatusCode.OK);
        using var refusal = await survivor.Hlr.Http.GetAsync("/v1/subscribers");
        Assert.That(refusal.StatusCode, Is.EqualTo(HttpStatusCode.ServiceUnavailable));
        await (standby is null ? primary.StartAsync() : standby.QueryAsync(database, "SELECT pg_promote()"));
        await Eventually.TrueAsync("recovery", async () => await survivor.HealthAsync() == HttpStatusCode.OK);

        foreach (var customer in customers)
        {
            await customer.CheckAsync(survivor.Hlr.Http);
            await customer.MoveAsync(survivor.Vlr);
            await customer.AuthenticateAsync(survivor.Vlr);
        }

        await Eventually.TrueAsync("the owed change", () => Task.FromResult(survivor.Vlr.Delivered == watched.Msisdn));
        Assert.That(await File.ReadAllTextAsync(survivor.Hlr.Process.LogFile), Does.Not.Contain("unexpectedly"));
    }

    private sealed record FrontEnd(Daemon Hlr, TestVlr Vlr) : IAsyncDisposable
    {
        public static async Task<FrontEnd> StartAsync(TemporaryFolder folder, string name, string database)
        {
            var port = FreePorts.Take();
            var hlr = await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(port, database), name);
            return new FrontEnd(hlr, await TestVlr.ConnectAsync(port));
        }

        public async Task<HttpStatusCode> HealthAsync()
        {
            using var response = await Hlr.Http.GetAsync("/healthz");
            return response.StatusCode;
        }

        public async ValueTask DisposeAsync()
        {
            await Vlr.DisposeAsync();
            await Hlr.DisposeAsync();
        }
    }
}
