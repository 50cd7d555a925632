using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace SuperChargerMap.Node.Admin;

/// <summary>Serves every meter named SuperChargerMap.*, and the runtime's own, at /metrics.</summary>
internal static class PrometheusMetrics
{
    private static readonly double[] SecondsBuckets = [0.0005, 0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 30];

    public static IServiceCollection AddPrometheusMetrics(this IServiceCollection services)
    {
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter("SuperChargerMap.*", "System.Runtime")
            .AddView(BucketsFor)
            .AddPrometheusExporter(prometheus =>
            {
                prometheus.ScrapeResponseCacheDurationMilliseconds = 0;
                prometheus.ScopeInfoEnabled = false;
                prometheus.TargetInfoEnabled = false;
            }));
        return services;
    }

    /// <summary>Counting begins here, before the server listens.</summary>
    public static void MapPrometheusMetrics(this WebApplication web) =>
        web.MapPrometheusScrapingEndpoint("/metrics", web.Services.GetRequiredService<MeterProvider>(), null, null);

    // The default buckets are meant for milliseconds.
    private static ExplicitBucketHistogramConfiguration? BucketsFor(Instrument instrument) =>
        instrument is Histogram<double> { Unit: "s", Advice: null } ? new() { Boundaries = SecondsBuckets } : null;
}
