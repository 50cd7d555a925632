using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Hlr.Authentication;

/// <summary>sendAuthenticationInfo and authenticationFailureReport (TS 29.002 clauses 8.5.2, 8.5.3 and 25.5).</summary>
internal sealed partial class AuthenticationManagement
{
    // What fits, given that the first message of the answer also carries the dialogue portion.
    private const int TripletsPerUdt = 4;
    private const int QuintupletsInFirstUdt = 1;
    private const int QuintupletsPerUdt = 2;

    private const int FailuresLoggedPerPeriod = 10;

    private readonly HomeSide<Subscriber> home;
    private readonly VectorSupply vectors;
    private readonly ILogger log;
    private readonly LogBudget budget;
    private readonly Counter<long> failures;

    public AuthenticationManagement(HomeSide<Subscriber> home, VectorSupply vectors)
    {
        (this.home, this.vectors) = (home, vectors);
        log = home.Context.Logs.CreateLogger("Authentication");
        budget = new(home.Context.Loop, FailuresLoggedPerPeriod, count => LogMore(log, count, LogBudget.PeriodSeconds));
        failures = home.Context.Meter.CreateCounter<long>(
            "scmap.authentication.failure_reports", description: "Failed authentications that serving nodes reported");
    }

    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.SendAuthenticationInfo, SendAuthenticationInfoAsync);
        map.Serve(Operations.AuthenticationFailureReport, NoteFailureAsync);
    }

    /// <summary>Counts and logs a failed authentication, in whichever protocol it was reported.</summary>
    public void NoteFailure(Imsi imsi, string node, FailureCause failure)
    {
        var cause = failure switch
        {
            FailureCause.WrongUserResponse => "wrongUserResponse",
            FailureCause.WrongNetworkSignature => "wrongNetworkSignature",
            _ => throw new MapErrorException(MapErrors.UnexpectedDataValue),
        };
        failures.Add(1, new KeyValuePair<string, object?>("cause", cause));
        if (budget.TryTake())
        {
            LogFailure(log, imsi, node, cause);
        }
    }

    private static VectorRequest Read(SendAuthenticationInfoArg argument, MapDialogue dialogue)
    {
        var isSgsn = argument.RequestingNodeType is { } type
            ? type is RequestingNodeType.Sgsn or RequestingNodeType.MmeSgsn
            : dialogue.Remote.Subsystem == Subsystem.Sgsn;
        var node = dialogue.Remote.Digits ?? $"{dialogue.Remote.PointCode}";

        // An older node names no count, cannot ask for a second segment, and may not know XUDT.
        var count = dialogue.Version < 3 ? TripletsPerUdt : argument.NumberOfRequestedVectors;
        return new(argument.Imsi, count, isSgsn ? Domain.Ps : Domain.Cs, node)
        {
            Resynchronisation = argument.ReSynchronisationInfo is { } info ? (info.Rand, info.Auts) : null,
            TripletsOnly = dialogue.Version < 3,
        };
    }

    /// <summary>Answers with one segment, and serves the requester's repeats from the rest (annex C.3.3).</summary>
    private static SendAuthenticationInfoRes InSegments(
        MapRequest<SendAuthenticationInfoArg?> request, VectorBatch batch, bool isFirst)
    {
        var (quintuplets, triplets) = (batch.Quintuplets, batch.Triplets);
        var count = request.Argument!.SegmentationProhibited ? VectorSupply.MostVectors
            : triplets.Length > 0 ? TripletsPerUdt
            : isFirst ? QuintupletsInFirstUdt : QuintupletsPerUdt;
        if (quintuplets.Length + triplets.Length > count)
        {
            var rest = batch with { Quintuplets = [.. quintuplets.Skip(count)], Triplets = [.. triplets.Skip(count)] };
            request.KeepOpen();
            request.Dialogue.Serve(
                Operations.SendAuthenticationInfo, repeat => Task.FromResult(InSegments(repeat, rest, isFirst: false)));
        }

        return new()
        {
            AuthenticationSetList = triplets.Length > 0
                ? new() { TripletList = [.. triplets.Take(count).Select(vector => vector.ToMap())] }
                : new() { QuintupletList = [.. quintuplets.Take(count).Select(vector => vector.ToMap())] },
        };
    }

    private async Task<SendAuthenticationInfoRes> SendAuthenticationInfoAsync(
        MapRequest<SendAuthenticationInfoArg?> request)
    {
        if (request.Argument!.RequestingNodeType == RequestingNodeType.Mme)
        {
            // An MME can use only EPS vectors, and nobody here has an EPS subscription.
            throw Lookup.NoPacketSubscription();
        }

        var batch = await vectors.GetAsync(Read(request.Argument, request.Dialogue));
        return batch.Keys is null ? new() : InSegments(request, batch, isFirst: true);
    }

    private async Task<AuthenticationFailureReportRes> NoteFailureAsync(
        MapRequest<AuthenticationFailureReportArg> request)
    {
        var subscriber = await home.GetAsync(request.Argument.Imsi);
        NoteFailure(subscriber.Imsi, $"{request.Dialogue.Remote}", request.Argument.FailureCause);
        return new();
    }

    [LoggerMessage(LogLevel.Warning, "Authentication of {Imsi} failed at {Node}: {Cause}")]
    private static partial void LogFailure(ILogger log, Imsi imsi, string node, string cause);

    [LoggerMessage(LogLevel.Warning, "{Count} more failed authentications in {Seconds} s were counted but not logged")]
    private static partial void LogMore(ILogger log, long count, int seconds);
}
