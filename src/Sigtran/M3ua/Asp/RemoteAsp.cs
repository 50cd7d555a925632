namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// The peer's ASP, as the side that answers its requests sees it (RFC 4666 4.3.4). On a link that connects, it leaves
/// the down state only if the peer is an IPSP that makes requests of its own.
/// </summary>
internal sealed class RemoteAsp(LinkContext link, M3uaChannel channel, Action changed)
{
    public const int MaxContexts = 64;

    private readonly Registration registration = new(link);
    private readonly HashSet<uint> activeContexts = [];
    private PointCode? introduced;
    private M3uaParameter? identifier;

    // Peers find the server that a Notify is about by its context, so it names those of their last ASP Active.
    private M3uaParameter? activated;

    public AspState State { get; private set; }

    /// <summary>The context for our DATA: the one that the peer activated or last used, if any.</summary>
    public uint? Context { get; private set; }

    public TrafficMode? Mode { get; private set; }

    /// <summary>
    /// The application server that it belongs to, if that is configured or registered. Peers that merely chose the
    /// same context for a link that accepts any are strangers, and must not override each other.
    /// </summary>
    public uint? Server => registration.Contexts.Count > 0 ? registration.Contexts[0] : ConfiguredContext;

    /// <summary>Whether the peer has said which point codes it has.</summary>
    public bool HasDeclared => introduced is not null || registration.Contexts.Count > 0;

    private uint? ConfiguredContext => link.Listens ? link.Options.RoutingContext : null;

    public bool Declares(PointCode code) => introduced == code || registration.Has(Registration.ContextOf(code));

    /// <summary>Whether DATA may come with a context. If so, our DATA carries that one from now on.</summary>
    public bool TryUse(uint context)
    {
        if (State != AspState.Active || !IsActiveFor(context))
        {
            return false;
        }

        Context = context;
        return true;
    }

    /// <summary>Takes a request, and answers it.</summary>
    public void Receive(M3uaMessage request)
    {
        switch (request.Type)
        {
            case M3uaType.AspUp:
                OnAspUp(request);
                break;
            case M3uaType.AspDown:
                channel.Send(M3uaType.AspDownAck);
                GoDown();
                break;
            case var _ when State == AspState.Down:
                throw M3uaException.Unexpected(request, State);
            case M3uaType.AspActive:
                OnAspActive(request);
                break;
            case M3uaType.AspInactive:
                OnAspInactive(request);
                break;
            case M3uaType.RegistrationRequest:
                channel.Send(registration.Register(request));
                break;
            case M3uaType.DeregistrationRequest:
                channel.Send(registration.Deregister(request, each => State == AspState.Active && IsActiveFor(each)));
                break;
        }
    }

    /// <summary>In a single exchange, the ASP Up that we sent stands for both sides.</summary>
    public void ComeUpWithOurs()
    {
        if (State == AspState.Down)
        {
            Enter(AspState.Inactive);
        }
    }

    public void GoDown()
    {
        Enter(AspState.Down);
        registration.Clear();
        (introduced, activated) = (null, null);
    }

    private void OnAspUp(M3uaMessage request)
    {
        var before = State;
        introduced = Introduction.In(request);
        identifier = request.Find(M3uaTag.AspIdentifier);
        if (before == AspState.Active)
        {
            channel.Refuse(request.Encode(), M3uaException.Unexpected(request, before));
        }

        channel.Send(M3uaType.AspUpAck);
        Enter(AspState.Inactive);
        if (before == AspState.Active)
        {
            // 4.3.4.1: the peer has lost its state, so its keys go too.
            registration.Clear();
        }
        else if (before == AspState.Down)
        {
            Notify(OthersIn(AspState.Active).Any() ? NotifyStatus.AsActive : NotifyStatus.AsInactive);
        }
    }

