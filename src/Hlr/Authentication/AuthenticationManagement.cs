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
    /// <summary>As many as one UDT holds.</summary>
    private const int QuintupletsPerSegment = 2;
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

    private static VectorRequest Read(SendAuthenticationInfoArg argument, MapDialogue dialogue)
    {
        var isSgsn = argument.RequestingNodeType is { } type
            ? type is RequestingNodeType.Sgsn or RequestingNodeType.MmeSgsn
            : dialogue.Remote.Subsystem == Subsystem.Sgsn;
        var node = dialogue.Remote.Digits ?? $"{dialogue.Remote.PointCode}";
        return new(argument.Imsi, argument.NumberOfRequestedVectors, isSgsn ? Domain.Ps : Domain.Cs, node)
        {
            Resynchronisation = argument.ReSynchronisationInfo is { } info ? (info.Rand, info.Auts) : null,
            TripletsOnly = dialogue.Version < 3,
        };
    }

    /// <summary>Answers with the first segment, and serves the requester's repeats from the rest (annex C.3.3).</summary>
    private static SendAuthenticationInfoRes InSegments(
        MapRequest<SendAuthenticationInfoArg?> request, AuthenticationQuintuplet[] quintuplets)
    {
        var count = request.Argument!.SegmentationProhibited ? quintuplets.Length : QuintupletsPerSegment;
        if (quintuplets.Length > count)
        {
            request.KeepOpen();
            request.Dialogue.Serve(
                Operations.SendAuthenticationInfo, repeat => Task.FromResult(InSegments(repeat, quintuplets[count..])));
        }

        return new() { AuthenticationSetList = new() { QuintupletList = [.. quintuplets.Take(count)] } };
    }

    private async Task<SendAuthenticationInfoRes> SendAuthenticationInfoAsync(MapRequest<SendAuthenticationInfoArg?> request)
    {
        if (request.Argument!.RequestingNodeType == RequestingNodeType.Mme)
        {
            // An MME can use only EPS vectors, and nobody here has an EPS subscription.
            throw new MapErrorException(MapErrors.UnknownSubscriber, new UnknownSubscriberParam
            {
                UnknownSubscriberDiagnostic = UnknownSubscriberDiagnostic.GprsEpsSubscriptionUnknown,
            });
        }

        return await vectors.GetAsync(Read(request.Argument, request.Dialogue)) switch
        {
            { Quintuplets: [_, ..] umts } => InSegments(request, Array.ConvertAll(umts, vector => vector.ToMap())),
            { Triplets: [_, ..] gsm } =>
                new() { AuthenticationSetList = new() { TripletList = [.. gsm.Select(vector => vector.ToMap())] } },
            _ => new(),
        };
    }

    private async Task<AuthenticationFailureReportRes> NoteFailureAsync(MapRequest<AuthenticationFailureReportArg> request)
    {
        var subscriber = await home.GetAsync(request.Argument.Imsi);
        var cause = request.Argument.FailureCause switch
        {
            FailureCause.WrongUserResponse => "wrongUserResponse",
            FailureCause.WrongNetworkSignature => "wrongNetworkSignature",
            _ => throw new MapErrorException(MapErrors.UnexpectedDataValue),
        };
        failures.Add(1, new KeyValuePair<string, object?>("cause", cause));
        if (budget.TryTake())
        {
            LogFailure(log, subscriber.Imsi, request.Dialogue.Remote, cause);
        }

        return new();
    }

    [LoggerMessage(LogLevel.Warning, "Authentication of {Imsi} failed at {Node}: {Cause}")]
    private static partial void LogFailure(ILogger log, Imsi imsi, SccpAddress node, string cause);

    [LoggerMessage(LogLevel.Warning, "{Count} more failed authentications in {Seconds} s were counted but not logged")]
    private static partial void LogMore(ILogger log, long count, int seconds);
}
