using System.Globalization;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>One reading of a node's /metrics.</summary>
internal sealed class Metrics(string text)
{
    public double Allocated => this["dotnet_gc_heap_total_allocated_bytes_total"];

    public double SecondsCompiling => this["dotnet_jit_compilation_time_seconds_total"];

    public double Resident => this["dotnet_process_memory_working_set_bytes"];

    /// <summary>The sum over a metric's labels. One that has counted nothing is not listed, and gives zero.</summary>
    public double this[string name] => text.Split('\n')
        .Where(line => line.Split(' ', '{')[0] == name)
        .Select(line => line[Math.Max(name.Length, line.LastIndexOf('}') + 1)..].Split(' ')[1])
        .Sum(value => double.Parse(value, CultureInfo.InvariantCulture));

    public static async Task<Metrics> ReadAsync(HttpClient http, Uri admin) =>
        new(await http.GetStringAsync(new Uri(admin, "/metrics")));
}
