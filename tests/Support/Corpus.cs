using System.Text.Json;

namespace SuperChargerMap.Support;

/// <summary>A message written by another stack, with the values that tshark reads from it.</summary>
public sealed record CorpusItem(
    string Id,
    string Hex,
    string Layer,
    int? Opcode,
    int? AcVersion,
    IReadOnlyDictionary<string, string[]> Expect)
{
    public byte[] Bytes => Convert.FromHexString(Hex);

    public override string ToString() => Id;
}

/// <summary>The third-party messages of <c>../shared/corpus</c>. Call it inside a test, which it may skip.</summary>
public static class Corpus
{
    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static IReadOnlyList<CorpusItem> Items(params string[] layers) =>
        [.. Read("messages.jsonl").Concat(Read("edited.jsonl")).Where(item => layers.Contains(item.Layer))];

    private static IEnumerable<CorpusItem> Read(string file) =>
        File.ReadLines(Checkout.Shared($"corpus/{file}"))
            .Select(line => JsonSerializer.Deserialize<CorpusItem>(line, Json)!);
}
