using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Vlr.SupplementaryServices;

/// <summary>Process_Access_Request_VLR (TS 23.018 clause 7.1.2.2): what comes before any request of a mobile.</summary>
internal static class AccessRequest
{
    /// <summary>
    /// Runs a service for a mobile that may have it, and turns a MAP failure into the mobile's answer.
    /// </summary>
    public static async Task<ServiceAnswer> RunAsync(
        ServingSide side, Imsi imsi, AccessType access, Func<Visitor, Task<ServiceAnswer>> service)
    {
        if (side.Visitors.FindRegistered(imsi) is not { OfFrontEnd: false } visitor
            || Paging.ObstacleOf(visitor) is not null)
        {
            return ServiceAnswer.Refused("notAttached", $"{imsi} is not attached here: send its location-update first");
        }

        side.Paging.SetCoverage(visitor, inCoverage: true);
        using var hold = side.Visitors.MarkBusy(visitor);
        try
        {
            return await side.Authentication.CheckAsync(visitor, access)
                ? await service(visitor)
                : ServiceAnswer.Refused(MapErrors.IllegalSubscriber.Name, "authentication failed");
        }
        catch (MapErrorException error)
        {
            return ServiceAnswer.Refused(error.Error.Name);
        }
        catch (MapDialogueException failure)
        {
            return ServiceAnswer.Refused("networkFailure", failure.Message);
        }
    }
}
