using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>
/// The dialogue handling of Q.774 3.2.2.1. Components wait here until <see cref="Send"/> or <see cref="End"/>, and go
/// at the end of the loop's turn in as few UDTs as will hold them.
/// </summary>
public sealed class TcapDialogue
{
    private readonly TcapLayer layer;
    private readonly Transaction transaction;
    private readonly ComponentCoordinator components;
    private ITimer? timer;

    /// <summary>The request or response that our next message must carry.</summary>
    private ReadOnlyMemory<byte> portion;
    private bool isFlushDue;
    private bool isEnding;

    internal TcapDialogue(TcapLayer layer, Transaction transaction)
    {
        this.layer = layer;
        this.transaction = transaction;
        components = new ComponentCoordinator(layer.BadInput);
    }

    public ITcapUser? User { get; set; }

    /// <summary>The contents of the application context name; empty in a dialogue without dialogue portions.</summary>
    public Octets Context { get; private set; }

    /// <summary>What the peer's user put in its request or response.</summary>
    public ValueList<External>? UserInformation { get; private set; }

    public bool IsOpen => transaction.State != TransactionState.Closed && !isEnding;

    /// <summary>Whether the peer has opened the dialogue, and nothing has been sent to it yet.</summary>
    public bool IsUnanswered => transaction.State == TransactionState.InitiationReceived;

    public bool IsInitiator => transaction.IsInitiator;

    public SccpAddress Local { get => transaction.Local; set => transaction.Local = value; }

    public SccpAddress Remote { get => transaction.Remote; set => transaction.Remote = value; }

    /// <summary>The called address of the Begin.</summary>
    public SccpAddress Called => transaction.Called;

    /// <summary>The way that the peer's first message came.</summary>
    public SccpPath? Path => transaction.Path;

    /// <summary>Whether an invoke of the peer, or a component that may have been one, has been rejected here.</summary>
    public bool HasLostInvoke => components.HasLostInvoke;

    /// <summary>Whether a first component that overfills a UDT follows an empty Begin instead.</summary>
    public bool MayBeginEmpty { get; set; }

    /// <summary>Time added to the idle timer while the user works on an answer.</summary>
    public TimeSpan WorkingTime
    {
        get;
        set
        {
            field = value;
            RestartTimer();
        }
    }

    /// <summary>Queues an invoke and returns its id.</summary>
    /// <param name="timeout">The invoke timer, or null for an operation that is never answered (class 4).</param>
    public int Invoke(int operation, Octets parameter, TimeSpan? timeout, int? linkedId = null) =>
        components.Invoke(operation, parameter, layer.Loop.Elapsed + timeout, linkedId);

    /// <summary>Queues a result, an error or a reject.</summary>
    public void Answer(in Component answer) => components.Answer(answer);

    /// <summary>Frees the id of a peer's invoke that gets no answer.</summary>
    public void LeaveUnanswered(int invokeId) => components.Release(invokeId);

    /// <summary>Sends what is queued in a Begin or a Continue; with nothing queued, opens or accepts.</summary>
    public void Send()
    {
        if (!isFlushDue)
        {
            isFlushDue = true;
            layer.Loop.Post(static dialogue => ((TcapDialogue)dialogue!).Flush(), this);
        }
    }

    /// <summary>Sends what is queued and ends. Before the peer has answered, that is a prearranged end.</summary>
    public void End()
    {
        isEnding = true;
        Send();
    }

    /// <summary>Ends the dialogue at once. What is queued is dropped.</summary>
    public void Abort(External? information = null) => transaction.Abort(
        Context.IsEmpty ? default : DialoguePortion.Abort(AbrtSource.DialogueServiceUser, information));

    /// <summary>Refuses a dialogue whose context is not supported, naming that one or one that is.</summary>
    public void Refuse(Octets context) => transaction.Abort(DialoguePortion.ContextRefusal(context));

    internal void Propose(Octets context, External? information)
    {
        Context = context;
        portion = context.IsEmpty ? default : layer.Portions.Request(context, information);
        RestartTimer();
    }

    /// <summary>Returns the components for the user, or null if the dialogue could not be opened.</summary>
    internal IReadOnlyList<Component>? ReceiveBegin(in TransactionMessage message)
    {
        if (!message.Dialogue.IsEmpty)
        {
            if (layer.Portions.Read(message.Dialogue) is not { DialogueRequest: { } request })
            {
                AbortAsAbnormal("the dialogue portion of the Begin is not a dialogue request");
                return null;
            }

            Context = request.ApplicationContextName.Contents;
            if (request.ProtocolVersion is { } versions && !versions[DialogueVersionBits.Version1])
            {
                layer.BadInput.Report("dialogue-portion", $"{Remote} does not offer version 1 of the dialogue portion");
                transaction.Abort(DialoguePortion.VersionRefusal(Context));
                return null;
            }

            UserInformation = request.UserInformation;
            portion = layer.Portions.Acceptance(Context);
        }

        return TakeComponents(message);
    }

