using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>A GSUP session with a mobile, and the MAP dialogue whose questions it carries, one at a time.</summary>
/// <param name="opening">The mobile's invoke, if it was the mobile that began.</param>
internal sealed class SsSession(GsupConnection client, Imsi imsi, uint id, MapDialogue dialogue, Invoke? opening)
{
    private bool hasBegun = opening is not null;
    private bool hasEnded;
    private sbyte lastInvokeId = (sbyte)(opening?.InvokeId ?? 0);
    private TaskCompletionSource<Component>? question;

    public (GsupConnection, Imsi, uint) Key => (client, imsi, id);

    public MapDialogue Dialogue => dialogue;

    public bool IsOpen => !hasEnded && dialogue.IsOpen && client.IsOpen;

    /// <summary>Invokes an operation at the mobile, and gives its answer.</summary>
    /// <exception cref="MapErrorException">The mobile's error, or the reason why it did not answer.</exception>
    public async Task<TResult> AskAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument)
    {
        if (question is not null || hasEnded)
        {
            throw new MapErrorException(hasEnded ? MapErrors.SystemFailure : MapErrors.UssdBusy);
        }

        var asked = question = new TaskCompletionSource<Component>();
        Send(hasBegun ? GsupSessionState.Continue : GsupSessionState.Begin, new Invoke
        {
            InvokeId = ++lastInvokeId,
            LinkedId = operation.Code == Operations.GetPassword.Code ? opening?.InvokeId : null,
            OperationCode = new() { LocalValue = operation.Code },
            Parameter = new Octets(operation.EncodeArgument(argument)),
        });
        return (await asked.Task).ResultOf(operation);
    }

    /// <summary>Takes a message from the client.</summary>
    public void Take(GsupMessage message)
    {
        hasEnded = message.IsError || message.SessionState == GsupSessionState.End;
        if (question is not null && SsComponents.ComponentOf(message) is { Invoke: null } answer)
        {
            TakeQuestion()!.SetResult(answer);
        }
        else if (message.IsError && opening is null && question is not null)
        {
            TakeQuestion()!.SetException(new MapErrorException(MapErrors.AbsentSubscriber));
        }
        else if (hasEnded)
        {
            dialogue.Abort();
        }
    }

    /// <summary>Ends the session once its dialogue is over. One that the mobile began is ended by its result.</summary>
    public void Close()
    {
        if (!hasEnded && opening is null)
        {
            Send(GsupSessionState.End, null);
        }

        hasEnded = true;
        TakeQuestion()?.SetException(new MapErrorException(MapErrors.SystemFailure));
    }

    private TaskCompletionSource<Component>? TakeQuestion()
    {
        var taken = question;
        question = null;
        return taken;
    }

    private void Send(GsupSessionState state, Invoke? invoke)
    {
        hasBegun = true;
        client.Send(new GsupMessage(GsupMessageType.ProcessSsRequest, imsi)
        {
            MessageClass = GsupMessageClass.Ussd,
            SessionId = id,
            SessionState = state,
            SsInfo = invoke is null ? default(Octets?) : new Component { Invoke = invoke }.ToSsInfo(),
        });
    }
}
