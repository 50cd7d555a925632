using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>
/// The transaction coordinator of Q.774 3.3: it keeps the table of transactions, finds the one that a message belongs
/// to, and answers the messages that belong to none.
/// </summary>
public sealed class TcapLayer : ISccpUser
{
    private static readonly UpDownCounter<long> Open = new Meter("SuperChargerMap.Tcap")
        .CreateUpDownCounter<long>("scmap.dialogues.open", description: "Dialogues that are open now");

    private readonly Dictionary<uint, Transaction> transactions = [];
    private readonly IReadOnlyList<SccpAddress> addresses;
    private readonly Action<TcapDialogue, IReadOnlyList<Component>> begun;
    private TaskCompletionSource? drained;
    private uint nextId;
    private int initiated;

    /// <param name="addresses">Our address at each subsystem that we serve.</param>
    /// <param name="begun">Gets each dialogue that a peer opens, and either gives it a user or aborts it.</param>
    public TcapLayer(
        SccpLayer sccp,
        IReadOnlyList<SccpAddress> addresses,
        Action<TcapDialogue, IReadOnlyList<Component>> begun,
        EventLoop loop,
        Random random,
        ILoggerFactory logs,
        TcapOptions? options = null)
    {
        this.addresses = addresses;
        this.begun = begun;
        Sccp = sccp;
        Loop = loop;
        Options = options ?? new TcapOptions();
        BadInput = new BadInputLog(loop, logs.CreateLogger<TcapLayer>(), "TCAP");
        Open.Add(0);

        // After a restart, late answers to the previous run must not meet dialogues with the same ids.
        nextId = (uint)random.NextInt64(1L << 32);
        foreach (var address in addresses)
        {
            sccp.Attach(address.Subsystem ?? throw new ArgumentException($"{address} needs a subsystem."), this);
        }
    }

    public int OpenDialogues => transactions.Count;

    internal SccpLayer Sccp { get; }

    internal EventLoop Loop { get; }

    internal TcapOptions Options { get; }

    internal BadInputLog BadInput { get; }

    internal PortionCache Portions { get; } = new();

    /// <summary>Makes a dialogue, whose Begin goes with its first components. Null if the table is full.</summary>
    /// <param name="context">The contents of the application context name; empty for no dialogue portion.</param>
    public TcapDialogue? TryOpen(SccpAddress from, SccpAddress to, Octets context, External? information = null)
    {
        if (initiated >= Options.MaxDialogues)
        {
            return null;
        }

        initiated++;
        var transaction = Add(new Transaction(this, NewId(), from, to));
        transaction.Dialogue.Propose(context, information);
        return transaction.Dialogue;
    }

    /// <summary>Sheds every Begin from now on, and completes when the open dialogues have ended.</summary>
    public Task DrainAsync()
    {
        drained ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        CheckDrained();
        return drained.Task;
    }

    void ISccpUser.OnMessage(in SccpMessage carrier)
    {
        var message = TransactionMessage.Read(carrier.Data);
        if (message.Fault is { } fault)
        {
            OnFaulty(carrier, message, fault);
        }
        else if (message.Type == MessageType.Begin)
        {
            OnBegin(carrier, message);
        }
        else if (message.Type == MessageType.Unidirectional)
        {
            BadInput.Report("unidirectional", $"{carrier.Calling} sent a Unidirectional, for which there is no user");
        }
        else if (Find(message) is { } transaction)
        {
            transaction.Receive(carrier, message);
        }
        else if (message.Type == MessageType.Continue)
        {
            BadInput.Report("unknown-transaction", $"{carrier.Calling} continued a transaction that is not open");
            Abort(carrier, message, PAbortCause.UnrecognizedTransactionId);
        }

        // An End or an Abort for no transaction is normal after a prearranged end, or when two of them cross.
    }

    void ISccpUser.OnReturned(in SccpMessage carrier, ReturnCause cause)
    {
        // Only the first segment of a long message comes back, but that has the id.
        if (TransactionMessage.Read(carrier.Data).Origin is { } ours && Find(ours) is { } transaction)
        {
            transaction.Fail(new TcapFailure(TcapFailureKind.Undeliverable, $"SCCP returned the message: {cause}"));
        }
    }

    internal void Remove(Transaction transaction)
    {
        transactions.Remove(transaction.Id.Value);
        Open.Add(-1);
        initiated -= transaction.IsInitiator ? 1 : 0;
        CheckDrained();
    }

    private void OnBegin(in SccpMessage carrier, in TransactionMessage message)
    {
        if (drained is not null || transactions.Count - initiated >= Options.MaxDialogues)
        {
            BadInput.Report("shed", drained is null ? "the dialogue table is full" : "the node is stopping");
            Abort(carrier, message, PAbortCause.ResourceLimitation);
            return;
        }

        var transaction = Add(new Transaction(this, NewId(), AddressFor(carrier), carrier, message.Origin));
        if (transaction.Dialogue.ReceiveBegin(message) is { } components)
        {
            begun(transaction.Dialogue, components);
        }
    }

    /// <summary>
    /// Q.774 table 7: the peer is told if its id can be derived, and a transaction that is named ends.
    /// </summary>
    private void OnFaulty(in SccpMessage carrier, in TransactionMessage message, PAbortCause fault)
    {
        var detail = $"{carrier.Calling} sent a faulty message: {fault}";
        BadInput.Report("transaction-portion", detail);
        if (message.Type is not (MessageType.End or MessageType.Abort or MessageType.Unidirectional))
        {
            Abort(carrier, message, fault);
        }

        if (message.Type is not (MessageType.Begin or MessageType.Unidirectional))
        {
            Find(message)?.Fail(new TcapFailure(TcapFailureKind.Abnormal, detail));
        }
    }

    private void Abort(in SccpMessage carrier, in TransactionMessage message, PAbortCause cause)
    {
        if (message.Origin is null)
        {
            return;
        }

        var abort = new TransactionMessage(MessageType.Abort) { Destination = message.Origin, Cause = cause };
        try
        {
            Sccp.Send(carrier with { Called = carrier.Calling, Calling = AddressFor(carrier), Data = abort.Write([]) });
        }
        catch (SccpRoutingException problem)
        {
            BadInput.Report("unanswerable", problem.Message);
        }
    }

    /// <summary>We answer from our own number, whichever title was called (TS 29.002 6.1.3.3.2).</summary>
    private SccpAddress AddressFor(in SccpMessage carrier)
    {
        for (var index = 1; index < addresses.Count; index++)
        {
            if (addresses[index].Subsystem == carrier.Called.Subsystem)
            {
                return addresses[index];
            }
        }

        return addresses[0];
    }

    private Transaction? Find(in TransactionMessage message) =>
        message.Destination is { } id && Find(id) is { } transaction && transaction.Expects(message.Origin)
            ? transaction
            : null;

    private Transaction? Find(TransactionId id) =>
        transactions.TryGetValue(id.Value, out var transaction) && transaction.Id == id ? transaction : null;

    private Transaction Add(Transaction transaction)
    {
        transactions.Add(transaction.Id.Value, transaction);
        Open.Add(1);
        return transaction;
    }

    private TransactionId NewId()
    {
        while (transactions.ContainsKey(nextId))
        {
            nextId++;
        }

        return new TransactionId(nextId++);
    }

    private void CheckDrained()
    {
        if (transactions.Count == 0)
        {
            drained?.TrySetResult();
        }
    }
}
