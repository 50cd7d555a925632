namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>DATA on one association (RFC 4666 3.3.1), and what it teaches about the peer.</summary>
internal sealed class DataTransfer(
    LinkContext link,
    M3uaChannel channel,
    LocalAsp? ours,
    RemoteAsp theirs,
    Destinations destinations)
{
    private readonly HashSet<PointCode> origins = [];
    private NetworkIndicator receivedIndicator;
    private uint? receivedAppearance;

    public uint? Appearance => link.Options.NetworkAppearance ?? receivedAppearance;

    /// <summary>After a double exchange, DATA carries the context of the side that receives it.</summary>
    public uint? Context => theirs.Context ?? ours?.Context;

    /// <summary>How sure it is that this association leads to a destination.</summary>
    public Reach ReachOf(PointCode destination) => link.Options.PointCode switch
    {
        _ when !destinations.IsAvailable(destination) => Reach.None,
        _ when !link.Listens || origins.Contains(destination) || theirs.Declares(destination) => Reach.Known,
        _ when theirs.HasDeclared => Reach.None,
        _ when origins.Count == 0 => Reach.Unheard,
        { } peer => origins.Contains(peer) ? Reach.ThroughPeer : Reach.Possible,
        null => Reach.None,
    };

    public bool TrySend(in MtpMessage message)
    {
        var data = new ProtocolData(message.Origin, message.Destination, message.Data)
        {
            NetworkIndicator = link.Options.NetworkIndicator ?? receivedIndicator,
            Sls = message.Sls,
        };
        return channel.TrySendData(data, Appearance, Context);
    }

    /// <summary>Checks a DATA message, and gives what it carries if that is for our SCCP.</summary>
    public MtpMessage? Receive(M3uaMessage message, AspState state)
    {
        if (state != AspState.Active && ours?.ExpectsData != true)
        {
            throw M3uaException.Unexpected(message, state);
        }

        var data = ProtocolData.From(message);
        CheckAppearance(message);
        if (message.Find(M3uaTag.RoutingContext)?.Number is { } context && !Accepts(context))
        {
            throw M3uaException.InvalidContext(context);
        }

        if (data.Destination != link.Own || data.ServiceIndicator != ProtocolData.SccpIndicator)
        {
            Refuse(message, data);
            return null;
        }

        receivedIndicator = data.NetworkIndicator;
        receivedAppearance = message.Find(M3uaTag.NetworkAppearance)?.Number;
        destinations.HeardFrom(data.Origin);
        if (origins.Count <= PointCode.MaxValue)
        {
            origins.Add(data.Origin);
        }

        return new MtpMessage(data.Origin, data.Destination, data.Sls, data.UserData);
    }

    public void CheckAppearance(M3uaMessage message)
    {
        if (!link.Options.AcceptsAppearance(message))
        {
            var received = message.Require(M3uaTag.NetworkAppearance);
            var text = $"the network appearance is {received.Number}, but ours is {link.Options.NetworkAppearance}";
            throw new M3uaException(M3uaError.InvalidNetworkAppearance, text) { Offender = received };
        }
    }

    private bool Accepts(uint context) =>
        ours is null ? theirs.TryUse(context) : (ours.Context ?? context) == context || theirs.TryUse(context);

    private void Refuse(M3uaMessage message, in ProtocolData data)
    {
        channel.Report(
            "misrouted",
            $"DATA is for service {data.ServiceIndicator} at point code {data.Destination}, " +
            $"but this is SCCP ({ProtocolData.SccpIndicator}) at {link.Own}: check the peer's routes");

        // An ASP may send neither DUNA nor DUPU to its STP.
        if (link.Listens)
        {
            destinations.Refuse(message, data);
        }
    }
}

/// <summary>The grounds for sending to a destination on an association, weakest first.</summary>
internal enum Reach
{
    None,

    /// <summary>It has brought DATA only from others, as an STP would that is the link's peer.</summary>
    Possible,

    /// <summary>The link's peer is on it, and may relay.</summary>
    ThroughPeer,

    /// <summary>Nothing says yet who is on it.</summary>
    Unheard,

    Known,
}
