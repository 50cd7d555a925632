using System.Globalization;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

public class CrashTests
{
    private const int Customers = 24;

    private static int Crashes =>
        int.Parse(Environment.GetEnvironmentVariable("SCMAP_CRASHES") ?? "20", CultureInfo.InvariantCulture);

    [Test]
    public async Task An_hlr_that_is_killed_under_load_keeps_what_it_acknowledged_and_delivers_what_it_owed()
    {
        using var folder = new TemporaryFolder();
        var random = new Random(23007);
        Customer[] customers = [.. Enumerable.Range(0, Customers).Select(index => new Customer(index))];
        var watched = new Customer(Customers);
        for (var life = 0; life <= Crashes; life++)
        {
            var port = FreePorts.Take();
            await using var hlr = await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(port));
            await using var vlr = await TestVlr.ConnectAsync(port);
            foreach (var customer in customers.Append(watched))
            {
                await (life == 0 ? customer.CreateAsync(hlr.Http) : customer.CheckAsync(hlr.Http));
            }

            if (life == 0)
            {
                await watched.MoveAsync(vlr);
            }
            else
            {
                await Eventually.TrueAsync("the owed change", () => Task.FromResult(vlr.Delivered == watched.Msisdn));
            }

            if (life < Crashes)
            {
                vlr.AnswersChanges = false;
                await CrashUnderLoadAsync(hlr, vlr, customers, watched, operations: random.Next(100, 3000));
            }
        }

        Assert.That(customers.Min(customer => customer.Acknowledged), Is.Positive);
        TestContext.Out.WriteLine($"{Crashes} crashes, {customers.Sum(customer => customer.Acknowledged)} writes.");
    }

    private static async Task CrashUnderLoadAsync(
        Daemon hlr, TestVlr vlr, Customer[] customers, Customer watched, int operations)
    {
        await watched.RenumberAsync(hlr.Http);
        await using var traffic = new Traffic();
        traffic.Repeat(customers.Skip(4), customer => customer.MoveAsync(vlr));
        traffic.Repeat(customers, customer => customer.AuthenticateAsync(vlr));
        traffic.Repeat(customers.Take(4), customer => customer.RenumberAsync(hlr.Http));
        await traffic.StrikeAfterAsync(operations, hlr.KillAsync);
    }
}
