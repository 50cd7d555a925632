using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Vlr.Location;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>PRN_VLR (TS 23.018 clause 7.2.3.1), with the restoration of TS 23.116 clause 5.2.4.1.</summary>
internal sealed partial class ProvideRoamingNumber(ServingSide side, VlrOptions options, IncomingCalls calls)
{
    private readonly ILogger log = side.Context.Logs.CreateLogger<ProvideRoamingNumber>();

    public async Task<ProvideRoamingNumberRes> AnswerAsync(MapRequest<ProvideRoamingNumberArg> request)
    {
        var imsi = request.Argument.Imsi;
        if (request.Argument.MtrfIndicator && !options.MtRoamingForwarding)
        {
            throw new MapErrorException(MapErrors.FacilityNotSupported);
        }

        // The request may have overtaken the result of the update that made this VLR the serving one.
        var visitor = side.Visitors.FindRegistered(imsi) is { HasLeft: false } registered
            ? registered
            : await side.LocationUpdating.FindAfterUpdateAsync(imsi);
        if ((visitor is null ? ReasonWithoutRecord(request.Argument) : ReasonOf(visitor)) is { } reason)
        {
            throw new MapErrorException(
                MapErrors.AbsentSubscriber, new AbsentSubscriberParam { AbsentSubscriberReason = reason });
        }

        var call = calls.Expect(request.Argument);
        if (visitor is null)
        {
            request.AfterAnswer(() => side.Context.Loop.Spawn(() => RestoreAsync(imsi)));
        }

        return new ProvideRoamingNumberRes { RoamingNumber = call.RoamingNumber };
    }

    private static AbsentSubscriberReason? ReasonOf(Visitor visitor) => Paging.ObstacleOf(visitor) switch
    {
        null => null,
        PagingResult.RestrictedArea => AbsentSubscriberReason.RestrictedArea,
        _ => AbsentSubscriberReason.ImsiDetach,
    };

    /// <summary>Null if the record is to be restored, which only the HLR's own request can call for.</summary>
    private AbsentSubscriberReason? ReasonWithoutRecord(ProvideRoamingNumberArg request) =>
        side.Database.CheckReasonInServingNetworkEntity(request.Imsi) switch
        {
            Absence.Evicted => AbsentSubscriberReason.PurgedMs,
            Absence.LostInRestart when !request.MtrfIndicator => null,
            _ => AbsentSubscriberReason.ImsiDetach,
        };

    private async Task RestoreAsync(Imsi imsi)
    {
        try
        {
            await RestoreData.RunAsync(side, imsi);
        }
        catch (MapException failure)
        {
            LogNotRestored(log, imsi, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not restore {Imsi} for a call: {Reason}")]
    private static partial void LogNotRestored(ILogger log, Imsi imsi, string reason);
}
