using SuperChargerMap.Gtp;
using SuperChargerMap.Map;

namespace SuperChargerMap.Conformance.Running;

/// <summary>Plays the cases of a suite one after the other, on the tester's loop.</summary>
/// <param name="finished">Told of each case as it ends.</param>
internal sealed class Runner(Tester tester, Action<Outcome> finished)
{
    private readonly List<Outcome> outcomes = [];
    private bool targetLost;

    /// <summary>Begins with a case of its own, so that a target that is not there fails instead of passing.</summary>
    /// <param name="prepare">The first step of that case. It may throw <see cref="TargetLostException"/>.</param>
    /// <param name="cancel">Heeded between cases, so that each still cleans up.</param>
    public async Task<IReadOnlyList<Outcome>> RunAsync(Suite suite, Func<Task> prepare, CancellationToken cancel)
    {
        var first = suite.Cases[0];
        var setup = new Case("setup", "target-answers", null, "The target can be reached", first.Stage, async scene =>
        {
            await prepare();
            await scene.ReachAsync();
        });
        await JudgeAsync(setup, () => setup.Play(setup.Stage(tester)));
        foreach (var each in suite.Cases.TakeWhile(_ => !cancel.IsCancellationRequested))
        {
            await JudgeAsync(each, () => PlayAsync(each));
        }

        // The target may still be telling the played nodes about the last clean-up.
        await tester.Loop.Delay(tester.Options.Quiet);
        return outcomes;
    }

    private static bool IsFailure(Exception fault) => fault is CaseFailedException or MapException or GtpException;

    private async Task PlayAsync(Case played)
    {
        Scene.Require(!targetLost, "the target cannot be reached");
        var scene = played.Stage(tester);
        try
        {
            await scene.SetUpAsync();
            await played.Play(scene);
        }
        catch
        {
            try
            {
                await scene.CleanUpAsync();
            }
            catch (Exception fault) when (IsFailure(fault))
            {
                // The first reason is the one to report.
            }

            throw;
        }

        await scene.CleanUpAsync();
    }

    private async Task JudgeAsync(Case judged, Func<Task> play)
    {
        var start = tester.Loop.Time.GetUtcNow();
        var (verdict, reason) = (Verdict.Passed, default(string));
        try
        {
            await play();
        }
        catch (NotRunException lack)
        {
            (verdict, reason) = (Verdict.NotRun, lack.Message);
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            targetLost |= fault is TargetLostException;
            verdict = Verdict.Failed;
            reason = fault is MapErrorException ? $"the target answered with the error {fault.Message}" : fault.Message;
        }

        outcomes.Add(new Outcome(judged, verdict, reason, start, tester.Loop.Time.GetUtcNow()));
        finished(outcomes[^1]);
    }
}
