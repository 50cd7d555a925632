using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>Brings the library's word that something has happened to a socket from any thread to the loop.</summary>
internal sealed class Wakeup : IDisposable
{
    // The library holds a number, not a pointer, because an upcall can still be under way when its socket closes.
    private static readonly ConcurrentDictionary<nint, Wakeup> ByNumber = new();
    private static long numbers;

    private readonly nint number = (nint)Interlocked.Increment(ref numbers);
    private readonly EventLoop loop;
    private TaskCompletionSource? next;
    private int posted;

    public unsafe Wakeup(nint socket, EventLoop loop)
    {
        this.loop = loop;
        ByNumber[number] = this;
        LibUsrSctp.SetUpcall(socket, &Upcall, number);
    }

    /// <summary>
    /// Completes at the next event. One that follows a failed attempt in the same turn is not missed.
    /// </summary>
    public Task NextAsync() => (next ??= new TaskCompletionSource()).Task;

    /// <summary>Wakes those who wait, in a later turn. Many events before that turn count as one.</summary>
    public void Raise()
    {
        if (Interlocked.Exchange(ref posted, 1) == 0)
        {
            loop.Post(static state => ((Wakeup)state!).Wake(), this);
        }
    }

    public void Dispose()
    {
        ByNumber.TryRemove(number, out _);
        Raise();
    }

    [UnmanagedCallersOnly]
    private static void Upcall(nint socket, nint number, int flags)
    {
        if (ByNumber.TryGetValue(number, out var wakeup))
        {
            wakeup.Raise();
        }
    }

    private void Wake()
    {
        Interlocked.Exchange(ref posted, 0);
        var waiting = next;
        next = null;
        waiting?.SetResult();
    }
}
