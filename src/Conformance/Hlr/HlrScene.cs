using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>Around an HLR: one subscriber, the serving nodes A and B of one domain, and a gateway.</summary>
internal sealed class HlrScene : Scene
{
    private bool isProvisioned;

    public HlrScene(Tester tester, bool isPacket)
        : base(tester, isPacket)
    {
        A = new PlayedNode(this, isPacket ? Part.SgsnA : Part.VlrA);
        B = new PlayedNode(this, isPacket ? Part.SgsnB : Part.VlrB);
        Gateway = new Gateway(this);
        Msisdn = tester.DrawMsisdn();
    }

    public PlayedNode A { get; }

    public PlayedNode B { get; }

    public Gateway Gateway { get; }

    public Imsi Imsi { get; private set; }

    public Msisdn Msisdn { get; }

    public SccpAddress Hlr => Tester.Target.At(Subsystem.Hlr);

    public override async Task SetUpAsync()
    {
        Imsi = await FreshImsiAsync();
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
        Tester.Answer(Operations.ProvideRoamingNumber, request => Task.FromResult(ProvideRoamingNumber(request)));
        Tester.Answer(Operations.AlertServiceCentre, _ => Task.FromResult(Nothing.Value));
    }

    public override async Task CleanUpAsync()
    {
        if (isProvisioned && Tester.Operator.ContainsKey(OperatorAction.DeleteSubscriber))
        {
            var before = A.Cancels.Count + B.Cancels.Count;
            await DeleteAsync();
            await WaitAsync(() => A.Cancels.Count + B.Cancels.Count > before, Tester.Options.Quiet);
        }
    }

    public async Task AddAsync(Profile? profile = null)
    {
        await OrderAsync(OperatorAction.AddSubscriber, profile ?? Profile.Basic);
        isProvisioned = true;
    }

    /// <summary>Adds the subscriber, and registers it at A.</summary>
    public async Task StartAtAAsync(Profile? profile = null)
    {
        await AddAsync(profile);
        await A.UpdateAsync();
    }

    public Task ChangeAsync(Profile profile) => OrderAsync(OperatorAction.ChangeSubscriber, profile);

    public async Task DeleteAsync()
    {
        await OrderAsync(OperatorAction.DeleteSubscriber, profile: null);
        isProvisioned = false;
    }

    /// <summary>An HLR with either MT roaming feature has to cancel every VLR (TS 23.116 clause 5.2.3.0).</summary>
    public void RequireFreedomNotToCancel() => Require(
        IsPacket || Tester.Description is { MtRoamingRetry: not true, MtRoamingForwarding: not true },
        "with MT Roaming Retry or Forwarding on, the HLR must always cancel");

    public override Task AskAboutAsync(Imsi imsi) => Tester.Map.CallAsync(
        Operations.SendAuthenticationInfo, Hlr, new() { Imsi = imsi, NumberOfRequestedVectors = 1 }, A.Calling);

    private Task<Tmsi?> OrderAsync(OperatorAction action, Profile? profile) =>
        Tester.Operator.DoAsync(new Order(action, Imsi) { Msisdn = Msisdn, Profile = profile });

    /// <summary>Null for a message left over from an earlier case, which is acknowledged so that it ends.</summary>
    private PlayedNode? NodeFor(MapRequest request, Imsi? imsi) => imsi == Imsi
        ? Array.Find([A, B], node => $"{node.Number}" == request.Dialogue.Called.Digits)
        : null;

    private Task<InsertSubscriberDataRes> InsertAsync(MapRequest<InsertSubscriberDataArg> request, Imsi? earlier)
    {
        // Only the first segment of a dialogue needs to name the subscriber.
        var imsi = request.Argument.Imsi ?? earlier;
        request.Dialogue.Serve(Operations.InsertSubscriberData, next => InsertAsync(next, imsi));
        NodeFor(request, imsi)?.Held.Insert(request.Argument);
        return Task.FromResult(new InsertSubscriberDataRes());
    }

    private ProvideRoamingNumberRes ProvideRoamingNumber(MapRequest<ProvideRoamingNumberArg> request)
    {
        var node = NodeFor(request, request.Argument.Imsi) ?? throw new MapErrorException(MapErrors.SystemFailure);
        node.RoamingNumberRequests++;
        return node.Absence is { } reason
            ? throw new MapErrorException(
                MapErrors.AbsentSubscriber, new AbsentSubscriberParam { AbsentSubscriberReason = reason })
            : new ProvideRoamingNumberRes { RoamingNumber = node.Number };
    }
}
