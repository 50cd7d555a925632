using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Bench;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>A Super-Charged VLR that answers to every number, on one TCP link to an HLR.</summary>
internal sealed class TestVlr : IAsyncDisposable
{
    private static readonly SccpAddress Hlr = Numbering.Hlr.At(Subsystem.Hlr);

    private readonly NodeStack stack;
    private volatile string? delivered;

    private TestVlr(NodeStack stack) => this.stack = stack;

    /// <summary>While this is false, a stand-alone update stays unanswered, and so owed.</summary>
    public bool AnswersChanges { get; set; } = true;

    /// <summary>The MSISDN in the last stand-alone update that was answered.</summary>
    public string? Delivered => delivered;

    public static string HlrConfiguration(int port, string data = "data") =>
        LinkedPair.Server($"{Numbering.Hlr}", port, $"data: \"{data}\"");

    public static async Task<TestVlr> ConnectAsync(int port)
    {
        var options = ConfigurationFile.Parse<NodeOptions>(LinkedPair.Client($"{Numbering.Vlrs[0]}", port), "vlr.yaml");
        var vlr = new TestVlr(await NodeStack.CreateAsync(options, [Subsystem.Vlr], NullLoggerFactory.Instance));
        vlr.stack.Context.Loop.Post(
            () => vlr.stack.Context.Map.Serve(Operations.InsertSubscriberData, vlr.TakeChangeAsync));
        await vlr.stack.StartLinksAsync();
        Assert.That(await vlr.stack.WaitForLinksAsync(TimeSpan.FromMinutes(2)), "The link to the HLR stays down.");
        return vlr;
    }

    /// <param name="age">The HLR's current one, since this VLR takes no download.</param>
    public Task UpdateLocationAsync(Imsi imsi, NodeNumber vlr, AgeIndicator? age) =>
        CallAsync(Operations.UpdateLocation, new UpdateLocationArg
        {
            Imsi = imsi,
            MscNumber = vlr,
            VlrNumber = vlr,
            VlrCapability = new()
            {
                SuperChargerSupportedInServingNetworkEntity = new() { SubscriberDataStored = age },
            },
        });

    public async Task<AuthenticationQuintuplet> GetVectorAsync(Imsi imsi)
    {
        var result = await CallAsync(
            Operations.SendAuthenticationInfo, new() { Imsi = imsi, NumberOfRequestedVectors = 1 });
        return result!.AuthenticationSetList!.QuintupletList!.Single();
    }

    public ValueTask DisposeAsync() => stack.DisposeAsync();

    private Task<TResult> CallAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument) =>
        stack.Context.Loop.InvokeAsync(() => stack.Context.Map.CallAsync(operation, Hlr, argument));

    private Task<InsertSubscriberDataRes> TakeChangeAsync(MapRequest<InsertSubscriberDataArg> request)
    {
        if (!AnswersChanges)
        {
            return new TaskCompletionSource<InsertSubscriberDataRes>().Task;
        }

        delivered = request.Argument.Msisdn?.Digits;
        return Task.FromResult(new InsertSubscriberDataRes());
    }
}
