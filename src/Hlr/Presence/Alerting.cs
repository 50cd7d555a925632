using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Hlr.Presence;

/// <summary>
/// Tells those who wait that a mobile is back: alertServiceCentre (TS 29.002 clause 25.10) and noteMsPresentForGprs
/// (clause 13.3). A party stays in the store until it has answered, so a restart loses no alert.
/// </summary>
internal sealed class Alerting(HomeSide<Subscriber> home, StoreGuard guard)
{
    private const int Attempts = 5;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(2);

    private readonly HashSet<(Imsi, NodeNumber, bool)> running = [];
    private bool stopped;

    /// <summary>Alerts each party that is due.</summary>
    public void Start(Subscriber subscriber)
    {
        var parties = subscriber.Waiting.Parties;
        for (var index = 0; index < parties.Count; index++)
        {
            if (parties[index].IsDue)
            {
                Start(subscriber.Imsi, parties[index]);
            }
        }
    }

    public void Stop() => stopped = true;

    private void Start(Imsi imsi, WaitingParty party)
    {
        var key = (imsi, party.Number, party.IsGgsn);
        if (!running.Add(key))
        {
            return;
        }

        guard.Spawn("An alert", async () =>
        {
            try
            {
                await AlertAsync(imsi, party);
            }
            finally
            {
                running.Remove(key);
            }
        });
    }

    /// <summary>A party that never answers stays due, and is tried again when the mobile is next heard.</summary>
    private async Task AlertAsync(Imsi imsi, WaitingParty party)
    {
        for (var attempt = 0; attempt < Attempts && !stopped; attempt++)
        {
            if (await home.FindAsync(imsi) is not { } subscriber || !subscriber.Waiting.Parties.Contains(party))
            {
                return;
            }

            if (await TryTellAsync(subscriber, party))
            {
                // A party that has failed to reach the mobile again meanwhile is no longer due, and so stays.
                await home.ChangeAsync(imsi, stored => stored?.Waiting.Parties.Contains(party) == true
                    ? stored with { Waiting = stored.Waiting.Without(party) }
                    : stored);
            }
            else if (attempt < Attempts - 1)
            {
                await home.Context.Loop.Delay(FirstPause * (1 << attempt));
            }
        }
    }

    private async Task<bool> TryTellAsync(Subscriber subscriber, WaitingParty party)
    {
        var map = home.Context.Map;
        try
        {
            if (party.IsGgsn && subscriber.Ps?.Node.GsnAddress is { } sgsn)
            {
                await map.CallAsync(
                    Operations.NoteMsPresentForGprs,
                    party.Number.At(Subsystem.Ggsn),
                    new() { Imsi = subscriber.Imsi, SgsnAddress = sgsn, GgsnAddress = party.GgsnAddress });
            }
            else if (!party.IsGgsn && subscriber.Msisdn is { } msisdn)
            {
                await map.CallAsync(
                    Operations.AlertServiceCentre,
                    party.Number.At(Subsystem.Msc),
                    new() { Msisdn = msisdn, ServiceCentreAddress = party.Number });
            }

            return true;
        }
        catch (MapException failure)
        {
            // Any other error would only come again.
            return failure is MapErrorException refusal && refusal.Error != MapErrors.SystemFailure;
        }
    }
}
