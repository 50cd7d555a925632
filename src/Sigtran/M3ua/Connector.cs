using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>Keeps one association to the peer, trying again soon after a loss and less often as time passes.</summary>
internal static class Connector
{
    public static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);
    public static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public static async Task RunAsync(
        LinkContext link,
        Transport transport,
        Func<IAssociation, M3uaAssociation> adopt,
        CancellationToken stop)
    {
        var pause = FirstPause;
        string? lastFailure = null;
        while (!stop.IsCancellationRequested)
        {
            string? failure;
            try
            {
                var association = adopt(await transport.ConnectAsync(link.Options.Connect!, stop));
                await association.Closed;
                failure = association.HasBeenActive ? null : "the connection ended before the ASP was active";
            }
            catch (TransportException error)
            {
                failure = error.Message;
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }

            if (failure is null)
            {
                pause = FirstPause;
            }
            else if (failure != lastFailure && !stop.IsCancellationRequested)
            {
                link.Logger.CannotConnect(link.Name, failure);
            }

            lastFailure = failure;
            await link.Loop.Delay(pause);
            pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
        }
    }
}
