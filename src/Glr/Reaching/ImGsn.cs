using System.Net;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Reaching;

/// <summary>
/// The intermediate GSN, which takes a GGSN's PDU notification to the real SGSN (TS 23.119 clause 7.3.6). The context
/// itself is then made between those two.
/// </summary>
internal sealed class ImGsn(RoamerCache cache, GtpEndpoint gtp)
{
    /// <summary>A reject follows within the time of a paging, so only recent notifications are remembered.</summary>
    private const int MostRemembered = 16_384;

    private readonly Dictionary<(uint Teid, EndUserAddress Address), IPEndPoint> ggsns = [];
    private readonly Queue<(uint Teid, EndUserAddress Address)> oldestFirst = [];

    public void Serve()
    {
        gtp.Serve<PduNotificationRequest, PduNotificationResponse>(
            async (request, ggsn) => new PduNotificationResponse(await NotifyAsync(request, ggsn)));
        gtp.Serve<PduNotificationRejectRequest, PduNotificationRejectResponse>(async (reject, _) => new(
            ggsns.TryGetValue((reject.ControlTeid, reject.EndUserAddress), out var ggsn)
                ? await AskAsync(ggsn, reject)
                : GtpCause.NonExistent));
    }

    public void Stop() => gtp.Dispose();

    private async Task<GtpCause> NotifyAsync(PduNotificationRequest request, IPEndPoint ggsn)
    {
        var key = new ProfileKey(request.Imsi, Domain.Ps);
        if ((await cache.LocateAsync(key))?.Node.GsnAddress is not { } octets
            || GsnAddress.Decode(octets) is not { } sgsn
            || sgsn.Equals(gtp.Local.Address))
        {
            return GtpCause.ImsiNotKnown;
        }

        // An SGSN may send its reject straight to the GGSN, so a failure cannot be ruled out here. If there was none,
        // the flag costs one readyForSM.
        cache.StayOf(key)?.NotReachable = true;
        Remember((request.ControlTeid, request.EndUserAddress), ggsn);
        return await AskAsync(new IPEndPoint(sgsn, GtpOptions.Port), request);
    }

    private async Task<GtpCause> AskAsync<TResponse>(IPEndPoint peer, GtpRequest<TResponse> request)
        where TResponse : GtpResponse
    {
        try
        {
            return (await gtp.RequestAsync(peer, request)).Cause;
        }
        catch (GtpException failure)
        {
            gtp.BadInput.Report("unanswered", failure.Message);
            return GtpCause.SystemFailure;
        }
    }

    private void Remember((uint, EndUserAddress) notification, IPEndPoint ggsn)
    {
        if (!ggsns.ContainsKey(notification))
        {
            oldestFirst.Enqueue(notification);
        }

        ggsns[notification] = ggsn;
        if (oldestFirst.Count > MostRemembered)
        {
            ggsns.Remove(oldestFirst.Dequeue());
        }
    }
}
