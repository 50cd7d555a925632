using System.Runtime.CompilerServices;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Mobility.Home;

/// <summary>A serving node's request to register a subscriber, in whichever protocol it came.</summary>
public abstract class LocationRequest
{
    public required Imsi Imsi { get; init; }

    public required ServingNode Node { get; init; }

    /// <summary>The age of the data that the node has retained.</summary>
    public AgeIndicator? StoredAge { get; init; }

    public bool InformPreviousNetworkEntity { get; init; }

    /// <summary>The VLR announced MT Roaming Forwarding.</summary>
    public bool SupportsMtrf { get; init; }

    /// <summary>
    /// The VLR's own identity for the mobile, which MT Roaming Forwarding passes to the previous VLR.
    /// </summary>
    public Octets? Lmsi { get; init; }

    /// <summary>How the previous node is cancelled, if it is.</summary>
    public CancellationType CancellationType { get; init; } = CancellationType.UpdateProcedure;

    /// <summary>Sends the record's data, and completes when the node has acknowledged all of it.</summary>
    /// <returns>What the node reported about the regional subscription, if anything.</returns>
    public abstract Task<bool?> DownloadAsync(HomeRecord record, AgeIndicator? age);
}

/// <summary>Super_Charged_Location_Updating_HLR (TS 23.116 clause 5.2.2.2), for both domains.</summary>
public sealed class SuperChargedLocationUpdatingHlr<T>(HomeSide<T> home)
    where T : HomeRecord
{
    /// <summary>Registers the node, and completes when that is on disk.</summary>
    /// <exception cref="MapErrorException">The subscriber is unknown, or may not use the node.</exception>
    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    public async ValueTask<T> RunAsync(LocationRequest request)
    {
        var node = home.Share(request.Node);
        var given = Admit(await home.Store.FindAsync(request.Imsi), node);

        var restricted = false;
        if (node.SuperCharged && request.StoredAge == given.AgeIn(node.Domain))
        {
            home.Metrics.DownloadsSkipped.Add(1);
        }
        else
        {
            restricted = await DownloadAsync(request, given, node);
        }

        return await RegisterAsync(request, given, restricted);
    }

    /// <summary>Registers a node that holds the data of <paramref name="given"/>, and tells the previous one.</summary>
    /// <exception cref="MapErrorException">The subscriber is unknown by now, or may not use the node.</exception>
    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    public async ValueTask<T> RegisterAsync(LocationRequest request, T given, bool restricted)
    {
        var node = home.Share(request.Node);
        try
        {
            var (before, after) = await home.Store.UpdateAsync(request.Imsi, current =>
                (T)Register(Admit(current, node), given, node, restricted).PresentIn(node.Domain));
            home.CancelLocation.Run(request, before!.RegistrationIn(node.Domain));
            home.OnRegistered(after!, node);
            return after!;
        }
        catch (StoreException failure) when (failure.IsInDoubt)
        {
            // If the move was stored, the node's next try finds no previous node to cancel.
            home.CancelLocation.Run(request, given.RegistrationIn(node.Domain), isInDoubt: true);
            throw;
        }
    }

    /// <summary>
    /// Restore_Data_HLR (TS 29.002 clause 19.3.1): always a download. It shows nothing of where the mobile is, so it
    /// moves no registration and cancels nobody.
    /// </summary>
    /// <exception cref="MapErrorException">The subscriber is unknown, or may not use the node.</exception>
    public async Task<T> RestoreDataAsync(LocationRequest request)
    {
        var node = home.Share(request.Node);
        var given = Admit(await home.Store.FindAsync(request.Imsi), node);
        var restricted = await DownloadAsync(request, given, node);
        var (_, after) = await home.Store.UpdateAsync(request.Imsi, current => Admit(current, node).Cs switch
        {
            { Withdrawn: false } cs when cs.Node.IsSameNodeAs(node) => Register(current!, given, node, restricted),

            // The sender may yet be the registered VLR, under a title that the HLR does not know.
            { RecordLost: true } cs => current!.With(Domain.Cs, cs with { RecordLost = false, AgeWithheld = true }),
            _ => current,
        });
        home.Deliver(after);
        return after!;
    }

    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    private async ValueTask<bool> DownloadAsync(LocationRequest request, T given, ServingNode node)
    {
        var age = node.SuperCharged ? given.AgeIn(node.Domain) : default(AgeIndicator?);
        var restricted = await request.DownloadAsync(given, age);
        home.Metrics.DownloadsSent.Add(1);
        return restricted ?? false;
    }

    private T Admit(T? record, ServingNode node)
    {
        if (record is null or { Deleted: true })
        {
            throw new MapErrorException(MapErrors.UnknownSubscriber);
        }

        return record.RefusalOf(node, home.Policy) is { } refusal ? throw refusal : record;
    }

    /// <summary>
    /// Registers the node as holding <paramref name="given"/>. It is owed whatever has changed since, and whatever an
    /// older stand-alone update that is still on its way could overwrite.
    /// </summary>
    private T Register(T current, T given, ServingNode node, bool restricted)
    {
        var owed = home.InFlight(current, node);
        if (current.AgeIn(node.Domain) != given.AgeIn(node.Domain))
        {
            // A part that changed and changed back differs in neither, but the node may have been sent half of that.
            owed = owed.Union(current.DataFor(node).Differences(given.DataFor(node)))
                .Union(current.RegistrationIn(node.Domain) is { } old && old.Node.IsSameNodeAs(node)
                    ? old.Unconfirmed
                    : DataParts.None);
        }

        return current.With(node.Domain, new Registration(node)
        {
            Serial = unchecked((ushort)((current.RegistrationIn(node.Domain)?.Serial ?? 0) + 1)),
            Unconfirmed = owed,
            AreaRestricted = restricted,
        });
    }
}
