using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Scheduling;

public class EventLoopTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Test]
    public void Timers_fire_by_time_and_then_by_turn_whichever_others_are_stopped()
    {
        var loop = new SimulatedEventLoop();
        var random = new Random(1);
        var plans = Enumerable.Range(0, 500)
            .Select(id => (Id: id, Due: random.Next(50), Stop: random.Next(3) == 0)).ToList();
        var fired = new List<(int, double)>();

        loop.Run(() =>
        {
            var timers = plans.ConvertAll(plan =>
                loop.After(TimeSpan.FromSeconds(plan.Due), () => fired.Add((plan.Id, loop.Elapsed.TotalSeconds))));
            plans.FindAll(plan => plan.Stop).ForEach(plan => timers[plan.Id].Dispose());
            return loop.Delay(TimeSpan.FromMinutes(1));
        });

        var kept = plans.Where(plan => !plan.Stop).OrderBy(plan => plan.Due);
        Assert.That(fired, Is.EqualTo(kept.Select(plan => (plan.Id, (double)plan.Due))));
    }

    [Test]
    public void A_periodic_timer_fires_until_it_is_disposed()
    {
        var loop = new SimulatedEventLoop();
        var ticks = 0;

        loop.Run(async () =>
        {
            using (loop.Every(TimeSpan.FromSeconds(2), () => ticks++))
            {
                await loop.Delay(TimeSpan.FromSeconds(7));
            }

            await loop.Delay(TimeSpan.FromSeconds(7));
        });

        Assert.That(ticks, Is.EqualTo(3));
    }

    [Test]
    public void A_story_that_waits_for_nothing_fails_instead_of_hanging() => Assert.That(
        () => new SimulatedEventLoop().Run(() => new TaskCompletionSource().Task),
        Throws.InvalidOperationException.With.Message.Contains("never happens"));

    [Test]
    public async Task Work_from_many_threads_runs_on_one_and_comes_back_to_it()
    {
        using var loop = new ThreadEventLoop(_ => { });

        var work = Enumerable.Range(0, 200).Select(_ => Task.Run(() => loop.InvokeAsync(async () =>
        {
            await Task.Run(() => { });
            await loop.Delay(TimeSpan.FromMilliseconds(1));
            return Thread.CurrentThread;
        })));
        var threads = await Task.WhenAll(work).WaitAsync(Patience);

        Assert.That(threads.Distinct().Single().Name, Is.EqualTo("event loop"));
    }

    [Test]
    public async Task A_fault_in_spawned_work_is_reported_and_the_loop_goes_on()
    {
        var fault = new TaskCompletionSource<Exception>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new ThreadEventLoop(fault.SetResult);

        loop.Spawn(() => Task.FromException(new InvalidOperationException("broken")));

        Assert.That((await fault.Task.WaitAsync(Patience)).Message, Is.EqualTo("broken"));
        Assert.That(await loop.CallAsync(() => 7).WaitAsync(Patience), Is.EqualTo(7));
    }
}
