using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>One serving node of either domain, among a scripted HLR, SMS centre and gsmSCF.</summary>
internal sealed class Scene
{
    public const int GsmScfCode = 41;

    /// <summary>An SMS-DELIVER of "hello" from 99912345.</summary>
    public static readonly Octets Hello = Octets.FromHex("0408919919325400006210100000000005e8329bfd06");

    private const int SmsCentreCode = 42;

    private readonly Domain domain;
    private readonly MapStack smsCentre;

    private Scene(TestNetwork network, Domain domain)
    {
        (Network, this.domain) = (network, domain);
        Hlr = new ScriptedHlr(network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr));
        smsCentre = network.AddPeer("smsc", SmsCentreCode, Subsystem.Msc);
        network.AddPeer("scf", GsmScfCode, Subsystem.GsmScf).Serve(Operations.NoteMmEvent, request =>
        {
            Notes.Add(request.Argument);
            return Task.FromResult(new NoteMmEventRes());
        });
    }

    public static Imsi Imsi => TestMobile.First;

    public TestNetwork Network { get; }

    public ScriptedHlr Hlr { get; }

    public ServingSide Node { get; private set; } = null!;

    /// <summary>What the gsmSCF has been told.</summary>
    public List<NoteMmEventArg> Notes { get; } = [];

    public Visitor Visitor => Node.Visitors.Find(Imsi)!;

    /// <summary>An area of a node that is not a neighbour.</summary>
    public Area Elsewhere => Area.Parse(domain == Domain.Cs ? "001-01-99" : "001-01-99-1");

    private SccpAddress NodeAddress => Node.Context.Number.At(domain == Domain.Cs ? Subsystem.Vlr : Subsystem.Sgsn);

    public static TestNetwork Run(Domain domain, string settings, Func<Scene, Task> story) =>
        TestNetwork.Run(async network =>
        {
            var scene = new Scene(network, domain);
            await scene.RestartAsync(settings);
            await story(scene);
        });

    public static MtForwardSmArg Message(Imsi? to = null) => new()
    {
        SmRpDa = new() { Imsi = to ?? Imsi },
        SmRpOa = new() { ServiceCentreAddressOa = TestNetwork.NumberOf(SmsCentreCode) },
        SmRpUi = Hello,
    };

    /// <summary>Replaces the node, without stopping the one before it.</summary>
    public async Task RestartAsync(string settings = "", MemoryDisk? disk = null) => Node = domain == Domain.Cs
        ? (await Network.StartVlrAsync(1, settings, disk: disk)).Serving
        : (await Network.StartSgsnAsync(1, settings, disk: disk)).Serving;

    /// <summary>
    /// An update in the node's first area, by default of a mobile from elsewhere. The network then settles.
    /// </summary>
    public async Task<UpdateOutcome> UpdateAsync(Func<MobileRequest, MobileRequest>? change = null, int mobile = 1)
    {
        var request = new MobileRequest { Area = Node.Options.Areas[0], PreviousArea = Elsewhere };
        var outcome =
            await Node.LocationUpdating.RunAsync(TestMobile.ImsiOf(mobile), change?.Invoke(request) ?? request);
        await Network.SettleAsync();
        return outcome;
    }

    /// <summary>An update of a mobile that has stayed in its area.</summary>
    public Task<UpdateOutcome> UpdateAsync(UpdateType type, int mobile = 1) =>
        UpdateAsync(request => request with { PreviousArea = request.Area, Type = type }, mobile);

    public async Task ArriveAsync(params int[] mobiles)
    {
        foreach (var mobile in mobiles is [] ? [1] : mobiles)
        {
            var outcome = await UpdateAsync(mobile: mobile);
            Assert.That(outcome.Accepted, Is.True, $"{outcome}");
        }
    }

    public async Task<TResult> FromHlrAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument)
    {
        var result = await Hlr.Map.CallAsync(operation, NodeAddress, argument);
        await Network.SettleAsync();
        return result;
    }

    public Task CancelAsync(CancellationType type = CancellationType.UpdateProcedure, int mobile = 1) => FromHlrAsync(
        Operations.CancelLocation,
        new CancelLocationArg { Identity = new() { Imsi = TestMobile.ImsiOf(mobile) }, CancellationType = type });

    public Task ResetAsync(NodeNumber hlr, ValueList<Imsi>? list = null) => FromHlrAsync(
        Operations.Reset, new ResetArg { SendingNodenumber = new() { HlrNumber = hlr }, HlrList = list });

    /// <summary>
    /// Sends messages in one dialogue. Gives "delivered", or the error's name with its diagnostic or cause.
    /// </summary>
    public async Task<string> TextAsync(params MtForwardSmArg[] messages)
    {
        var to = Node.Context.Number.At(domain == Domain.Cs ? Subsystem.Msc : Subsystem.Sgsn);
        try
        {
            return await smsCentre.ConverseAsync(ApplicationContexts.ShortMsgMtRelay, to, async dialogue =>
            {
                foreach (var message in messages is [] ? [Message()] : messages)
                {
                    await dialogue.InvokeAsync(Operations.MtForwardSm, message);
                }

                return "delivered";
            });
        }
        catch (MapErrorException failure)
        {
            return failure.Parameter switch
            {
                AbsentSubscriberSmParam absent => $"absent {absent.AbsentSubscriberDiagnosticSm}",
                SmDeliveryFailureCause cause => $"{cause.SmEnumeratedDeliveryFailureCause}",
                _ => failure.Error.Name,
            };
        }
    }

    public async Task<SubscriberInfo> AskAsync(bool currentLocation = false) =>
        (await FromHlrAsync(Operations.ProvideSubscriberInfo, new ProvideSubscriberInfoArg
        {
            Imsi = Imsi,
            RequestedInfo =
                new() { LocationInformation = true, SubscriberState = true, CurrentLocation = currentLocation },
        })).SubscriberInfo;

    public Task ChangeAsync(Handset change)
    {
        change.ApplyTo(Visitor, Node);
        return Network.SettleAsync();
    }

    public Task WaitAsync(int minutes) => Network.Loop.Delay(TimeSpan.FromMinutes(minutes));

    public T Either<T>(T circuit, T packet) => domain == Domain.Cs ? circuit : packet;

    /// <summary>The serial numbers of the mobiles that the node has a record of.</summary>
    public int[] Held() =>
        [.. Enumerable.Range(1, 50).Where(each => Node.Visitors.Find(TestMobile.ImsiOf(each)) is not null)];
}
