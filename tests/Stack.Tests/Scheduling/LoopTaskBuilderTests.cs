using System.Runtime.CompilerServices;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Scheduling;

public class LoopTaskBuilderTests
{
    private readonly SimulatedEventLoop loop = new();

    [Test]
    public void Calls_that_overlap_and_reuse_states_each_get_their_own_result() => loop.Run(async () =>
    {
        var numbers = Enumerable.Range(0, 2000).ToList();
        for (var round = 0; round < 3; round++)
        {
            var sums = await Task.WhenAll(numbers.Select(async number =>
                await EchoAsync(number, waits: number % 3) + await EchoAsync(number, waits: number % 2)));

            Assert.That(sums, Is.EqualTo(numbers.Select(number => 2 * number)));
        }
    });

    [Test]
    public void An_exception_reaches_the_caller_and_spoils_no_later_call([Values(0, 1, 2)] int waits) =>
        loop.Run(async () =>
        {
            await Stories.FailureOfAsync<ArgumentOutOfRangeException>(EchoAsync(-1, waits).AsTask());

            Assert.That(await EchoAsync(7, waits), Is.EqualTo(7));
        });

    [Test]
    public void The_caller_resumes_before_other_work_on_the_loop() => loop.Run(async () =>
    {
        var overtaken = false;

        await PostLastAsync(() => overtaken = true);

        Assert.That((overtaken, SynchronizationContext.Current), Is.EqualTo((false, loop)));
    });

    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    private async ValueTask<int> EchoAsync(int number, int waits)
    {
        for (var count = 0; count < waits; count++)
        {
            await loop.Delay(TimeSpan.FromSeconds(1));
        }

        ArgumentOutOfRangeException.ThrowIfNegative(number);
        return number;
    }

    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    private async ValueTask<bool> PostLastAsync(Action work)
    {
        await Task.Yield();
        loop.Post(work);
        return true;
    }
}
