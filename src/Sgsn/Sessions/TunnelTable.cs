using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>The PDP contexts by TEID and by mobile. A mobile has at most one for each of its eleven NSAPIs.</summary>
internal sealed class TunnelTable(VisitorStore visitors, GnInterface gn)
{
    public const int FirstNsapi = 5;
    public const int LastNsapi = 15;

    private readonly Dictionary<uint, Tunnel> byTeid = [];
    private readonly Dictionary<Imsi, List<Tunnel>> byMobile = [];

    public int Count => byTeid.Count;

    public Tunnel? Find(uint teid) => byTeid.GetValueOrDefault(teid);

    public bool Contains(Tunnel tunnel) => Find(tunnel.Teid) == tunnel;

    /// <summary>A copy of a mobile's list, with the contexts that are still being created.</summary>
    public IReadOnlyList<Tunnel> Of(Imsi imsi) => byMobile.TryGetValue(imsi, out var tunnels) ? tunnels.ToArray() : [];

    public IReadOnlyList<Tunnel> ActiveOf(Imsi imsi) => [.. Of(imsi).Where(tunnel => tunnel.IsAtGgsn)];

    public int? FreeNsapi(Imsi imsi) => Enumerable.Range(FirstNsapi, LastNsapi - FirstNsapi + 1)
        .Except(Of(imsi).Select(tunnel => tunnel.Context.Nsapi))
        .Cast<int?>()
        .FirstOrDefault();

    /// <summary>Gives a context its TEID. After a move, that comes before the mobile has a record.</summary>
    public Tunnel Open(Imsi imsi, ActivePdpContext context)
    {
        Tunnel tunnel;
        do
        {
            tunnel = new Tunnel(imsi, gn.DrawTeid(), context);
        }
        while (!byTeid.TryAdd(tunnel.Teid, tunnel));

        return tunnel;
    }

    public void Bind(Tunnel tunnel, Visitor visitor)
    {
        byMobile.TryAdd(tunnel.Imsi, []);
        byMobile[tunnel.Imsi].Add(tunnel);
        tunnel.Hold = visitors.MarkBusy(visitor);
    }

    public void Remove(Tunnel tunnel)
    {
        if (!Contains(tunnel))
        {
            return;
        }

        byTeid.Remove(tunnel.Teid);
        tunnel.Hold?.Dispose();
        if (byMobile.TryGetValue(tunnel.Imsi, out var tunnels) && tunnels.Remove(tunnel) && tunnels.Count == 0)
        {
            byMobile.Remove(tunnel.Imsi);
        }
    }
}
