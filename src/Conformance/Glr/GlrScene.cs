using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>An operation that the GLR has invoked at one of the played nodes.</summary>
internal sealed record Heard<TArg>(TArg Argument, MapDialogue Dialogue)
{
    public bool IsFor(NodeNumber node) => Dialogue.Called.Digits == $"{node}";
}

/// <summary>Around a GLR: one roamer, its home network, and the visited nodes A and B of one domain.</summary>
internal sealed class GlrScene : Scene
{
    public GlrScene(Tester tester, bool isPacket)
        : base(tester, isPacket)
    {
        Home = new PlayedHome(this);
        A = isPacket ? new VisitedNode(this, Part.SgsnA, msc: null) : new VisitedNode(this, Part.VlrA, Part.SgsnA);
        B = isPacket ? new VisitedNode(this, Part.SgsnB, msc: null) : new VisitedNode(this, Part.VlrB, Part.SgsnB);
    }

    public PlayedHome Home { get; }

    public VisitedNode A { get; }

    public VisitedNode B { get; }

    public Imsi Imsi { get; private set; }

    public Subsystem NodeSubsystem => IsPacket ? Subsystem.Sgsn : Subsystem.Vlr;

    public override async Task SetUpAsync()
    {
        Imsi = await FreshImsiAsync();
        Home.Serve();
        Tester.Answer(Operations.InsertSubscriberData, request => InsertAsync(request, earlier: null));
        Tester.Answer(Operations.DeleteSubscriberData, request =>
        {
            NodeFor(request, request.Argument.Imsi)?.Held.Delete(request.Argument);
            return Task.FromResult(new DeleteSubscriberDataRes());
        });
        Tester.Answer(Operations.CancelLocation, request =>
        {
            var identity = request.Argument.Identity;
            NodeFor(request, identity.Imsi ?? identity.ImsiWithLmsi?.Imsi)?.Cancels.Add(request.Argument);
            return Task.FromResult(new CancelLocationRes());
        });
        Tester.Answer(Operations.Reset, request =>
        {
            NodeFor(request, Imsi)?.Resets.Add(request.Argument);
            return Task.FromResult(Nothing.Value);
        });
    }

    public override async Task CleanUpAsync()
    {
        foreach (var (imsi, subsystem) in Home.Registered.ToList())
        {
            await ErrorOfAsync(Home.CancelAsync(CancellationType.SubscriptionWithdraw, imsi, subsystem));
        }
    }

    /// <summary>A deletion of nothing.</summary>
    public override Task AskAboutAsync(Imsi imsi) =>
        Home.SendAsync(Operations.DeleteSubscriberData, new() { Imsi = imsi });

    public Task<Imsi> OtherRoamerAsync() => FreshImsiAsync();

    /// <summary>Registers the roamer at A and moves it to B, which the home network then does not know.</summary>
    public async Task StartAtBAsync()
    {
        await A.UpdateAsync();
        await B.UpdateAsync();
    }

    /// <summary>Answers an operation at whichever played node it reaches, and keeps a list of them.</summary>
    public List<Heard<TArg>> Listen<TArg, TResult>(Operation<TArg, TResult> operation, Func<TResult> answer)
    {
        List<Heard<TArg>> heard = [];
        Tester.Answer(operation, request =>
        {
            heard.Add(new(request.Argument, request.Dialogue));
            return Task.FromResult(answer());
        });
        return heard;
    }

    /// <summary>Fails the case unless the update goes to the HLR.</summary>
    public async Task ExpectHomeAsync(Func<Task> update, string otherwise)
    {
        var before = Home.Updates.Count;
        await update();
        Expect(Home.Updates.Count > before, otherwise);
    }

    /// <summary>Fails the case if the update goes to the HLR.</summary>
    public async Task ExpectLocalAsync(Func<Task> update, string what)
    {
        var before = Home.Updates.Count;
        await update();
        await ExpectNeverAsync(() => Home.Updates.Count > before, $"{what} went to the home network");
    }

    /// <summary>Null for a message left over from an earlier case, which is acknowledged so that it ends.</summary>
    private VisitedNode? NodeFor(MapRequest request, Imsi? imsi) =>
        imsi == Imsi ? Array.Find([A, B], node => $"{node.Number}" == request.Dialogue.Called.Digits) : null;

    private Task<InsertSubscriberDataRes> InsertAsync(MapRequest<InsertSubscriberDataArg> request, Imsi? earlier)
    {
        // Only the first segment of a dialogue needs to name the subscriber.
        var imsi = request.Argument.Imsi ?? earlier;
        request.Dialogue.Serve(Operations.InsertSubscriberData, next => InsertAsync(next, imsi));
        return Task.FromResult(NodeFor(request, imsi)?.Take(request.Argument) ?? new());
    }
}
