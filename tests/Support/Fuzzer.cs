using System.Globalization;

namespace SuperChargerMap.Support;

/// <summary>Damages good messages at random. A seed always gives the same inputs, so a failure recurs.</summary>
public sealed class Fuzzer(IReadOnlyList<byte[]> samples, int seed = 1)
{
    private const string Variable = "SCMAP_FUZZ";
    private const int DefaultIterations = 20_000;
    private const int MaxLength = 4096;

    // An exception with its stack trace takes some kilobytes; a length that was believed takes far more.
    private const int FixedAllowance = 64 * 1024;
    private const int AllowancePerOctet = 256;

    /// <summary>Values that mean something as a tag, a length or a pointer.</summary>
    private static readonly byte[] Telling = [0x00, 0x01, 0x1F, 0x30, 0x7F, 0x80, 0x81, 0x82, 0x84, 0xA0, 0xFE, 0xFF];

    private readonly Random random = new(seed);

    /// <summary>How many inputs a run tries: <c>SCMAP_FUZZ</c>, or a number that takes about a second.</summary>
    public static int Iterations => Environment.GetEnvironmentVariable(Variable) switch
    {
        null or "" => DefaultIterations,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count > 0 => count,
        var text => throw new FormatException($"{Variable} is \"{text}\": give a number of inputs, such as 1000000."),
    };

    /// <summary>One of the samples, with one fault or a few.</summary>
    public byte[] Next()
    {
        List<byte> input = [.. Pick(samples)];
        do
        {
            Damage(input);
        }
        while (random.Next(3) == 0);

        return [.. input.Take(MaxLength)];
    }

    /// <summary>
    /// Fails the test if the parser throws anything but <typeparamref name="TRefusal"/>, or allocates out of
    /// proportion to an input. Returns the number of inputs that it accepted.
    /// </summary>
    public int Run<TRefusal>(Action<byte[]> parse)
        where TRefusal : Exception => Run(input =>
        {
            try
            {
                parse(input);
                return true;
            }
            catch (TRefusal)
            {
                return false;
            }
        });

    /// <summary>The same for a parser that refuses by returning false, and so may throw nothing.</summary>
    public int Run(Func<byte[], bool> tryParse)
    {
        int accepted = 0;
        for (int left = Iterations; left > 0; left--)
        {
            byte[] input = Next();
            long allowance = FixedAllowance + (AllowancePerOctet * input.Length);
            accepted += Try(tryParse, input, out long allocated) ? 1 : 0;
            if (allocated > allowance)
            {
                // The first input to reach a piece of code also pays for setting that code up.
                Try(tryParse, input, out allocated);
                Assert.That(allocated, Is.AtMost(allowance), $"Bytes allocated for {Describe(input)}");
            }
        }

        return accepted;
    }

    private bool Try(Func<byte[], bool> tryParse, byte[] input, out long allocated)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            bool accepted = tryParse([.. input]);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            return accepted;
        }
        catch (Exception e)
        {
            throw new AssertionException($"{Describe(input)} caused {e}", e);
        }
    }

    private string Describe(byte[] input) => $"the input {Convert.ToHexStringLower(input)} (seed {seed})";

    private void Damage(List<byte> input)
    {
        if (input.Count == 0)
        {
            input.Add(Pick(Telling));
            return;
        }

        int at = random.Next(input.Count);
        int run = random.Next(1, Math.Min(16, input.Count - at) + 1);

        // Most faults keep the length, so that the outer lengths hold and the inner parsers are reached.
        switch (random.Next(16))
        {
            case < 3:
                input[at] ^= (byte)(1 << random.Next(8));
                break;
            case < 6:
                input[at] = Pick(Telling);
                break;
            case < 8:
                input[at] = (byte)random.Next(256);
                break;
            case < 10:
                input[at] = (byte)(input[at] + random.Next(-4, 5));
                break;
            case 10:
                byte[] donor = Pick(samples);
                List<byte> graft = [.. donor.Skip(random.Next(donor.Length)).Take(run)];
                input.RemoveRange(at, graft.Count);
                input.InsertRange(at, graft);
                break;
            case 11:
                input.RemoveRange(at, input.Count - at);
                break;
            case 12:
                input.RemoveRange(at, run);
                break;
            case 13:
                input.Insert(at, Pick(Telling));
                break;
            case 14:
                input.InsertRange(at, [0x84, 0x7F, 0xFF, 0xFF, 0xFF]);
                break;
            default:
                var repeated = Enumerable.Repeat(input.GetRange(at, run), random.Next(1, 200));
                input.InsertRange(at, [.. repeated.SelectMany(octets => octets)]);
                break;
        }
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
