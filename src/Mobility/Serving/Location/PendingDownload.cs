using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// What arrives for a subscriber while the HLR is deciding a location update, at a serving node or a GLR. None of it is
/// stored until the update succeeds, and then it is stored as one step.
/// </summary>
public class PendingDownload
{
    private const int MostChanges = 64;

    private readonly List<Func<DataCopy, DataCopy>> changes = [];

    /// <summary>The sum of the segments so far, or null before the first.</summary>
    public DataCopy? Download { get; protected set; }

    /// <summary>A part of the download has been lost, so the update must fail.</summary>
    public bool IsSpoiled { get; private set; }

    /// <summary>A change was dropped that may have been newer than the download.</summary>
    public bool MissedAChange { get; private set; }

    /// <summary>The result may be from before the restart, and so confirms nothing.</summary>
    public bool HlrRestarted { get; private set; }

    /// <summary>A cancel that may have overtaken the result.</summary>
    public CancelLocationArg? Cancel { get; private set; }

    /// <summary>A download builds on nothing, or a service withdrawn while the mobile was away would live on.</summary>
    public void OnSegment(InsertSubscriberDataArg segment)
    {
        if (Download is null)
        {
            // The changes so far may be older than the download. They are dropped, and the HLR resends any that were
            // newer; until the next update, no age that follows them can be trusted.
            MissedAChange |= changes.Count > 0;
            changes.Clear();
        }

        var soFar = Download ?? new DataCopy(SubscriberData.Empty, null);
        try
        {
            Download = soFar.Insert(segment) with { Age = segment.SuperChargerSupportedInHlr ?? soFar.Age };
        }
        catch (MapErrorException)
        {
            Spoil();
            throw;
        }
    }

    /// <summary>
    /// Takes a stand-alone change. It may have overtaken the update's result, and so applies after it.
    /// </summary>
    public void OnChange(Func<DataCopy, DataCopy> change)
    {
        if (changes.Count == MostChanges)
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }

        changes.Add(change);
    }

    public void OnCancel(CancelLocationArg argument) =>
        Cancel = Cancel?.CancellationType == CancellationType.SubscriptionWithdraw ? Cancel : argument;

    public void OnReset() => HlrRestarted = true;

    public void Spoil() => IsSpoiled = true;

    /// <summary>The data after the changes that raced with the update.</summary>
    public DataCopy WithChanges(DataCopy copy)
    {
        foreach (var change in changes)
        {
            copy = MissedAChange ? change(copy).WithoutAge() : change(copy);
        }

        return copy;
    }
}
