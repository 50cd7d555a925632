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

    private readonly TimeSpan pause = TimeSpan.FromSeconds(2);
    private readonly HomeSide<T> home;
    private readonly ILogger log;
    private readonly CancelHandOver? handOver;

    public SuperChargedCancelLocationHlr(HomeSide<T> home)
    {
        this.home = home;
        log = home.Context.Logs.CreateLogger("CancelLocation");
        handOver = home.FrontEnds is not { } frontEnds ? null : new CancelHandOver(
            frontEnds,
            home.Channels,
            (node, cancellation, isWithAll) =>
                home.Context.Loop.Spawn(() => CancelAsync(node, cancellation, isSecondHand: true, isWithAll)));
    }

    /// <summary>Tells the previous node of a move where that is needed, without delaying the update's result.</summary>
    public void Run(LocationRequest request, Registration? previous)
    {
        if (previous is null || previous.Node.IsSameNodeAs(request.Node))
        {
            return;
        }

        if (MustCancel(home.Policy, previous.Node, request))
        {
            home.Metrics.CancelsSent.Add(1);
            Start(previous.Node, CancellationOf(home.Policy, previous.Node, request));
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

    private void Start(ServingNode node, Cancellation cancellation)
    {
        if (handOver?.TryPassToOwner(node, cancellation) != true)
        {
            home.Context.Loop.Spawn(() => CancelAsync(node, cancellation, isSecondHand: false, isWithAll: false));
        }
    }

    /// <param name="isSecondHand">It came from another front end, so the mobile has had time to return.</param>
    /// <param name="isWithAll">Every front end has been asked to send it.</param>
    private async Task CancelAsync(ServingNode node, Cancellation cancellation, bool isSecondHand, bool isWithAll)
    {
        for (var attempt = 1; home.Channels.To(node) is { } channel; attempt++)
        {
            try
            {
                if ((attempt == 1 && !isSecondHand) || !await HasReturnedAsync(cancellation.Imsi, node))
                {
                    await channel.CancelAsync(node, cancellation);
                }

                return;
            }
            catch (MapDialogueException failure) when (attempt < Attempts)
            {
                if (failure.Reason == DialogueFailure.Unreachable && !isWithAll)
                {
                    isWithAll = handOver?.TryPassToAll(node, cancellation) == true;
                }

                await home.Context.Loop.Delay(pause);
            }
            catch (Exception failure) when (failure is MapException or StoreException)
            {
                LogFailed(log, cancellation.Imsi, node, failure.Message);
                return;
            }
        }
    }

    private async Task<bool> HasReturnedAsync(Imsi imsi, ServingNode node) =>
        (await home.FindAsync(imsi))?.RegistrationIn(node.Domain)?.Node.IsSameNodeAs(node) == true;

    [LoggerMessage(LogLevel.Warning, "Could not cancel {Imsi} at {Node}: {Reason}")]
    private static partial void LogFailed(ILogger log, Imsi imsi, ServingNode node, string reason);
}
