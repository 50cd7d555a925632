using System.Net;
using System.Text.Json;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Vlr.Calls;

namespace SuperChargerMap.Cli.Peers;

/// <summary>
/// Delivers calls through the admin APIs of some MSCs. Each is asked in turn whether a number is its own.
/// </summary>
internal sealed class HttpTrunk(IEnumerable<string> urls, string? token, CancellationToken cancel) : IDisposable
{
    private readonly AdminClient[] mscs = [.. urls.Select(url => new AdminClient(url, token, "VLR", "--msc"))];
    private (AdminClient Msc, Imsi Imsi)? answered;

    public async Task<CallResult?> DeliverAsync(Msisdn roamingNumber)
    {
        var message = new InitialAddress { RoamingNumber = roamingNumber };
        var body = JsonSerializer.SerializeToUtf8Bytes(message, AdminJson.Options);
        foreach (var msc in mscs)
        {
            try
            {
                var result = await msc.PostAsync<CallResult>("v1/calls", body, cancel);
                answered = result.Outcome == Disposition.Answered ? (msc, result.Imsi) : answered;
                return result;
            }
            catch (AdminRefusal refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
            {
                // The number may be the next MSC's.
            }
        }

        return null;
    }

    /// <summary>Ends the call that was answered last, if there is one.</summary>
    public async Task HangUpAsync()
    {
        if (answered is not var (msc, imsi))
        {
            return;
        }

        answered = null;
        try
        {
            await msc.DeleteAsync($"v1/calls/{imsi}", CancellationToken.None);
        }
        catch (AdminRefusal refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
        {
            // The mobile has ended the call itself, by a detach or a move.
        }
    }

    public void Dispose() => Array.ForEach(mscs, msc => msc.Dispose());
}
