using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>Around a VLR or an SGSN: an HLR, a gsmSCF, a gateway, a neighbour and the case's mobiles.</summary>
internal abstract class ServingScene : Scene
{
    private readonly List<Mobile> mobiles = [];

    protected ServingScene(Tester tester, bool isPacket)
        : base(tester, isPacket) => Hlr = new PlayedHlr(this);

    public PlayedHlr Hlr { get; }

    /// <summary>The one mobile that most cases need.</summary>
    public Mobile Mobile => mobiles[0];

    public SccpAddress Node => Tester.Target.At(IsPacket ? Subsystem.Sgsn : Subsystem.Vlr);

    public MmCodes Events => MmCodes.In(IsPacket);

    public string Area => Tester.Description.Areas is [var first, ..] && TargetDescription.IsArea(first)
        ? first
        : throw new NotRunException("it needs one of the node's areas in conform.target.areas");

    /// <summary>An area of neither the node nor a neighbour.</summary>
    public string FarArea
    {
        get
        {
            var known = Tester.Description.Areas!.Concat(Neighbours.SelectMany(neighbour => neighbour.Areas)).ToList();
            var parts = Area.Split('-');
            return Enumerable.Range(900, known.Count + 1)
                .Select(lac => string.Join('-', [.. parts[..2], $"{lac}", .. parts[3..]]))
                .First(area => !known.Contains(area));
        }
    }

    /// <summary>Whether the played neighbour has been asked about the mobile.</summary>
    public bool NeighbourWasAsked { get; protected set; }

    protected IReadOnlyList<TargetNeighbour> Neighbours => Tester.Description.Neighbours ?? [];

    public override async Task SetUpAsync()
    {
        await AddMobileAsync();
        Hlr.Serve();
    }

    public override async Task CleanUpAsync()
    {
        foreach (var mobile in mobiles.Where(mobile => mobile.Updates.Count + mobile.Restorations.Count > 0))
        {
            await ErrorOfAsync(mobile.LeaveAsync(CancellationType.SubscriptionWithdraw));
        }
    }

    public async Task<Mobile> AddMobileAsync()
    {
        mobiles.Add(new Mobile(this, await FreshImsiAsync()));
        return mobiles[^1];
    }

    public Mobile? Find(Imsi? imsi) => mobiles.Find(mobile => mobile.Imsi == imsi);

    /// <summary>A CSI that reports only the detach, with which a case can look at the node's data.</summary>
    public Csi Marker(int serviceKey) => new(serviceKey, Events.Detach);

    public async Task RestartAsync()
    {
        await Mobile.DoAsync(OperatorAction.Restart);
        await ReachAsync();
    }

    /// <summary>Plays a neighbour that knows the mobile by any TMSI, and gives one of its areas.</summary>
    public abstract string PlayNeighbour();

    /// <summary>Asks the node, as a neighbour, who holds a TMSI or P-TMSI. Null if it does not say.</summary>
    public abstract Task<Imsi?> IdentifyAsync(Tmsi tmsi);

    /// <summary>A deletion of nothing.</summary>
    public override Task AskAboutAsync(Imsi imsi) =>
        Hlr.SendAsync(Operations.DeleteSubscriberData, new() { Imsi = imsi });
}
