using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Scheduling;

public class SocketWatchTests
{
    private readonly byte[] buffer = new byte[2];

    [Test]
    public Task Data_that_waits_comes_in_later_turns_and_then_the_end() => RunAsync(async (_, watch, peer) =>
    {
        peer.Send([1, 2, 3]);
        peer.Shutdown(SocketShutdown.Send);

        foreach (var expected in (int[])[2, 1, 0])
        {
            var reading = watch.ReceiveAsync(buffer).AsTask();
            Assert.That(reading.IsCompleted, Is.False);
            Assert.That(await reading, Is.EqualTo(expected));
        }
    });

    [Test]
    public Task A_reader_that_pauses_misses_nothing() => RunAsync(async (loop, watch, peer) =>
    {
        peer.Send([1, 2, 3]);
        await watch.ReceiveAsync(buffer);

        await loop.Delay(TimeSpan.FromMilliseconds(5));

        Assert.That((await watch.ReceiveAsync(buffer), buffer[0]), Is.EqualTo((1, 3)));
    });

    [Test]
    public Task A_loop_that_never_idles_still_reads() => RunAsync(async (_, watch, peer) =>
    {
        var reading = watch.ReceiveAsync(buffer).AsTask();
        peer.Send([1]);

        while (!reading.IsCompleted)
        {
            await Task.Yield();
        }

        Assert.That(await reading, Is.EqualTo(1));
    });

    [Test]
    public Task Work_that_waits_is_done_before_more_is_read() => RunAsync(async (loop, watch, peer) =>
    {
        var done = 0;
        peer.Send([1, 2, 3]);
        await watch.ReceiveAsync(buffer);
        for (var count = 0; count < 5000; count++)
        {
            loop.Post(() => done++);
        }

        await watch.ReceiveAsync(buffer);

        Assert.That(done, Is.EqualTo(5000));
    });

    [Test]
    public Task Data_does_not_overtake_what_was_posted_before_it_came() => RunAsync(async (loop, watch, peer) =>
    {
        var isDone = false;

        // A timer fires after the turn's work, as late as a post from another thread can come.
        loop.After(TimeSpan.FromMilliseconds(1), () =>
        {
            loop.Post(() => isDone = true);
            peer.Send([1]);
        });
        await watch.ReceiveAsync(buffer);

        Assert.That(isDone, Is.True);
    });

    [Test]
    public Task A_second_read_at_once_is_refused_and_the_first_goes_on() => RunAsync(async (_, watch, peer) =>
    {
        var first = watch.ReceiveAsync(buffer).AsTask();

        await Stories.FailureOfAsync<InvalidOperationException>(watch.ReceiveAsync(buffer).AsTask());

        peer.Send([1]);
        Assert.That(await first, Is.EqualTo(1));
    });

    [Test]
    public Task A_reset_fails_the_read() => RunAsync(async (_, watch, peer) =>
    {
        var reading = watch.ReceiveAsync(buffer).AsTask();

        peer.Close(timeout: 0);

        var failure = await Stories.FailureOfAsync<SocketException>(reading);
        Assert.That(failure.SocketErrorCode, Is.EqualTo(SocketError.ConnectionReset));
    });

    [Test]
    public Task Disposing_from_another_thread_ends_the_read() => RunAsync(async (_, watch, _) =>
    {
        var reading = watch.ReceiveAsync(buffer).AsTask();

        await Task.Run(watch.Dispose);

        await Stories.FailureOfAsync<ObjectDisposedException>(reading);
    });

    private static Task RunAsync(Func<EventLoop, SocketWatch, Socket, Task> story) => Stories.OnLoopAsync(async loop =>
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var peer = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        await peer.ConnectAsync(listener.LocalEndpoint);
        using var socket = await listener.AcceptSocketAsync();
        using var watch = loop.Watch(socket);
        await story(loop, watch, peer);
    });
}
