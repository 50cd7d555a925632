using System.Globalization;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting.Display;

namespace SuperChargerMap.Node.Logging;

/// <summary>
/// A node's log, one line an event. Lines wait in a bounded queue, so a slow terminal never holds up the event loop;
/// when it is full they are dropped and counted. Nothing is written before <see cref="Open"/>, so a start that fails
/// shows only its cause.
/// </summary>
internal sealed class ConsoleLog : ILogEventSink, IAsyncDisposable
{
    internal const int Capacity = 10_000;

    private static readonly TimeSpan TimeToFlush = TimeSpan.FromSeconds(2);
    private static readonly MessageTemplateTextFormatter Format =
        new("{Timestamp:yyyy-MM-dd HH:mm:ss.fff} {Level:u3} {Message:l}", CultureInfo.InvariantCulture);

    private readonly Channel<LogEvent> events = Channel.CreateBounded<LogEvent>(Capacity);
    private int dropped;

    public ConsoleLog(LogThreshold threshold)
    {
        var logger = new LoggerConfiguration()
            .MinimumLevel.Is(LevelConvert.ToSerilogLevel((LogLevel)threshold))
            .MinimumLevel.Override("Microsoft", LogEventLevel.Fatal)
            .WriteTo.Sink(this)
            .CreateLogger();
        Factory = new SerilogLoggerFactory(logger, dispose: true);
    }

    public ILoggerFactory Factory { get; }

    /// <summary>Completes after disposal, when the last line is out.</summary>
    public Task Written { get; private set; } = Task.CompletedTask;

    public void Open(TextWriter output) => Written = Task.Run(() => WriteAsync(output));

    public void Emit(LogEvent logEvent)
    {
        if (!events.Writer.TryWrite(logEvent))
        {
            Interlocked.Increment(ref dropped);
        }
    }

    public async ValueTask DisposeAsync()
    {
        Factory.Dispose();
        events.Writer.Complete();
        await Task.WhenAny(Written, Task.Delay(TimeToFlush));
    }

    private static string LineOf(LogEvent logEvent)
    {
        using var line = new StringWriter();
        Format.Format(logEvent, line);

        // Text from a peer must not forge a line or drive the terminal.
        var plain = string.Concat(line.ToString().Select(letter => char.IsControl(letter) ? ' ' : letter));
        return logEvent.Exception is { } fault ? $"{plain}: {fault}" : plain;
    }

    private async Task WriteAsync(TextWriter output)
    {
        await foreach (var logEvent in events.Reader.ReadAllAsync())
        {
            output.WriteLine(LineOf(logEvent));
            if (events.Reader.Count == 0 && Interlocked.Exchange(ref dropped, 0) is > 0 and var count)
            {
                output.WriteLine($"{count} log lines were dropped because the output was too slow");
            }
        }
    }
}
