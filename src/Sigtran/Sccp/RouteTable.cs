using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>A route with its links looked up.</summary>
internal sealed class Route(RouteOptions options, IMtpLink[] links)
{
    public string Prefix => options.Prefix;

    public IEnumerable<SccpPath> Paths => links.Select(PathOver);

    /// <summary>The path for an SLS, among those that can be used now.</summary>
    public SccpPath? Choose(byte sls, Subsystem? subsystem, SubsystemManagement management)
    {
        Span<int> candidates = stackalloc int[links.Length];
        var count = 0;
        for (var i = 0; i < links.Length; i++)
        {
            if (management.IsAvailable(PathOver(links[i]), subsystem))
            {
                candidates[count++] = i;
            }
        }

        return count == 0 ? null : PathOver(links[candidates[options.Mode == RouteMode.LoadShare ? sls % count : 0]]);
    }

    private SccpPath PathOver(IMtpLink link) => new(link, options.PointCode ?? link.Peer!.Value);
}

/// <summary>Global title translation: the route with the longest prefix of a title, found digit by digit.</summary>
internal sealed class RouteTable
{
    private readonly Branch root = new();

    public RouteTable(IReadOnlyList<RouteOptions> routes, IReadOnlyList<IMtpLink> links)
    {
        RouteOptions.Validate(
            routes,
            links.Select(link => (link.Name, link.Peer)).ToArray(),
            (key, message) => throw new ArgumentException($"{key}: {message}", nameof(routes)));
        foreach (var route in routes)
        {
            var branch = root;
            foreach (var digit in route.Prefix)
            {
                branch = branch.Next[digit - '0'] ??= new Branch();
            }

            var named = route.LinkNames.Select(name => links.First(link => link.Name == name));
            branch.Route = new Route(route, [.. named]);
        }
    }

    public Route? Find(SccpAddress called)
    {
        var digits = called.PackedDigits;
        var count = called.DigitCount;
        var branch = root;
        var longest = root.Route;
        for (var i = 0; i < count && branch.Next[GlobalTitle.DigitAt(digits, i)] is { } next; i++)
        {
            branch = next;
            longest = next.Route ?? longest;
        }

        return longest;
    }

    private sealed class Branch
    {
        public Branch?[] Next { get; } = new Branch?[16];

        public Route? Route { get; set; }
    }
}
