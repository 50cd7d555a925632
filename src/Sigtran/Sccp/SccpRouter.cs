using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Routing control for outgoing messages (Q.714 2.3.2): chooses the link and the point code.</summary>
internal sealed class SccpRouter(
    IReadOnlyList<IMtpLink> links,
    IReadOnlyList<RouteOptions> routes,
    SubsystemManagement management)
{
    private readonly RouteTable table = new(routes, links);

    /// <exception cref="SccpRoutingException">No way is open.</exception>
    public SccpPath Choose(in SccpMessage message)
    {
        var called = message.Called;
        if (message.Path is { } back && management.IsAvailable(back, called.Subsystem))
        {
            return back;
        }

        var addressed = called.RoutesOnSubsystem || !called.HasTitle ? called.PointCode : null;
        var route = called.HasTitle && addressed is null ? table.Find(called) : null;
        if (route?.Choose(message.Sls, called.Subsystem, management) is { } routed)
        {
            return routed;
        }

        var destination = addressed ?? (called.HasTitle ? null : message.Path?.PointCode);
        var tried = route?.Paths ?? (destination is { } code ? PathsTo(code) : []);
        foreach (var path in tried)
        {
            if (management.IsAvailable(path, called.Subsystem))
            {
                return path;
            }
        }

        throw Failure(called, route, [.. tried], message.Path);
    }

    private static SccpRoutingException Failure(SccpAddress called, Route? route, SccpPath[] tried, SccpPath? back)
    {
        var request = back is { } path ? $"; the request came from {Obstacle(path)}" : "";
        if (tried.Length == 0)
        {
            var lack = called.HasTitle
                ? "no route matches this title: add its prefix to routes"
                : "the address has no title, and no point code that a link leads to";
            return new(ReturnCause.NoTranslationForAddress, $"cannot send to {called}: {lack}{request}");
        }

        var reachable = tried.Any(way => way.Link.CanReach(way.PointCode));
        var cause = reachable ? ReturnCause.SubsystemFailure : ReturnCause.MtpFailure;
        var chooser = route is null ? "its point code" : $"route \"{route.Prefix}\"";
        var obstacles = string.Join(", and to ", tried.Select(Obstacle));
        return new(cause, $"cannot send to {called}: {chooser} leads to {obstacles}{request}");
    }

    private static string Obstacle(SccpPath path) => path.Link.CanReach(path.PointCode)
        ? $"{path}, where the subsystem is prohibited"
        : $"{path}, which is not active or cannot reach it";

    /// <summary>The links whose peer is the destination, or else all, since any may lead to an STP.</summary>
    private IEnumerable<SccpPath> PathsTo(PointCode destination)
    {
        var adjacent = links.Any(link => link.Peer == destination);
        return links
            .Where(link => !adjacent || link.Peer == destination)
            .Select(link => new SccpPath(link, destination));
    }
}
