using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>How a route uses its links.</summary>
public enum RouteMode
{
    /// <summary>The first link that is active carries everything.</summary>
    Failover,

    /// <summary>The active links share the traffic by SLS.</summary>
    LoadShare,
}

/// <summary>An entry of <c>routes</c>: where messages go whose called global title begins with a prefix.</summary>
public sealed record RouteOptions
{
    /// <summary>The leading digits of the title. The empty prefix matches every title.</summary>
    public required string Prefix { get; init; }

    public string? Link { get; init; }

    /// <summary>Several links, in place of <see cref="Link"/>.</summary>
    public IReadOnlyList<string> Links { get; init; } = [];

    public RouteMode Mode { get; init; }

    /// <summary>The destination, where it is not the peer of the link but lies behind it.</summary>
    public PointCode? PointCode { get; init; }

    internal IReadOnlyList<string> LinkNames => Link is null ? Links : [Link];

    /// <summary>Reports each fault of a list of routes, as a key such as <c>routes[0].link</c> and a message.</summary>
    public static void Validate(
        IReadOnlyList<RouteOptions> routes,
        IReadOnlyList<LinkOptions> links,
        Action<string, string> report) =>
        Validate(routes, [.. links.Select(link => (link.Name, link.PointCode))], report);

    internal static void Validate(
        IReadOnlyList<RouteOptions> routes,
        (string Name, PointCode? Peer)[] links,
        Action<string, string> report)
    {
        var prefixes = new Dictionary<string, int>();
        foreach (var (index, route) in routes.Index())
        {
            var key = $"routes[{index}]";
            if (!route.Prefix.All(char.IsAsciiDigit))
            {
                report($"{key}.prefix", $"\"{route.Prefix}\" is not digits: write a title's start, or \"\" for all");
            }
            else if (!prefixes.TryAdd(route.Prefix, index))
            {
                var twin = $"routes[{prefixes[route.Prefix]}]";
                report($"{key}.prefix", $"{twin} has \"{route.Prefix}\" too: make them one route with links: [A, B]");
            }

            route.ValidateLinks(key, links, report);
        }
    }

    private void ValidateLinks(string key, (string Name, PointCode? Peer)[] links, Action<string, string> report)
    {
        if ((Link is null) == (Links.Count == 0))
        {
            report(key, "needs exactly one of link and links: write link: NAME, or links: [FIRST, SECOND]");
        }

        foreach (var name in LinkNames)
        {
            if (!links.Any(link => link.Name == name))
            {
                var known = string.Join(", ", links.Select(link => link.Name));
                var mend = links.Length == 0 ? "there are no links: add it to links" : $"the links are: {known}";
                report(key, $"names link \"{name}\", but {mend}");
            }
            else if (PointCode is null && links.First(link => link.Name == name).Peer is null)
            {
                report(key, $"has no destination: give point_code to this route or to link \"{name}\"");
            }
        }
    }
}
