using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Sends the resets of an HLR or a GLR (TS 29.002 clause 19.3.2).</summary>
public sealed partial class NodeResets(NodeContext context)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    private readonly ILogger log = context.Logs.CreateLogger("Restoration");

    public bool IsStopped { get; private set; }

    public void Stop() => IsStopped = true;

    /// <summary>A reset has no answer, so only one that could not be delivered is sent again.</summary>
    /// <param name="only">The IMSI prefixes that it is limited to.</param>
    public async Task SendAsync(ServingNode node, int attempts, ValueList<Imsi>? only = null)
    {
        var reset = new ResetArg { SendingNodenumber = new() { HlrNumber = context.Number }, HlrList = only };
        for (var attempt = 1; !IsStopped; attempt++)
        {
            try
            {
                await context.Map.CallAsync(Operations.Reset, MapNodeChannel.AddressOf(node), reset);
                LogReset(log, node);
                return;
            }
            catch (MapDialogueException failure)
                when (failure.Reason is DialogueFailure.Unreachable or DialogueFailure.Overload && attempt < attempts)
            {
                if (attempt == 1)
                {
                    LogWaiting(log, node, failure.Message);
                }

                await context.Loop.Delay(TimeSpan.FromSeconds(Math.Min(attempt, LongestPause.TotalSeconds)));
            }
            catch (MapException failure)
            {
                LogFailed(log, node, failure.Message);
                return;
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Sent reset to {Node}")]
    private static partial void LogReset(ILogger log, ServingNode node);

    [LoggerMessage(LogLevel.Information, "The reset of {Node} will be sent again: {Reason}")]
    private static partial void LogWaiting(ILogger log, ServingNode node, string reason);

    [LoggerMessage(LogLevel.Warning, "Could not reset {Node}: {Reason}")]
    private static partial void LogFailed(ILogger log, ServingNode node, string reason);
}
