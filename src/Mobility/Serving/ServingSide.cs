using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>The part of a VLR or an SGSN that keeps visitors and their data, and its procedures.</summary>
public sealed class ServingSide
{
    private readonly List<ITimer> timers = [];
    private readonly RetainedDataStore? disk;

    /// <param name="journal">
    /// Where retained data is kept over a restart, instead of the folder that <c>data</c> names.
    /// </param>
    public ServingSide(NodeContext context, ServingOptions options, ServingDomain domain, IJournal? journal = null)
    {
        (Context, Options, Domain) = (context, options, domain);
        Visitors = new VisitorStore(context, domain.Domain);
        Support = new ServiceSupport(options);
        Reports = new Reports(this);
        Database = new DatabaseManagement(this);
        LocationUpdating = new LocationUpdating(this);
        Authentication = new MobileAuthentication(this);
        Paging = new Paging(this);
        Camel = new MobilityNotification(this);
        new SubscriberDataManagement(this).Serve();
        new MtShortMessageTransfer(this).Serve();
        new ProvideSubscriberInfo(this).Serve();
        Gsup = options.Gsup is null ? null : new ServingFrontEnd(this);
        journal ??= RetainedDataStore.OpenJournal(options, domain.Domain);
        disk = journal is null ? null : new RetainedDataStore(this, journal);
    }

    /// <summary>
    /// A mobile's update has been accepted. It comes with what the previous node said, if that was asked.
    /// </summary>
    public event Action<Visitor, Identification?>? Accepted;

    /// <summary>A mobile has been detached, by itself or by the network. It stays registered.</summary>
    public event Action<Visitor>? Detached;

    /// <summary>
    /// Raised after the record has changed. It may come more than once for one registration: the cancel that follows a
    /// move is passed on too, since it may ask for a call to be forwarded.
    /// </summary>
    public event Action<RegistrationEnd>? RegistrationEnded;

    /// <summary>A stand-alone update has changed a registered visitor's data. It comes with the data before.</summary>
    public event Action<Visitor, SubscriberData>? DataChanged;

    public NodeContext Context { get; }

    public ServingOptions Options { get; }

    public VisitorStore Visitors { get; }

    public LocationUpdating LocationUpdating { get; }

    public DatabaseManagement Database { get; }

    public MobileAuthentication Authentication { get; }

    public Paging Paging { get; }

    public MobilityNotification Camel { get; }

    /// <summary>Null at a node that serves no GSUP.</summary>
    internal ServingFrontEnd? Gsup { get; }

    internal ServingDomain Domain { get; }

    internal bool IsPacket => Domain.Domain == Subscriptions.Domain.Ps;

    internal ServiceSupport Support { get; }

    internal Reports Reports { get; }

    /// <summary>The updates that are waiting for the HLR.</summary>
    internal Dictionary<Imsi, PendingUpdate> Pending { get; } = [];

    public async Task StartAsync()
    {
        timers.AddRange(Database.StartAudits(), new Supervision(this).Timer);
        if (disk is not null)
        {
            timers.Add(await disk.StartAsync());
        }

        Gsup?.Start();
    }

    public Task StopAsync()
    {
        Gsup?.Close();
        timers.ForEach(timer => timer.Dispose());
        return disk?.StopAsync() ?? Task.CompletedTask;
    }

    /// <summary>The mobile has switched off, or the network detaches it. False if it is not registered here.</summary>
    public bool Detach(Imsi imsi, bool byNetwork = false)
    {
        if (Visitors.FindRegistered(imsi) is not { } visitor)
        {
            return false;
        }

        if (visitor is { State: VisitorState.Attached, HasLeft: false })
        {
            Camel.ReportDetach(visitor, byNetwork);
        }

        MarkDetached(visitor);
        return true;
    }

    /// <summary>Answers a neighbour that a mobile has moved to (TS 23.116 clause 5.4).</summary>
    /// <param name="vectors">The most vectors that the neighbour wants.</param>
    public Identification? Identify(Tmsi tmsi, int vectors = MobileAuthentication.MostVectors)
    {
        if (Visitors.Find(tmsi) is not { } visitor)
        {
            return null;
        }

        var identification = new Identification(visitor.Imsi, visitor.TakeVectors(vectors));
        NoteMove(visitor);
        return identification;
    }

    /// <summary>A neighbour has taken a registered mobile over.</summary>
    public void NoteMove(Visitor visitor)
    {
        if (visitor.SuperCharged)
        {
            Release(visitor, EndReason.Moved);
        }
        else
        {
            // Without Super-Charger a cancel follows, and the record stays until then.
            NoteEnd(visitor, EndReason.Moved, null);
            RegistrationEnded?.Invoke(new RegistrationEnd(visitor, EndReason.Moved, null));
        }
    }

    /// <summary>Ends a registration. The data is kept if both this node and the HLR use Super-Charger.</summary>
    internal void Release(Visitor visitor, EndReason reason, CancelLocationArg? cancel = null)
    {
        if (!visitor.SuperCharged)
        {
            Delete(visitor, reason, cancel);
            return;
        }

        NoteEnd(visitor, reason, cancel);
        Visitors.SetState(visitor, VisitorState.Retained);
        RegistrationEnded?.Invoke(new RegistrationEnd(visitor, reason, cancel));
    }

    internal void Delete(Visitor visitor, EndReason reason, CancelLocationArg? cancel = null)
    {
        NoteEnd(visitor, reason, cancel);
        Visitors.Remove(visitor);
        RegistrationEnded?.Invoke(new RegistrationEnd(visitor, reason, cancel));
    }

    internal void MarkDetached(Visitor visitor)
    {
        Visitors.SetState(visitor, VisitorState.Detached);
        Paging.Finish(visitor, PagingResult.Detached);
        Detached?.Invoke(visitor);
    }

    /// <summary>The mobile has been heard, which restarts its timers and ends any paging.</summary>
    internal void NoteContact(Visitor visitor)
    {
        Visitors.SetState(visitor, VisitorState.Attached);
        visitor.NotReachableForPaging = false;
        visitor.Presence?.OutOfCoverage = false;
        Paging.Finish(visitor, PagingResult.Answered);
        ReadyForSm.SendIfDue(this, visitor);
    }

    internal void OnAccepted(Visitor visitor, Identification? previous) => Accepted?.Invoke(visitor, previous);

    internal void OnDataChanged(Visitor visitor, SubscriberData before) => DataChanged?.Invoke(visitor, before);

    private void NoteEnd(Visitor visitor, EndReason reason, CancelLocationArg? cancel)
    {
        if (visitor is { State: VisitorState.Attached, HasLeft: false })
        {
            Camel.ReportEnd(visitor, reason);
        }

        visitor.HasLeft = true;
        visitor.Reloaded &= cancel is null;
        Paging.Finish(visitor, PagingResult.Gone);
    }
}