    private void OnAspActive(M3uaMessage request)
    {
        var contexts = ContextsIn(request);
        var mode = (TrafficMode?)request.Find(M3uaTag.TrafficModeType)?.Number ?? link.Options.TrafficMode;
        var active = OthersIn(AspState.Active).ToArray();
        var clashes = mode is not null && active.Any(other => other.Mode is not null && other.Mode != mode);
        if (clashes || !link.Options.AcceptsTrafficMode(request))
        {
            throw new M3uaException(
                M3uaError.UnsupportedTrafficModeType,
                $"the traffic mode {mode} is not that of this server: compare traffic_mode");
        }

        if (activeContexts.Union(contexts).Count() > MaxContexts)
        {
            throw new M3uaException(M3uaError.RefusedManagementBlocking, $"an ASP may have {MaxContexts} contexts");
        }

        var before = State;
        activeContexts.UnionWith(contexts);
        Context = contexts.Length > 0 ? contexts[0] : Context;
        Mode = mode;
        activated = request.Find(M3uaTag.RoutingContext);
        channel.Send(M3uaType.AspActiveAck, request.Find(M3uaTag.TrafficModeType), activated);
        Enter(AspState.Active);
        if (before != AspState.Active)
        {
            Notify(NotifyStatus.AsActive);
        }

        if (before != AspState.Active && active.Length == 0)
        {
            NotifyInactiveAsps(NotifyStatus.AsActive);
        }

        foreach (var overridden in mode == TrafficMode.Override ? active : [])
        {
            overridden.Notify(NotifyStatus.AlternateAspActive, identifier);
            overridden.Enter(AspState.Inactive);
        }
    }

    private void OnAspInactive(M3uaMessage request)
    {
        var contexts = ContextsIn(request);
        channel.Send(M3uaType.AspInactiveAck, request.Find(M3uaTag.RoutingContext));
        activeContexts.ExceptWith(contexts);
        if (contexts.Length > 0 && activeContexts.Count > 0)
        {
            Context = activeContexts.Min();
        }
        else if (State == AspState.Active)
        {
            Enter(AspState.Inactive);
        }
    }

    private uint[] ContextsIn(M3uaMessage request)
    {
        var contexts = request.Find(M3uaTag.RoutingContext)?.Numbers() ?? [];
        foreach (var context in contexts)
        {
            if (!Exists(context))
            {
                throw M3uaException.InvalidContext(context);
            }
        }

        return contexts;
    }

    private bool Exists(uint context) => (ConfiguredContext ?? context) == context || registration.Has(context);

    /// <summary>An ASP Active without a context stands for all.</summary>
    private bool IsActiveFor(uint context) =>
        activeContexts.Count == 0 ? Exists(context) : activeContexts.Contains(context);

    private void Enter(AspState state)
    {
        var leavesTraffic = State == AspState.Active && state != AspState.Active;
        State = state;
        if (leavesTraffic)
        {
            activeContexts.Clear();
            Context = null;
        }

        if (leavesTraffic && !OthersIn(AspState.Active).Any())
        {
            // 4.3.2: a server never goes straight from active to inactive, although our T(r) is zero.
            NotifyInactiveAsps(NotifyStatus.AsPending);
            NotifyInactiveAsps(NotifyStatus.AsInactive);
        }

        changed();
    }

    /// <summary>The other ASPs of its server that are in a state.</summary>
    private IEnumerable<RemoteAsp> OthersIn(AspState state) => link.Associations
        .Select(association => association.Theirs)
        .Where(other => other != this && other.State == state && Server is not null && other.Server == Server);

    private void NotifyInactiveAsps(NotifyStatus status)
    {
        foreach (var asp in OthersIn(AspState.Inactive).Append(this).Where(asp => asp.State == AspState.Inactive))
        {
            asp.Notify(status);
        }
    }

    private void Notify(NotifyStatus status, M3uaParameter? alternate = null) => channel.Send(
        M3uaType.Notify,
        M3uaParameter.Of(M3uaTag.Status, (uint)status),
        alternate,
        activated ?? M3uaParameter.IfSet(M3uaTag.RoutingContext, Server));
}
