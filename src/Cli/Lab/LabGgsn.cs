using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's GGSN, which runs in this process. The SGSNs' captures hold all its messages.</summary>
internal sealed class LabGgsn : IAsyncDisposable
{
    private readonly ThreadEventLoop loop =
        new(fault => Console.Error.WriteLine($"scmap: the lab's GGSN failed: {fault}"));
    private GtpEndpoint? gtp;

    public Task StartAsync(IPEndPoint address) => loop.CallAsync(() =>
    {
        var (logs, random) = (NullLoggerFactory.Instance, new Random());
        gtp = new GtpEndpoint(new UdpPort(address, loop, logs), loop, random, logs);
        return new GgsnTunnels(gtp, random, say: _ => { });
    });

    public async ValueTask DisposeAsync()
    {
        await loop.CallAsync(() =>
        {
            gtp?.Dispose();
            return true;
        });
        loop.Dispose();
    }
}
