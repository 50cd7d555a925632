using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Many mobiles that wander between the VLRs. The seed gives both networks the same moves.</summary>
internal sealed class Crowd(LabNetwork network, IReadOnlyList<Imsi> imsis)
{
    public const int Rounds = 10;

    private const int Seed = 23116;
    private const double ChanceOfMove = 0.6;
    private const double ChanceOfChange = 0.03;

    private static readonly string[][] ServiceSets = [["telephony", "sms-mt", "sms-mo"], ["telephony", "sms-mt"]];

    private readonly LabMobile[] mobiles = [.. imsis.Select(imsi => new LabMobile(network, imsi))];
    private int updates;
    private int refusals;

    public string Summary => $"{updates} location updates, {refusals} refused";

    /// <param name="mayChange">True of the subscribers that the lab made up. The user's own stay as they are.</param>
    /// <param name="advance">Called once for each mobile in each round.</param>
    public async Task RunAsync(Func<Imsi, bool> mayChange, Action advance, CancellationToken cancel)
    {
        var random = new Random(Seed);
        var together = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancel };
        for (var round = 0; round < Rounds; round++)
        {
            var turns = mobiles
                .Select(mobile => (Mobile: mobile, Draw: random.NextDouble(), Pick: random.Next(2)))
                .ToList();
            await Parallel.ForEachAsync(turns, together, async (turn, _) =>
            {
                if (turn.Mobile.Node is null || turn.Draw < ChanceOfMove)
                {
                    await MoveAsync(turn.Mobile, turn.Pick);
                }
                else if (turn.Draw > 1 - ChanceOfChange && mayChange(turn.Mobile.Imsi))
                {
                    var change = new { teleservices = ServiceSets[turn.Pick] };
                    await network.SendAsync(
                        network.Plan.Hlr, HttpMethod.Patch, $"/v1/subscribers/{turn.Mobile.Imsi}", change);
                }

                advance();
            });
            await network.SettleAsync();
        }
    }

    private async Task MoveAsync(LabMobile mobile, int pick)
    {
        var toA = mobile.Node is null ? pick == 0 : mobile.Node == network.Plan.VlrB;
        Interlocked.Increment(ref updates);
        if (await mobile.TryMoveToAsync(toA ? network.Plan.VlrA : network.Plan.VlrB) is not null)
        {
            Interlocked.Increment(ref refusals);
        }
    }
}