    internal void Receive(in TransactionMessage message, bool isFirstAnswer)
    {
        if (message.Type == MessageType.Abort)
        {
            transaction.Fail(DialoguePortion.FailureOf(message));
        }
        else if (!isFirstAnswer || Context.IsEmpty || TakeResponse(message))
        {
            var received = TakeComponents(message);
            User?.OnMessage(received);
        }
    }

    internal void StopTimer() => timer?.Dispose();

    private bool TakeResponse(in TransactionMessage message)
    {
        // Nothing could be said to a peer that ends without a response, and its answer is still of use.
        if (message.Type == MessageType.End && message.Dialogue.IsEmpty)
        {
            return true;
        }

        var response = layer.Portions.Read(message.Dialogue)?.DialogueResponse;
        if (response is { Result: AssociateResult.Accepted } && response.ApplicationContextName.Contents == Context)
        {
            UserInformation = response.UserInformation;
            return true;
        }

        if (response is { Result: AssociateResult.RejectPermanent } && message.Type == MessageType.End)
        {
            transaction.Fail(DialoguePortion.FailureOf(message));
            return false;
        }

        AbortAsAbnormal("the first answer does not accept the proposed application context");
        return false;
    }

    private List<Component> TakeComponents(in TransactionMessage message)
    {
        var received = components.Receive(message.Components, Remote, out var hasRejected);
        RestartTimer();

        // Components that did not fit the Begin have waited for this answer.
        if (hasRejected || (IsInitiator && components.Queued.Length > 0))
        {
            Send();
        }

        return received;
    }

    private void AbortAsAbnormal(string detail)
    {
        layer.BadInput.Report("dialogue-portion", $"{Remote}: {detail}");
        transaction.Abort(DialoguePortion.Abort(AbrtSource.DialogueServiceProvider));
        transaction.Fail(new TcapFailure(TcapFailureKind.Abnormal, detail));
    }

    private void Flush()
    {
        isFlushDue = false;
        while (transaction.State is TransactionState.Idle or TransactionState.InitiationReceived
            || (transaction.State == TransactionState.Active && (isEnding || components.Queued.Length > 0)))
        {
            SendOneMessage();
        }

        if (isEnding)
        {
            transaction.Close();
        }

        RestartTimer();
        User?.OnSent();
    }

    private void SendOneMessage()
    {
        var isBegin = transaction.State == TransactionState.Idle;
        var queued = components.Queued;
        var message = transaction.Prepare(isBegin ? MessageType.Begin : MessageType.End, portion);
        if (!isBegin && (!isEnding || (queued.Length > 1 && CountThatFit(message) < queued.Length)))
        {
            message = transaction.Prepare(MessageType.Continue, portion);
        }

        // A component that is too long by itself is left to SCCP to segment.
        var least = isBegin && MayBeginEmpty ? 0 : Math.Min(1, queued.Length);
        var count = least == queued.Length ? least : Math.Max(least, CountThatFit(message));
        portion = default;
        transaction.Send(message, queued[..count]);
        components.Dequeue(count);
    }

    private int CountThatFit(in TransactionMessage message)
    {
        var room = transaction.Room;
        var count = 0;
        var length = 0;
        foreach (var component in components.Queued)
        {
            length += component.Length;
            count += message.SizeWith(length) <= room ? 1 : 0;
        }

        return count;
    }

    /// <summary>One timer serves the dialogue: the earliest invoke timer, or else the idle timer.</summary>
    private void RestartTimer()
    {
        if (transaction.State == TransactionState.Closed)
        {
            return;
        }

        var due = components.NextDeadline - layer.Loop.Elapsed ?? layer.Options.IdleTimeout + WorkingTime;
        timer ??= layer.Loop.Time.CreateTimer(
            static dialogue => ((TcapDialogue)dialogue!).OnTimeout(), this, Timeout.InfiniteTimeSpan, TimeSpan.Zero);
        timer.Change(due > TimeSpan.Zero ? due : TimeSpan.Zero, TimeSpan.Zero);
    }

    private void OnTimeout()
    {
        User?.OnTimeout();
        Abort();
    }
}
