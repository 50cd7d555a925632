using Microsoft.Extensions.Logging;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Logging;

namespace SuperChargerMap.Nodes.Tests.Hosting;

public sealed partial class ConsoleLogTests
{
    [Test]
    public async Task An_event_at_the_threshold_is_one_plain_line_whatever_a_peer_put_in_it()
    {
        var lines = await LogAsync(LogThreshold.Warning, logger =>
        {
            Said(logger, LogLevel.Information, "hello");
            Said(logger, LogLevel.Warning, "a\nforged\u001b line");
        });

        Assert.That(lines.Single(), Does.Match(@"^[-\d]{10} [:.\d]{12} WRN The peer said a forged  line$"));
    }

    [Test]
    public async Task Lines_that_find_the_queue_full_are_counted()
    {
        var lines = await LogAsync(LogThreshold.Info, logger =>
        {
            for (var i = 0; i < ConsoleLog.Capacity + 3; i++)
            {
                Said(logger, LogLevel.Information, "more");
            }
        });

        Assert.That(lines, Has.Length.EqualTo(ConsoleLog.Capacity + 1));
        Assert.That(lines[^1], Does.StartWith("3 log lines were dropped"));
    }

    private static async Task<string[]> LogAsync(LogThreshold threshold, Action<ILogger> write)
    {
        using var output = new StringWriter();
        var log = new ConsoleLog(threshold);
        write(log.Factory.CreateLogger("test"));
        log.Open(output);
        await log.DisposeAsync();
        await log.Written;
        return output.ToString().TrimEnd().Split('\n');
    }

    [LoggerMessage(Message = "The peer said {Text}")]
    private static partial void Said(ILogger logger, LogLevel level, string text);
}
