using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Super_Charged_Cancel_Location_HLR (TS 23.116 clause 5.2.3).</summary>
internal sealed partial class SuperChargedCancelLocationHlr<T>
    where T : HomeRecord
{
    private const int Attempts = 3;

    /// <summary>Enough to outlast a restart of the database.</summary>
    private const int AttemptsAtTheStore = 60;

    private readonly TimeSpan pause = TimeSpan.FromSeconds(2);
    private readonly HomeSide<T> home;
    private readonly ILogger log;
    private readonly CancelHandOver? handOver;

    public SuperChargedCancelLocationHlr(HomeSide<T> home)
    {
        this.home = home;
        log = home.Context.Logs.CreateLogger("CancelLocation");
        handOver = home.FrontEnds is { } frontEnds ? new(frontEnds, home.Context.Loop, TrySendForAnotherAsync) : null;
    }

    /// <summary>Tells the previous node of a move where that is needed, without delaying the update's result.</summary>
    /// <param name="isInDoubt">The store has not said whether it took the move.</param>
    public void Run(LocationRequest request, Registration? previous, bool isInDoubt = false)
    {
        if (previous is null || previous.Node.IsSameNodeAs(request.Node))
        {
            return;
        }

        if (MustCancel(home.Policy, previous.Node, request))
        {
            home.Metrics.CancelsSent.Add(1);
            Start(previous.Node, CancellationOf(home.Policy, previous.Node, request), isInDoubt);
        }
        else
        {
            home.Metrics.CancelsSkipped.Add(1);
        }
    }

    /// <summary>
    /// A conventional new node sends no informPreviousNetworkEntity, and may not have asked the previous node for the
    /// identity either. Clause 4.1.1 decides by the previous node alone, which keeps its data in any case.
    /// </summary>
    private static bool MustCancel(HomePolicy policy, ServingNode previous, LocationRequest request) =>
        !policy.SuperCharger
        || !previous.SuperCharged
        || request.InformPreviousNetworkEntity
        || (policy.AlwaysCancelsVlr && previous.Domain == Domain.Cs);

    private static Cancellation CancellationOf(HomePolicy policy, ServingNode previous, LocationRequest request)
    {
        var type = request.CancellationType == CancellationType.InitialAttachProcedure && !previous.KnowsInitialAttach
            ? CancellationType.UpdateProcedure
            : request.CancellationType;
        return new Cancellation(request.Imsi, type, request.Node)
        {
            MtrfAuthorised = policy.MtRoamingForwarding && previous.Domain == Domain.Cs ? request.SupportsMtrf : null,
            NewLmsi = request.Lmsi,
        };
    }

    private void Start(ServingNode node, Cancellation cancellation, bool isInDoubt) =>
        home.Context.Loop.Spawn(() => CancelAsync(node, cancellation, isInDoubt));

    /// <param name="mustCheck">The mobile may be at that node after all.</param>
    private async Task CancelAsync(ServingNode node, Cancellation cancellation, bool mustCheck)
    {
        if (handOver?.HasOwner(node) == true)
        {
            if (await handOver.AskOwnerAsync(node, cancellation))
            {
                return;
            }

            mustCheck = true;
        }

        for (var (attempt, outages) = (1, 0); ; mustCheck = true)
        {
            try
            {
                if (!mustCheck || !await HasReturnedAsync(cancellation.Imsi, node))
                {
                    await SendAsync(node, cancellation);
                }

                return;
            }
            catch (MapDialogueException) when (attempt++ < Attempts)
            {
                await home.Context.Loop.Delay(pause);
            }
            catch (StoreException) when (++outages < AttemptsAtTheStore)
            {
                await home.Context.Loop.Delay(pause);
            }
            catch (Exception failure) when (failure is MapException or StoreException)
            {
                LogFailed(log, cancellation.Imsi, node, failure.Message);
                return;
            }
        }
    }

    private async Task SendAsync(ServingNode node, Cancellation cancellation)
    {
        try
        {
            await (home.Channels.To(node)?.CancelAsync(node, cancellation)
                ?? throw new MapDialogueException(DialogueFailure.Unreachable, "this node serves no GSUP"));
        }
        catch (MapDialogueException failure) when (failure.Reason == DialogueFailure.Unreachable)
        {
            if (handOver is null || !await handOver.AskAllAsync(node, cancellation))
            {
                throw;
            }
        }
    }

    private async Task<bool> TrySendForAnotherAsync(ServingNode node, Cancellation cancellation)
    {
        try
        {
            if (home.Channels.To(node) is not { } channel || !channel.MayReach(node))
            {
                return false;
            }

            if (!await HasReturnedAsync(cancellation.Imsi, node))
            {
                await channel.CancelAsync(node, cancellation);
            }

            return true;
        }
        catch (Exception failure) when (failure is MapException or StoreException)
        {
            return failure is MapErrorException;
        }
    }

    private async Task<bool> HasReturnedAsync(Imsi imsi, ServingNode node) =>
        (await home.FindAsync(imsi))?.RegistrationIn(node.Domain)?.Node.IsSameNodeAs(node) == true;

    [LoggerMessage(LogLevel.Warning, "Could not cancel {Imsi} at {Node}: {Reason}")]
    private static partial void LogFailed(ILogger log, Imsi imsi, ServingNode node, string reason);
}
