using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Hlr;

/// <summary>A peer of the HLR that agrees to everything, and remembers what it was sent.</summary>
internal sealed class ScriptedNode
{
    private readonly List<object> received = [];
    private readonly TestNetwork network;
    private readonly string name;
    private readonly int pointCode;
    private readonly Subsystem subsystem;

    public ScriptedNode(TestNetwork network, string name, int pointCode, Subsystem subsystem)
    {
        (this.network, this.name, this.pointCode, this.subsystem) = (network, name, pointCode, subsystem);
        Number = TestNetwork.NumberOf(pointCode);
        Connect();
    }

    public static SccpAddress HlrAddress { get; } = TestNetwork.NumberOf(TestNetwork.HlrCode).At(Subsystem.Hlr);

    public static AddressString RoamingNumber { get; } = AddressString.Parse("9996001");

    public MapStack Map { get; private set; } = null!;

    public NodeNumber Number { get; }

    public NodeNumber Msc => NodeNumber.Parse($"{Number}0");

    public Octets GsnAddress => [0x04, 127, 0, 0, (byte)pointCode];

    public AgeIndicator? Age { get; private set; }

    public UpdateLocationArg Update => new()
    {
        Imsi = HlrScene.Imsi,
        MscNumber = Msc,
        VlrNumber = Number,
        VlrCapability = new() { SuperChargerSupportedInServingNetworkEntity = SuperCharger },
    };

    public UpdateGprsLocationArg GprsUpdate => new()
    {
        Imsi = HlrScene.Imsi,
        SgsnNumber = Number,
        SgsnAddress = GsnAddress,
        SgsnCapability = new() { SuperChargerSupportedInServingNetworkEntity = SuperCharger },
    };

    private SuperChargerInfo SuperCharger => new() { SubscriberDataStored = Age, SendSubscriberData = Age is null };

    public void Disconnect() => network.Links.Detach(new(pointCode));

    public void Connect()
    {
        Map = network.AddPeer(name, pointCode, subsystem);
        Map.Serve(Operations.InsertSubscriberData, InsertAsync);
        Map.Serve(Operations.DeleteSubscriberData, request => Note(request.Argument, new DeleteSubscriberDataRes()));
        Map.Serve(Operations.CancelLocation, request => Note(request.Argument, new CancelLocationRes()));
        Map.Serve(Operations.Reset, request => Note(request.Argument, Nothing.Value));
        Map.Serve(Operations.AlertServiceCentre, request => Note(request.Argument, Nothing.Value));
        Map.Serve(Operations.NoteMsPresentForGprs, request => Note(request.Argument, new NoteMsPresentForGprsRes()));
        Map.Serve(Operations.ProvideRoamingNumber, request =>
            Note(request.Argument, new ProvideRoamingNumberRes { RoamingNumber = RoamingNumber }));
    }

    /// <summary>Makes provideRoamingNumber fail, after whatever is to happen first.</summary>
    public void AnswerAbsent(AbsentSubscriberReason reason, Func<Task>? first = null) =>
        Map.Serve(Operations.ProvideRoamingNumber, async request =>
        {
            received.Add(request.Argument);
            await (first?.Invoke() ?? Task.CompletedTask);
            throw new MapErrorException(
                MapErrors.AbsentSubscriber, new AbsentSubscriberParam { AbsentSubscriberReason = reason });
        });

    public Task<TResult> Note<TResult>(object argument, TResult result)
    {
        received.Add(argument);
        return Task.FromResult(result);
    }

    /// <summary>The arguments of one type since the last look.</summary>
    public T[] Take<T>()
    {
        T[] taken = [.. received.OfType<T>()];
        received.RemoveAll(argument => argument is T);
        return taken;
    }

    public Task<TResult> AskAsync<TArg, TResult>(
        Operation<TArg, TResult> operation, TArg argument, int? version = null) =>
        Map.CallAsync(operation, HlrAddress, argument, new DialogueOptions { Version = version });

    /// <summary>Passes on a mobile's supplementary service or USSD request.</summary>
    public Task<TResult> RelayAsync<TArg, TResult>(
        Operation<TArg, TResult> operation, TArg argument, Imsi? imsi = null) =>
        Map.CallAsync(
            operation, HlrAddress, argument, new() { DestinationReference = AddressString.Of(imsi ?? HlrScene.Imsi) });

    /// <summary>Invokes an operation that may bring a download, and lets the network settle.</summary>
    public async Task<TResult> DownloadAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument)
    {
        var context = subsystem == Subsystem.Sgsn
            ? ApplicationContexts.GprsLocationUpdate
            : ApplicationContexts.NetworkLocUp;
        var result = await Map.ConverseAsync(context, HlrAddress, dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, InsertAsync);
            return dialogue.InvokeAsync(operation, argument);
        });
        await network.SettleAsync();
        return result;
    }

    public Task RegisterAsync() => subsystem == Subsystem.Sgsn
        ? DownloadAsync(Operations.UpdateGprsLocation, GprsUpdate)
        : DownloadAsync(Operations.UpdateLocation, Update);

    public Task PurgeAsync() =>
        AskAsync(Operations.PurgeMs, new PurgeMsArg { Imsi = HlrScene.Imsi, VlrNumber = Number });

    private Task<InsertSubscriberDataRes> InsertAsync(MapRequest<InsertSubscriberDataArg> request)
    {
        Age = request.Argument.SuperChargerSupportedInHlr;
        return Note(request.Argument, new InsertSubscriberDataRes());
    }
}
