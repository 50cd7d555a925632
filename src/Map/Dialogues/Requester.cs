using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>Our invocations in one dialogue: the process Requesting_MAP_SSM of TS 29.002 15.5.1.</summary>
internal sealed class Requester(MapDialogue dialogue)
{
    private readonly List<Call> calls = [];

    private TcapDialogue Tcap => dialogue.Tcap;

    public async Task<TResult> InvokeAsync<TResult>(OperationForm form, object? argument)
    {
        var started = dialogue.Stack.Loop.Elapsed;
        try
        {
            var result = await Invoke(form, form.EncodeArgument(argument));
            if (Tcap.IsOpen && !form.IsRaw && dialogue.Version >= 3)
            {
                result = await FollowSegmentsAsync(form, argument, result);
            }

            MapMetrics.RecordAnswer(form.Name, isOutgoing: true, dialogue.Stack.Loop.Elapsed - started);
            return (TResult)result!;
        }
        catch (MapException problem)
        {
            MapMetrics.RecordProblem(form.Name, isOutgoing: true, dialogue.Stack.Loop.Elapsed - started, problem);
            throw;
        }
    }

    /// <summary>
    /// Notes an answer. Its caller is resumed by <see cref="Settle"/>, once the whole message is read.
    /// </summary>
    public void Take(in Component answer)
    {
        var call = answer.Kind != ComponentKind.Reject || answer.RejectsAnInvoke ? Find(answer.InvokeId) : null;
        if (answer.Kind == ComponentKind.Reject)
        {
            var message = $"{dialogue.Remote} rejected {call?.Form.Name ?? "a component"}: {answer.Problem}.";
            dialogue.Stack.BadInput.Report("reject", message);
            call?.Fail(new MapDialogueException(DialogueFailure.Rejected, message));
        }
        else if (call is not null && answer.Kind == ComponentKind.Error)
        {
            TakeError(call, answer);
        }
        else if (call is not null)
        {
            TakeResult(call, answer);
        }
    }

    /// <summary>
    /// Resumes the callers whose answer has come or never will. They resume in this same turn of the loop, so that no
    /// later message can overtake the answer.
    /// </summary>
    public void Settle()
    {
        for (var index = 0; index < calls.Count; index++)
        {
            var call = calls[index];
            var mustWait = call.FollowsHandlers && dialogue.IsPerforming && dialogue.Failure is null;
            if (mustWait || (!call.IsAnswered && Tcap.IsOpen))
            {
                continue;
            }

            calls.RemoveAt(index);
            if (!call.IsAnswered || (call.FollowsHandlers && dialogue.Failure is not null))
            {
                call.Fail(Closed(call.Form));
            }

            call.Resume();

            // The caller may have invoked again or aborted.
            index = -1;
        }
    }

    private Task<object?> Invoke(OperationForm form, Octets argument)
    {
        if (!Tcap.IsOpen)
        {
            throw Closed(form);
        }

        dialogue.Count(form);
        var isAnswered = form.Wire.ReturnsResult || form.Wire.Errors.Count > 0;
        var id = Tcap.Invoke(form.Wire.Code, argument, isAnswered ? dialogue.Stack.Options.TimerOf(form.Wire) : null);
        Tcap.MayBeginEmpty |= dialogue.Version > 1 && Contexts.MayBeginEmpty(dialogue.Context);
        Tcap.Send();
        if (!isAnswered)
        {
            return Task.FromResult(form.DecodeResult(default));
        }

        // A handler's own call cannot wait for the handlers to finish.
        var call = new Call(id, form, followsHandlers: !dialogue.IsPerforming);
        calls.Add(call);
        return call.Task;
    }

    private async ValueTask<object?> FollowSegmentsAsync(OperationForm form, object? argument, object? result)
    {
        while (Tcap.IsOpen && VectorSegments.NextRequest(argument, result) is { } repeat)
        {
            object? segment;
            try
            {
                segment = await Invoke(form, repeat);
            }
            catch (MapException)
            {
                // The vectors that have come are good, and the peer may simply have had no more.
                break;
            }

            if (VectorSegments.Join(result, segment) is not { } joined)
            {
                break;
            }

            result = joined;
        }

        return result;
    }

    private void TakeResult(Call call, in Component answer)
    {
        try
        {
            if (answer.Code is { } code && code != call.Form.Wire.Code)
            {
                throw new BerException($"it is the result of operation {code}");
            }

            call.Result = ResultSegments.Join(call.Result, answer.Parameter, call.Form.Wire.Result.Type);
            if (answer.Kind == ComponentKind.ResultNotLast)
            {
                return;
            }

            if (dialogue.HasLostInvoke && call.FollowsHandlers)
            {
                // A location update must not succeed on a download of which a part is missing.
                var message = $"{dialogue.Remote} sent an unreadable operation in the course of {call.Form.Name}.";
                call.Fail(new MapDialogueException(DialogueFailure.Rejected, message));
                return;
            }

            call.Succeed(call.Form.DecodeResult(call.Result));
        }
        catch (BerException problem)
        {
            Reject(call, Problem.MistypedResult, problem.Message);
        }
    }

    private void TakeError(Call call, in Component answer)
    {
        if (answer.Code is { } code && MapErrors.Find(code, dialogue.Version) is { } error)
        {
            call.Fail(call.Form.IsRaw
                ? new MapErrorException(error, answer.Parameter)
                : ErrorForms.FromWire(error, answer.Parameter, call.Form));
        }
        else
        {
            Reject(call, Problem.UnrecognizedError, $"there is no error {answer.Code}");
        }
    }

    private void Reject(Call call, Problem problem, string detail)
    {
        var message = $"The answer of {dialogue.Remote} to {call.Form.Name} cannot be read: {detail}";
        dialogue.Stack.BadInput.Report("answer", message);
        call.Fail(new MapDialogueException(DialogueFailure.Rejected, message));
        Tcap.Answer(Component.Reject(call.InvokeId, problem));
        Tcap.Send();
    }

    private Exception Closed(OperationForm form) => dialogue.Failure ?? new MapDialogueException(
        DialogueFailure.Aborted, $"The dialogue with {dialogue.Remote} ended before {form.Name} was answered.");

    private Call? Find(int? invokeId)
    {
        foreach (var call in calls)
        {
            if (call.InvokeId == invokeId && !call.IsAnswered)
            {
                return call;
            }
        }

        return null;
    }

    /// <param name="followsHandlers">Whether the caller waits until the peer's invokes have been handled.</param>
    private sealed class Call(int invokeId, OperationForm form, bool followsHandlers) : TaskCompletionSource<object?>
    {
        private object? value;
        private Exception? failure;

        public int InvokeId => invokeId;

        public OperationForm Form => form;

        public bool FollowsHandlers => followsHandlers;

        public bool IsAnswered { get; private set; }

        /// <summary>As much of the encoded result as has come.</summary>
        public Octets Result { get; set; }

        public void Succeed(object? result) => (value, IsAnswered) = (result, true);

        public void Fail(Exception problem) => (failure, IsAnswered) = (problem, true);

        public void Resume()
        {
            if (failure is null)
            {
                SetResult(value);
            }
            else
            {
                SetException(failure);
            }
        }
    }
}
