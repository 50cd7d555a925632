using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>Network-requested PDP context activation (TS 23.060 clause 9.2.2.2).</summary>
internal sealed class PduNotification(ServingSide side, GnInterface gn, SessionManagement sessions, SgsnOptions options)
{
    /// <summary>The notification that each mobile is being paged for.</summary>
    private readonly Dictionary<Imsi, PduNotificationRequest> running = [];

    public void Serve() => gn.Endpoint.Serve<PduNotificationRequest, PduNotificationResponse>(
        (request, _) => Task.FromResult(new PduNotificationResponse(Admit(request))));

    private GtpCause Admit(PduNotificationRequest request)
    {
        // Super-Charger adds nothing for a record that was evicted or is only retained (TS 23.116 clause 5.2.4).
        if (side.Visitors.Find(request.Imsi) is not { IsRegistered: true, HasLeft: false } visitor)
        {
            return GtpCause.ImsiNotKnown;
        }

        // A front end keeps its mobiles' contexts itself, and GSUP cannot ask it for one.
        if (visitor.OfFrontEnd)
        {
            return GtpCause.ServiceNotSupported;
        }

        if (Paging.ObstacleOf(visitor) is { } obstacle)
        {
            // MNRG: the GGSN will report the failure, and the HLR then waits to hear of the next contact.
            visitor.MessagesWaiting = true;
            return obstacle switch
            {
                PagingResult.NoResponse => GtpCause.MsIsNotGprsResponding,
                PagingResult.RestrictedArea => GtpCause.RoamingRestriction,
                _ => GtpCause.MsIsGprsDetached,
            };
        }

        if (ApnName.FaultOf(request.Apn) is not null || request.Apn == ApnName.Wildcard)
        {
            return GtpCause.MandatoryIeIncorrect;
        }

        if (running.TryGetValue(request.Imsi, out var earlier))
        {
            var isRepeat = earlier.Apn == request.Apn && earlier.EndUserAddress == request.EndUserAddress;
            return isRepeat ? GtpCause.RequestAccepted : GtpCause.NoResourcesAvailable;
        }

        running.Add(request.Imsi, request);
        side.Context.Loop.Spawn(() => RunAsync(visitor, request));
        return GtpCause.RequestAccepted;
    }

    private async Task RunAsync(Visitor visitor, PduNotificationRequest request)
    {
        GtpCause? failure;
        try
        {
            failure = await ActivateAsync(visitor, request);
        }
        finally
        {
            running.Remove(request.Imsi);
        }

        if (failure is { } cause)
        {
            await gn.AskAsync(options.GgsnAt(request.GgsnControlAddress), new PduNotificationRejectRequest
            {
                Teid = request.ControlTeid,
                Cause = cause,
                ControlTeid = request.ControlTeid,
                EndUserAddress = request.EndUserAddress,
                Apn = request.Apn,
            });
        }
    }

    private async Task<GtpCause?> ActivateAsync(Visitor visitor, PduNotificationRequest request)
    {
        if (await side.Paging.PageAsync(visitor) != PagingResult.Answered)
        {
            visitor.MessagesWaiting |= visitor.IsRegistered;
            return GtpCause.MsDidNotRespond;
        }

        // A GGSN that notifies has no context for the address, so one here is left over (TS 24.008 clause 6.1.3.1.5).
        foreach (var tunnel in sessions.Tunnels.ActiveOf(request.Imsi).Where(each => Answers(each.Context, request)))
        {
            sessions.Tunnels.Remove(tunnel);
        }

        var outcome = await sessions.Activation.RunAsync(request.Imsi, request.Apn, request);
        return outcome.Accepted ? null : GtpCause.MsRefusesActivation;
    }

    private static bool Answers(ActivePdpContext context, PduNotificationRequest request) =>
        context.Address == request.EndUserAddress
        && context.Apn.Equals(request.Apn, StringComparison.OrdinalIgnoreCase);
}
