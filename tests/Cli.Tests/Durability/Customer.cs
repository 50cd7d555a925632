using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Bench;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>
/// A subscriber, and what the HLR has acknowledged for it. Each move names a VLR with a higher number, and each change
/// a higher MSISDN, so a lost write shows as a number that is too low.
/// </summary>
internal sealed class Customer(int index)
{
    private readonly SortedSet<long> sqns = [0];
    private readonly Imsi imsi = Numbering.ImsiOf(index);
    private readonly Serial vlrs = new(99_910_000_000);
    private readonly Serial msisdns = new(999_700_000_000 + (index * 1_000_000L));
    private AgeIndicator? age;
    private int acknowledged;

    public int Acknowledged => acknowledged;

    public string Msisdn => $"{msisdns.Acknowledged}";

    private string Route => $"/v1/subscribers/{imsi}";

    private long HighestSqn
    {
        get
        {
            lock (sqns)
            {
                return sqns.Max;
            }
        }
    }

    public async Task CreateAsync(HttpClient hlr)
    {
        var subscriber = new { msisdn = Msisdn, k = $"{Numbering.Keys.K}", opc = $"{Numbering.Keys.Opc}" };
        (await hlr.PutAsJsonAsync(Route, subscriber)).EnsureSuccessStatusCode();
        await CheckAsync(hlr);
    }

    public Task RenumberAsync(HttpClient hlr) => WriteAsync(msisdns, async number =>
        (await hlr.PatchAsJsonAsync(Route, new { msisdn = number })).EnsureSuccessStatusCode());

    public Task MoveAsync(TestVlr vlr) =>
        WriteAsync(vlrs, number => vlr.UpdateLocationAsync(imsi, NodeNumber.Parse(number), age));

    /// <summary>An SQN must be new, and above those that had come when it was asked for.</summary>
    public async Task AuthenticateAsync(TestVlr vlr)
    {
        var (card, highest) = (new SimulatedSim(Numbering.Keys), HighestSqn);
        var vector = await vlr.GetVectorAsync(imsi);
        var isGenuine = card.Authenticate(vector.Rand, vector.Autn) is SimAnswer.Accepted;
        lock (sqns)
        {
            if (!isGenuine || card.HighestSqn <= highest || !sqns.Add(card.HighestSqn))
            {
                throw new AssertionException($"{imsi} was given the SQN {card.HighestSqn} after {highest}, or twice.");
            }
        }

        Interlocked.Increment(ref acknowledged);
    }

    /// <summary>The HLR must hold each acknowledged write, or a later one whose answer never came.</summary>
    public async Task CheckAsync(HttpClient hlr)
    {
        var stored = (await hlr.GetFromJsonAsync<JsonNode>(Route))!;
        msisdns.Check((string?)stored["msisdn"], $"the MSISDN of {imsi}");
        vlrs.Check((string?)stored["location"]?["vlr"], $"the VLR of {imsi}");
        Assert.That((long)stored["authentication"]!["sqn"]!, Is.AtLeast(HighestSqn), $"the SQN of {imsi}");
        age = AgeIndicator.Parse((string)stored["ages"]!["cs"]!);
    }

    private async Task WriteAsync(Serial serial, Func<string, Task> write)
    {
        var number = ++serial.Attempted;
        await write($"{number}");
        serial.Acknowledged = number;
        Interlocked.Increment(ref acknowledged);
    }

    private sealed class Serial(long first)
    {
        private readonly long first = first;

        public long Attempted { get; set; } = first;

        public long Acknowledged { get; set; } = first;

        public void Check(string? stored, string what) => Assert.That(
            long.TryParse(stored, out var number) ? number : first, Is.InRange(Acknowledged, Attempted), what);
    }
}
