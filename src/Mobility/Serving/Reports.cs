using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Sends the operations that no procedure waits for, so that they never delay a result.</summary>
internal sealed partial class Reports(ServingSide side)
{
    private readonly ILogger log = side.Context.Logs.CreateLogger<Reports>();

    public void ToHlr<TArg, TResult>(Operation<TArg, TResult> operation, Imsi imsi, TArg argument, Action? lost = null)
    {
        if (HomeNetwork.HlrOf(imsi, side.Options.HomeNetworks) is { } hlr)
        {
            Send(operation, hlr, imsi, argument, lost);
        }
    }

    /// <param name="lost">Runs if the peer gives no answer, not even an error.</param>
    public void Send<TArg, TResult>(
        Operation<TArg, TResult> operation, SccpAddress to, Imsi imsi, TArg argument, Action? lost = null) =>
        side.Context.Loop.Spawn(async () =>
        {
            try
            {
                await side.Context.Map.CallAsync(operation, to, argument);
            }
            catch (MapException failure)
            {
                LogFailure(log, operation.Name, imsi, failure.Message);
                if (failure is MapDialogueException)
                {
                    lost?.Invoke();
                }
            }
        });

    [LoggerMessage(LogLevel.Warning, "{Operation} for {Imsi} failed: {Reason}")]
    private static partial void LogFailure(ILogger log, string operation, Imsi imsi, string reason);
}
