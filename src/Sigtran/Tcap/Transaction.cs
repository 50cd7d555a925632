using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>The states of Q.774 3.3.3.2, and one for a transaction that has been used.</summary>
internal enum TransactionState
{
    Idle,
    InitiationSent,
    InitiationReceived,
    Active,
    Closed,
}

/// <summary>The transaction state machine of Q.774 3.3.3: the ids and addresses of one transaction.</summary>
internal sealed class Transaction
{
    private readonly TcapLayer layer;
    private readonly byte sls;
    private TransactionId? peerId;

    /// <summary>A transaction that we begin.</summary>
    public Transaction(TcapLayer layer, TransactionId id, SccpAddress local, SccpAddress remote)
    {
        this.layer = layer;
        sls = (byte)id.Value;
        Id = id;
        Local = local;
        Remote = remote;
        Called = remote;
        Dialogue = new TcapDialogue(layer, this);
    }

    /// <summary>A transaction that a peer has begun.</summary>
    public Transaction(
        TcapLayer layer, TransactionId id, SccpAddress local, in SccpMessage begin, TransactionId? peerId)
        : this(layer, id, local, begin.Calling)
    {
        this.peerId = peerId;
        sls = begin.Sls;
        Called = begin.Called;
        Path = begin.Path;
        IsInitiator = false;
        State = TransactionState.InitiationReceived;
    }

    public TransactionId Id { get; }

    public TransactionState State { get; private set; }

    public bool IsInitiator { get; } = true;

    public TcapDialogue Dialogue { get; }

    public SccpAddress Local { get; set; }

    public SccpAddress Remote { get; set; }

    public SccpAddress Called { get; }

    public SccpPath? Path { get; private set; }

    /// <summary>The longest message that goes in one UDT.</summary>
    public int Room => layer.Sccp.UnsegmentedRoom(Remote, Local);

    /// <summary>
    /// Whether a message with our id can be for us. It cannot before the peer has learnt that id, nor if it comes from
    /// a second transaction that a duplicated Begin has opened.
    /// </summary>
    public bool Expects(TransactionId? origin) => State == TransactionState.InitiationSent
        || (State == TransactionState.Active && (origin is null || origin == peerId));

    public TransactionMessage Prepare(MessageType type, ReadOnlyMemory<byte> dialogue) => new(type)
    {
        Origin = type is MessageType.Begin or MessageType.Continue ? Id : null,
        Destination = peerId,
        Dialogue = dialogue,
    };

    public void Send(in TransactionMessage message, ReadOnlySpan<byte[]> components)
    {
        try
        {
            layer.Sccp.Send(new SccpMessage(Remote, Local, message.Write(components)) { Path = Path, Sls = sls });
        }
        catch (SccpRoutingException problem) when (message.Type != MessageType.Abort)
        {
            Fail(new TcapFailure(TcapFailureKind.Undeliverable, problem.Message));
        }
        catch (SccpRoutingException problem)
        {
            layer.BadInput.Report("unanswerable", problem.Message);
        }

        if (message.Type is MessageType.End or MessageType.Abort)
        {
            Close();
        }
        else if (State != TransactionState.Closed)
        {
            State = message.Type == MessageType.Begin ? TransactionState.InitiationSent : TransactionState.Active;
        }
    }

    public void Receive(in SccpMessage carrier, in TransactionMessage message)
    {
        var isFirstAnswer = State == TransactionState.InitiationSent;
        if (isFirstAnswer)
        {
            // Q.774 3.2.1.2: the rest of the transaction goes to whoever answered.
            peerId = message.Origin;
            Remote = carrier.Calling;
            Path = carrier.Path;
            State = TransactionState.Active;
        }

        if (message.Type != MessageType.Continue)
        {
            Close();
        }

        Dialogue.Receive(message, isFirstAnswer);
    }

    /// <summary>Ends the transaction, and tells the peer if its id is known.</summary>
    public void Abort(ReadOnlyMemory<byte> dialogue)
    {
        if (State is TransactionState.InitiationReceived or TransactionState.Active)
        {
            Send(Prepare(MessageType.Abort, dialogue), []);
        }

        Close();
    }

    public void Fail(TcapFailure failure)
    {
        Close();
        Dialogue.User?.OnFailure(failure);
    }

    public void Close()
    {
        if (State != TransactionState.Closed)
        {
            State = TransactionState.Closed;
            Dialogue.StopTimer();
            layer.Remove(this);
        }
    }
}
