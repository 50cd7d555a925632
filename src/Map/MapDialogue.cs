using SuperChargerMap.Map.Dialogues;
using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map;

/// <summary>One MAP dialogue, at either end: the process MAP_DSM of TS 29.002 15.6.</summary>
public sealed class MapDialogue : ITcapUser
{
    private readonly Requester requester;
    private readonly Performer performer;
    private TaskCompletionSource? confirmation;
    private string? firstOperation;

    /// <summary>Present until the peer has accepted a dialogue that we opened.</summary>
    private VersionNegotiation? negotiation;

    internal MapDialogue(
        MapStack stack, TcapDialogue tcap, ApplicationContext context, int version, VersionNegotiation? negotiation)
    {
        this.negotiation = negotiation;
        Stack = stack;
        Tcap = tcap;
        Context = context;
        Version = version;
        requester = new Requester(this);
        performer = new Performer(this);
        tcap.User = this;
    }

    /// <summary>Raised once when the dialogue is over, with whether it failed.</summary>
    public event Action<bool>? Ended;

    public ApplicationContext Context { get; }

    public int Version { get; }

    /// <summary>Where our messages go. The calling address of the peer's first message takes this place.</summary>
    public SccpAddress Remote { get => Tcap.Remote; set => Tcap.Remote = value; }

    /// <summary>Our calling address. A handler may set it before anything has been sent.</summary>
    public SccpAddress Local { get => Tcap.Local; set => Tcap.Local = value; }

    /// <summary>The address that the initiator dialled.</summary>
    public SccpAddress Called => Tcap.Called;

    /// <summary>The link on which the peer's first message came.</summary>
    public string? LinkName => Tcap.Path?.Link.Name;

    public AddressString? DestinationReference { get; internal init; }

    public AddressString? OriginationReference { get; internal init; }

    /// <summary>
    /// False once the dialogue has been aborted or ended. The operations that come in the peer's End are still part of
    /// the dialogue, so it is open for their handlers.
    /// </summary>
    public bool IsOpen => Failure is null && (Tcap.IsOpen || (Tcap.IsInitiator && IsPerforming));

    /// <summary>Whether it is still early enough for <see cref="Refuse"/>.</summary>
    public bool CanRefuse => Tcap.IsUnanswered;

    internal MapStack Stack { get; }

    internal TcapDialogue Tcap { get; }

    /// <summary>Why the dialogue ended abnormally, if it did.</summary>
    internal Exception? Failure { get; private set; }

    /// <summary>Whether the peer has refused this dialogue in favour of one at another version.</summary>
    internal bool IsSuperseded => Failure is VersionFallbackException;

    internal bool IsPerforming => performer.IsBusy;

    /// <summary>
    /// Whether one of the peer's invokes could not be read, so that what it has told us is incomplete.
    /// </summary>
    public bool HasLostInvoke => Tcap.HasLostInvoke || performer.HasLostInvoke;

    /// <summary>The handlers' own note, which lasts from one invoke of this dialogue to the next.</summary>
    public object? Note { get; set; }

