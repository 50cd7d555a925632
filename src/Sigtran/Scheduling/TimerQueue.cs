namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// The set timers of one loop, earliest first. Nearly every dialogue timer is stopped long before it is due, and
/// <see cref="PriorityQueue{TElement, TPriority}"/> removes in linear time, so this heap tracks each timer's slot.
/// </summary>
internal sealed class TimerQueue
{
    private readonly List<LoopTimer> heap = [];
    private long turns;

    public TimeSpan? NextDue => heap.Count > 0 ? heap[0].Due.Time : null;

    public void Add(LoopTimer timer, TimeSpan due)
    {
        timer.Due = (due, turns++);
        heap.Add(timer);
        Settle(timer, heap.Count - 1);
    }

    public void Remove(LoopTimer timer)
    {
        if (timer.Slot < 0)
        {
            return;
        }

        var last = heap[^1];
        heap.RemoveAt(heap.Count - 1);
        if (last != timer)
        {
            Settle(last, timer.Slot);
        }

        timer.Slot = -1;
    }

    /// <summary>Takes the earliest timer, if it is due.</summary>
    public LoopTimer? TakeDue(TimeSpan now)
    {
        if (!(NextDue <= now))
        {
            return null;
        }

        var timer = heap[0];
        Remove(timer);
        return timer;
    }

    private static bool Precedes(LoopTimer first, LoopTimer second) => first.Due.CompareTo(second.Due) < 0;

    private void Settle(LoopTimer timer, int slot)
    {
        while (slot > 0 && Precedes(timer, heap[(slot - 1) / 2]))
        {
            Place(heap[(slot - 1) / 2], slot);
            slot = (slot - 1) / 2;
        }

        for (var child = (2 * slot) + 1; child < heap.Count; child = (2 * slot) + 1)
        {
            if (child + 1 < heap.Count && Precedes(heap[child + 1], heap[child]))
            {
                child++;
            }

            if (!Precedes(heap[child], timer))
            {
                break;
            }

            Place(heap[child], slot);
            slot = child;
        }

        Place(timer, slot);
    }

    private void Place(LoopTimer timer, int slot)
    {
        heap[slot] = timer;
        timer.Slot = slot;
    }
}
