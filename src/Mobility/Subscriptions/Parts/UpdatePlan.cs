using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>Works out the stand-alone messages that set parts right at a node, whatever it holds for them.</summary>
internal sealed class UpdatePlan(PartSet data, Imsi imsi)
{
    private const int MaxCodesInList = 20;

    // Leaves room for the longest thing that one more withdrawal adds.
    private const int FullDeletion = Segments.MaxArgument - 12;

    private readonly List<DeleteSubscriberDataArg> deletions = [];
    private readonly HashSet<PartKey> insertions = [];
    private bool isComplete = true;

    public DataUpdate For(IEnumerable<PartKey> changed, AgeIndicator? age)
    {
        foreach (var key in changed)
        {
            SetRight(key);
        }

        // A withdrawal may take more than was meant: the rest of a group, or a CSI with its criteria.
        insertions.UnionWith(data.Keys.Where(IsDeleted));
        var sentAge = isComplete ? age : null;
        var messages = insertions.Count > 0 || sentAge is not null
            ? new Segments(data, imsi).Pack(insertions.Contains, sentAge)
            : [];
        return new DataUpdate(deletions, messages) { IsComplete = isComplete };
    }

    private void SetRight(PartKey key)
    {
        if (Array.Find(Layout.FlaggedLists, list => key.IsWithin(list.Whole)) is { } list)
        {
            // A node that loses its last item also forgets what surrounds the list.
            insertions.UnionWith(data.Keys.Where(
                other => other.IsWithin(list.Whole) && !other.IsWithin(list.Items) && other != list.Complete));
            if (key == list.Complete)
            {
                return;
            }
        }

        if (data.Has(key))
        {
            insertions.Add(key);
            if (!data.Overwrites(key))
            {
                Withdraw(key);
            }
        }
        else if (key == Layout.OdbData && data.GrantsService)
        {
            insertions.Add(Layout.SubscriberStatus);
        }
        else if (Csi.Early.Contains(key) && Csi.Early.Any(data.Has))
        {
            insertions.Add(Csi.Early.First(data.Has));
        }
        else
        {
            Withdraw(key);
        }
    }

    private void Withdraw(PartKey key)
    {
        if (IsDeleted(key))
        {
            return;
        }

        if (Withdrawal.Of(key, data) is not { } withdrawal)
        {
            isComplete = false;
            return;
        }

        if (deletions.Count == 0 || IsFull(deletions[^1]))
        {
            deletions.Add(new DeleteSubscriberDataArg { Imsi = imsi });
        }

        deletions[^1] = withdrawal.Add(deletions[^1], key);
    }

    private bool IsDeleted(PartKey key) => deletions.Exists(message => Withdrawal.Removes(message, key));

    private static bool IsFull(DeleteSubscriberDataArg message) =>
        message.SsList?.Count >= MaxCodesInList
        || message.LsaInformationWithdraw?.LsaIdentityList?.Count >= MaxCodesInList
        || Ber.Encode(message).Length > FullDeletion;
}
