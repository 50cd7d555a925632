namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// Our own ASP on an association that we opened (RFC 4666 4.3.4). It works towards the active state one request at a
/// time, repeats a request every T(ack), and starts again whenever the peer sets it back.
/// </summary>
internal sealed class LocalAsp(LinkContext link, M3uaChannel channel, Action changed)
{
    private static readonly TimeSpan PatienceAtStop = TimeSpan.FromSeconds(1);

    private ITimer? timer;
    private M3uaType? outstanding;
    private uint? registered;
    private bool standingBy;
    private bool stopping;

    public AspState State { get; private set; }

    public uint? Context => link.Options.Register ? registered : link.Options.RoutingContext;

    /// <summary>DATA has streams of its own, and can overtake the acknowledgement that makes us active.</summary>
    public bool ExpectsData => State == AspState.Active || outstanding == M3uaType.AspActive;

    private M3uaType? NextRequest => (State, stopping) switch
    {
        (AspState.Down, false) => M3uaType.AspUp,
        (AspState.Inactive, false) when link.Options.Register && registered is null => M3uaType.RegistrationRequest,
        (AspState.Inactive, false) when !standingBy => M3uaType.AspActive,
        (AspState.Active, true) => M3uaType.AspInactive,
        (AspState.Inactive, true) => M3uaType.AspDown,
        _ => null,
    };

    public void Start() => Advance();

    /// <summary>Goes inactive, then down, then closes. A peer that does not answer is not waited for long.</summary>
    public void Stop()
    {
        stopping = true;
        Advance();
    }

    public void OnClosed() => CancelRequest();

    /// <summary>Takes an acknowledgement or a registration response.</summary>
    public void Receive(M3uaMessage message)
    {
        switch (message.Type, State)
        {
            case (M3uaType.AspUpAck, AspState.Down):
                Enter(AspState.Inactive);
                break;
            case (M3uaType.AspUpAck, AspState.Active):
                // 4.3.4.1: the peer now holds us inactive. Complain, and return to the previous state.
                Enter(AspState.Inactive);
                throw M3uaException.Unexpected(message, AspState.Active);
            case (M3uaType.AspActiveAck, AspState.Inactive) when outstanding == M3uaType.AspActive:
                Enter(AspState.Active);
                break;
            case (M3uaType.AspInactiveAck, AspState.Active):
                FallTo(AspState.Inactive);
                break;
            case (M3uaType.AspDownAck, _):
                FallTo(AspState.Down);
                break;
            case (M3uaType.RegistrationResponse, _) when outstanding == M3uaType.RegistrationRequest:
                TakeRegistration(message);
                break;
            case (M3uaType.AspUpAck or M3uaType.AspInactiveAck, AspState.Inactive):
            case (M3uaType.AspActiveAck, AspState.Active):
            case (M3uaType.AspActiveAck, AspState.Inactive) when stopping:
            case (M3uaType.RegistrationResponse, _) when registered is not null:
                // The answer to a request that was repeated or overtaken.
                break;
            default:
                throw M3uaException.Unexpected(message, State);
        }
    }

    public void OnNotify(NotifyStatus status)
    {
        if (status == NotifyStatus.AlternateAspActive && State == AspState.Active)
        {
            // Taking the traffic back at once would have two ASPs override each other for ever.
            standingBy = true;
            Enter(AspState.Inactive);
        }
        else if (standingBy
            && status is NotifyStatus.AsPending or NotifyStatus.AsInactive or NotifyStatus.InsufficientAspResources)
        {
            standingBy = false;
            Advance();
        }
    }

    /// <summary>
    /// A peer can forget a key and say nothing until it is used. osmo-stp does so when it gives up the association
    /// that an earlier run of this node left behind with the same key.
    /// </summary>
    public void OnError(M3uaError error)
    {
        if (registered is not null && error is M3uaError.InvalidRoutingContext or M3uaError.NoConfiguredAsForAsp)
        {
            FallTo(AspState.Down);
        }
    }

    /// <summary>Follows the peer down. What it took away unasked is asked for again after T(ack).</summary>
    public void FallTo(AspState state)
    {
        if (state >= State)
        {
            return;
        }

        if (state == AspState.Down)
        {
            (registered, standingBy) = (null, false);
        }

        Enter(state, pause: !stopping);
    }

    private void Enter(AspState state, bool pause = false)
    {
        State = state;
        changed();
        if (pause)
        {
            CancelRequest();
            timer = link.Loop.After(link.Options.AckTimeout, Advance);
        }
        else
        {
            Advance();
        }
    }

    private void Advance()
    {
        CancelRequest();
        outstanding = NextRequest;
        if (outstanding is { } request)
        {
            channel.Send(Compose(request));
            timer = stopping ? link.Loop.After(PatienceAtStop, channel.Close) : RepeatUntilAnswered(request);
        }
        else if (stopping)
        {
            channel.Close();
        }
    }

    private ITimer RepeatUntilAnswered(M3uaType request)
    {
        var repeats = 0;
        return link.Loop.Every(link.Options.AckTimeout, () =>
        {
            if (++repeats == 1)
            {
                link.Logger.Unanswered(link.Name, request);
            }

            channel.Send(Compose(request));
        });
    }

    private void CancelRequest()
    {
        timer?.Dispose();
        outstanding = null;
    }

    private M3uaMessage Compose(M3uaType request)
    {
        var options = link.Options;
        var context = M3uaParameter.IfSet(M3uaTag.RoutingContext, Context);
        return request switch
        {
            M3uaType.AspUp => M3uaMessage.Of(
                request,
                M3uaParameter.IfSet(M3uaTag.AspIdentifier, options.AspId),
                Introduction.Of(link.Own)),
            M3uaType.RegistrationRequest => Registration.Request(link.Own, options),
            M3uaType.AspActive => M3uaMessage.Of(
                request,
                M3uaParameter.IfSet(M3uaTag.TrafficModeType, (uint?)options.TrafficMode),
                context),
            M3uaType.AspInactive => M3uaMessage.Of(request, context),
            _ => M3uaMessage.Of(request),
        };
    }

    private void TakeRegistration(M3uaMessage response)
    {
        var (status, context) = Registration.Result(response);
        if (status is RegistrationStatus.Registered or RegistrationStatus.AlreadyRegistered)
        {
            registered = context;
            Advance();
        }
        else
        {
            channel.Report("refused", $"registration of point code {link.Own} failed: {status}; see the peer's set-up");
        }
    }
}
