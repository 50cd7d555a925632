using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests;

/// <summary>Lets a test drive a simulated loop one step at a time.</summary>
internal static class LoopSteps
{
    /// <summary>Runs an action on the loop, and then all that follows from it without time passing.</summary>
    public static void Do(this SimulatedEventLoop loop, Action action) => loop.Run(() =>
    {
        action();
        return loop.Delay(TimeSpan.Zero);
    });

    public static void Pass(this SimulatedEventLoop loop, double seconds) => loop.Run(async () =>
    {
        await loop.Delay(TimeSpan.FromSeconds(seconds));
        await loop.Delay(TimeSpan.Zero);
    });
}
