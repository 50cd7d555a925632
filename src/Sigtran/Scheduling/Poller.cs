using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// Linux's epoll, in which a loop waits for its sockets, its next timer and posts from other threads all at once.
/// .NET's own asynchronous read would pass through two more threads on its way to the loop.
/// </summary>
internal sealed partial class Poller : IDisposable
{
    private const int CloseOnExec = 0x80000;
    private const int AddOperation = 1;
    private const int RemoveOperation = 2;
    private const int Readable = 1;
    private const int Interrupted = 4;
    private const int EventsInOneTurn = 64;
    private const long BellNumber = 0;

    /// <summary><c>struct epoll_event</c> has 32 bits of flags and ends in 64 of ours. Only x86 packs it.</summary>
    private static readonly int EventSize =
        RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.X86 ? 12 : 16;

    private readonly SafeFileHandle epoll = new(Check(CreateEpoll(CloseOnExec)), ownsHandle: true);
    private readonly SafeFileHandle bell = new(Check(CreateEvent(0, CloseOnExec)), ownsHandle: true);
    private readonly byte[] events = new byte[EventsInOneTurn * EventSize];

    // Numbers are never used again, so the event of a socket that has just closed cannot pass for its successor's.
    private readonly Dictionary<long, Action> handlers = [];
    private long lastNumber = BellNumber;

    public Poller() => Add(bell, BellNumber, () => Read(bell, out _, sizeof(long)));

    /// <summary>Calls a handler in each turn in which the socket has data, an end or an error to be read.</summary>
    /// <returns>The number by which to remove it.</returns>
    public long Add(SafeHandle socket, Action handler)
    {
        Add(socket, ++lastNumber, handler);
        return lastNumber;
    }

    public void Remove(SafeHandle socket, long number)
    {
        handlers.Remove(number);
        try
        {
            Control(epoll, RemoveOperation, socket, []);
        }
        catch (ObjectDisposedException)
        {
            // Closing has removed it.
        }
    }

    /// <summary>Ends the current or the next wait, from any thread.</summary>
    public void Wake()
    {
        try
        {
            Write(bell, 1, sizeof(long));
        }
        catch (ObjectDisposedException)
        {
            // The loop has ended.
        }
    }

    /// <returns>How many events there are for <see cref="Dispatch"/>.</returns>
    public int Wait(int milliseconds)
    {
        var count = WaitForEvents(epoll, events, EventsInOneTurn, milliseconds);
        return count < 0 && Marshal.GetLastPInvokeError() == Interrupted ? 0 : Check(count);
    }

    public void Dispatch(int count)
    {
        for (var index = 1; index <= count; index++)
        {
            var number = MemoryMarshal.Read<long>(events.AsSpan((index * EventSize) - sizeof(long)));
            if (handlers.TryGetValue(number, out var handler))
            {
                handler();
            }
        }
    }

    public void Dispose()
    {
        epoll.Dispose();
        bell.Dispose();
    }

    private static int Check(int result) => result >= 0 ? result : throw new Win32Exception();

    private void Add(SafeHandle source, long number, Action handler)
    {
        Span<byte> wanted = stackalloc byte[EventSize];
        MemoryMarshal.Write(wanted, Readable);
        MemoryMarshal.Write(wanted[^sizeof(long)..], number);
        Check(Control(epoll, AddOperation, source, wanted));
        handlers[number] = handler;
    }

    [LibraryImport("libc", EntryPoint = "epoll_create1", SetLastError = true)]
    private static partial int CreateEpoll(int flags);

    [LibraryImport("libc", EntryPoint = "epoll_ctl", SetLastError = true)]
    private static partial int Control(SafeHandle epoll, int operation, SafeHandle source, ReadOnlySpan<byte> wanted);

    [LibraryImport("libc", EntryPoint = "epoll_wait", SetLastError = true)]
    private static partial int WaitForEvents(SafeHandle epoll, Span<byte> events, int most, int milliseconds);

    [LibraryImport("libc", EntryPoint = "eventfd", SetLastError = true)]
    private static partial int CreateEvent(uint count, int flags);

    [LibraryImport("libc", EntryPoint = "read")]
    private static partial nint Read(SafeHandle source, out long count, nint size);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(SafeHandle target, in long count, nint size);
}