    /// <summary>Invokes an operation. Those invoked in one turn of the loop travel together where they fit.</summary>
    /// <exception cref="MapException">The peer returned an error, or the dialogue failed.</exception>
    public Task<TResult> InvokeAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument) =>
        OperationForms.Find(operation, Version) is { } form
            ? requester.InvokeAsync<TResult>(form, argument)
            : Task.FromException<TResult>(new MapDialogueException(
                DialogueFailure.Refused, $"{Remote} speaks version {Version}, which has no {operation.Name}."));

    /// <summary>Invokes an operation of this version with an encoded argument. Answers stay encoded too.</summary>
    public Task<Octets> InvokeRawAsync(Operation operation, Octets argument) =>
        requester.InvokeAsync<Octets>(OperationForm.Raw(operation), argument);

    /// <summary>Adds an operation that has no answer to the next message, unless this version lacks it.</summary>
    public void Notify<TArg>(Operation<TArg, Nothing> operation, TArg argument)
    {
        if (Tcap.IsOpen && OperationForms.Find(operation, Version) is { } form)
        {
            Count(form);
            performer.Notify(form.Wire, form.EncodeArgument(argument));
        }
    }

    /// <summary>Serves an operation in this dialogue only, such as insertSubscriberData in a location update.</summary>
    public void Serve<TArg, TResult>(Operation<TArg, TResult> operation, Func<MapRequest<TArg>, Task<TResult>> handler)
    {
        if (OperationForms.Find(operation, Version) is { } form)
        {
            performer.Add(new Service<TArg, TResult>(form, handler));
        }
    }

    /// <summary>
    /// Serves, still encoded, whatever the peer may invoke in this dialogue and has no other handler.
    /// </summary>
    public void ServeRaw(Func<MapRequest<Octets>, Task<Octets>> handler)
    {
        foreach (var operation in PeerOperations)
        {
            performer.Add(new Service<Octets, Octets>(OperationForm.Raw(operation), handler));
        }
    }

    /// <summary>Ends the dialogue in good order. Only one from <see cref="MapStack.Open"/> has to be closed.</summary>
    public void Close()
    {
        if (firstOperation is null)
        {
            Tcap.Abort();
            NoteEnd();
        }
        else if (Tcap.IsOpen)
        {
            Tcap.End();
        }
    }

    /// <summary>Ends the dialogue at once, with a MAP user abort.</summary>
    public void Abort() => Abort(DialogueFailure.Aborted, $"The dialogue with {Remote} was aborted at this end.");

    /// <summary>Refuses a dialogue that has not been answered yet, and offers the peer another version.</summary>
    public void Refuse(int offeredVersion)
    {
        Tcap.Refuse(ContextName.Encode(Context.Arc, offeredVersion));
        Fail(new MapDialogueException(DialogueFailure.Refused, $"The dialogue with {Remote} was refused at this end."));
    }

    void ITcapUser.OnMessage(IReadOnlyList<Component> components)
    {
        negotiation?.OnAccepted();
        negotiation = null;
        for (var index = 0; index < components.Count; index++)
        {
            if (components[index].Kind == ComponentKind.Invoke)
            {
                performer.Admit(components[index]);
            }
            else
            {
                requester.Take(components[index]);
            }
        }

        performer.Start();
        requester.Settle();
        confirmation?.TrySetResult();
        NoteEnd();
    }

    void ITcapUser.OnSent()
    {
        requester.Settle();
        performer.OnSent();
        NoteEnd();
    }

    void ITcapUser.OnTimeout() => Abort(DialogueFailure.Timeout, $"{Remote} did not answer in time.");

    void ITcapUser.OnFailure(TcapFailure failure)
    {
        var problem = Failures.Explain(failure, this, isOpening: negotiation is not null);
        var fallsBack = problem.OfferedVersion is { } offered && negotiation?.TryMoveTo(offered) == true;
        Fail(fallsBack ? new VersionFallbackException() : problem);
    }

    internal IReadOnlyList<Operation> PeerOperations =>
        Tcap.IsInitiator ? Context.ResponderOperations(Version) : Context.InitiatorOperations(Version);

    internal void OnHandlersDone()
    {
        requester.Settle();
        NoteEnd();
    }

    /// <summary>Counts the dialogue under its first operation.</summary>
    internal void Count(OperationForm form)
    {
        if (firstOperation is null)
        {
            firstOperation = form.Name;
            MapMetrics.CountDialogue(firstOperation, Tcap.IsInitiator);
        }
    }

    /// <summary>
    /// A Begin whose operations have no answer may still be refused or returned, so this waits a short time for the
    /// peer. Silence is success, because the peer may take the dialogue as ended by prearrangement.
    /// </summary>
    internal async ValueTask ConfirmAsync()
    {
        if (IsSuperseded)
        {
            throw Failure!;
        }

        if (negotiation is not null && firstOperation is not null && Tcap.IsOpen)
        {
            confirmation = new TaskCompletionSource();
            using var patience = Stack.Loop.After(Stack.Options.ShortTimer, StopWaiting);
            Tcap.WorkingTime = Stack.Options.ShortTimer;
            Tcap.Send();
            await confirmation.Task;
        }
    }

    private void StopWaiting() => confirmation?.TrySetResult();

    private void Abort(DialogueFailure reason, string message)
    {
        Tcap.Abort(DialoguePdus.UserAbort);
        Fail(new MapDialogueException(reason, message));
    }

    private void Fail(Exception failure)
    {
        Failure ??= failure;
        performer.OnFailure();
        requester.Settle();
        confirmation?.TrySetException(failure);
        NoteEnd();
    }

    private void NoteEnd()
    {
        if (Ended is { } listeners && !IsOpen)
        {
            Ended = null;
            listeners(Failure is not null);
        }
    }
}
