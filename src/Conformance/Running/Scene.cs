using System.Diagnostics.CodeAnalysis;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Running;

/// <summary>The network around the target for the length of one case, and the words in which a case judges.</summary>
internal abstract class Scene(Tester tester, bool isPacket)
{
    private const int MostDraws = 5;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan BetweenProbes = TimeSpan.FromMilliseconds(200);

    public Tester Tester => tester;

    public bool IsPacket => isPacket;

    /// <summary>Fails the case unless the condition holds.</summary>
    public static void Expect([DoesNotReturnIf(false)] bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new CaseFailedException(otherwise);
        }
    }

    /// <summary>Ends the case as not run unless its precondition holds.</summary>
    public static void Require([DoesNotReturnIf(false)] bool precondition, string otherwise)
    {
        if (!precondition)
        {
            throw new NotRunException(otherwise);
        }
    }

    /// <summary>The MAP error in which a call ends, or null if it has a result.</summary>
    public static async Task<MapErrorException?> ErrorOfAsync(Task call)
    {
        try
        {
            await call;
            return null;
        }
        catch (MapErrorException error)
        {
            return error;
        }
    }

    /// <summary>Fails the case unless a call ends in one of the errors.</summary>
    public static async Task<MapErrorException> ExpectErrorAsync(Task call, string what, params MapError[] errors)
    {
        var got = await ErrorOfAsync(call);
        var wanted = string.Join(" or ", errors.Select(error => error.Name));
        Expect(
            got is not null && errors.Any(error => error.Code == got.Error.Code),
            $"{what} got {got?.Error.Name ?? "a result"} instead of {wanted}");
        return got!;
    }

    /// <summary>Waits for something that must happen.</summary>
    public async Task ExpectSoonAsync(Func<bool> condition, string otherwise) =>
        Expect(await WaitAsync(condition, tester.Options.Patience), otherwise);

    /// <summary>Waits a short while for something that must not happen.</summary>
    public async Task ExpectNeverAsync(Func<bool> condition, string otherwise) =>
        Expect(!await WaitAsync(condition, tester.Options.Quiet), otherwise);

    /// <returns>Whether the condition came true in time.</returns>
    public async Task<bool> WaitAsync(Func<bool> condition, TimeSpan time)
    {
        var deadline = tester.Loop.Elapsed + time;
        while (!condition() && tester.Loop.Elapsed < deadline)
        {
            await tester.Loop.Delay(Glance);
        }

        return condition();
    }

    /// <summary>Waits until the target answers in MAP.</summary>
    public Task ReachAsync() => ProbeAsync(tester.DrawImsi(), tester.Options.ConnectTimeout);

    public abstract Task SetUpAsync();

    /// <summary>Takes the case's subscribers off the target. It also runs after a set-up that failed.</summary>
    public abstract Task CleanUpAsync();

    /// <summary>A harmless operation that has a result only if the target has a record of the IMSI.</summary>
    public abstract Task AskAboutAsync(Imsi imsi);

    /// <summary>An IMSI that the target does not know, unless it claims to know every one that is drawn.</summary>
    protected async Task<Imsi> FreshImsiAsync()
    {
        for (var draw = 1; ; draw++)
        {
            var imsi = tester.DrawImsi();
            if (!await ProbeAsync(imsi, tester.Options.Patience) || draw == MostDraws)
            {
                return imsi;
            }
        }
    }

    private async Task<bool> ProbeAsync(Imsi imsi, TimeSpan time)
    {
        var deadline = tester.Loop.Elapsed + time;
        var cause = "nothing came back; check --target and the routes at both ends";
        do
        {
            var question = AskAboutAsync(imsi);
            if (!await WaitAsync(() => question.IsCompleted, deadline - tester.Loop.Elapsed))
            {
                break;
            }

            if (question.Exception?.InnerException is not MapDialogueException
                { Reason: DialogueFailure.Unreachable or DialogueFailure.Timeout or DialogueFailure.Overload } silence)
            {
                return question.IsCompletedSuccessfully;
            }

            cause = silence.Message;
            await tester.Loop.Delay(BetweenProbes);
        }
        while (tester.Loop.Elapsed < deadline);

        throw new TargetLostException($"{tester.Target} did not answer in {time.TotalSeconds} s: {cause}");
    }
}
