using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Simulation;

namespace SuperChargerMap.Stack.Tests.Tcap;

/// <summary>Two MAP stacks and a scripted peer on a simulated network. No story may leave a dialogue open.</summary>
internal abstract class DialogueStory
{
    protected static readonly Imsi Subscriber = Imsi.Parse("001010123456789");
    protected static readonly NodeNumber HlrNode = NodeNumber.Parse("9990001");
    protected static readonly NodeNumber VlrNode = NodeNumber.Parse("9990002");
    protected static readonly NodeNumber PeerNode = NodeNumber.Parse("9990003");
    protected static readonly SccpAddress ToHlr = HlrNode.At(Subsystem.Hlr);
    protected static readonly SccpAddress ToVlr = VlrNode.At(Subsystem.Vlr);
    protected static readonly SccpAddress ToPeer = PeerNode.At(Subsystem.Hlr);

    protected static readonly UpdateLocationArg Update =
        new() { Imsi = Subscriber, MscNumber = PeerNode, VlrNumber = PeerNode };

    private static readonly RouteOptions[] Routes =
        [Route("9990001", 1), Route("99901", 1), Route("9990002", 2), Route("9990003", 3), Route("99903", 3)];

    protected SimulatedEventLoop Loop { get; private set; } = null!;

    protected SimulatedNetwork Network { get; private set; } = null!;

    protected MapStack Hlr { get; private set; } = null!;

    protected MapStack Vlr { get; private set; } = null!;

    protected ScriptedPeer Peer { get; private set; } = null!;

    /// <summary>The SCCP messages that the network has carried.</summary>
    protected List<MtpMessage> Carried { get; } = [];

    protected static async Task<TException> FailureOf<TException>(Task call)
        where TException : Exception
    {
        try
        {
            await call;
        }
        catch (TException failure)
        {
            return failure;
        }

        throw new AssertionException($"The call succeeded, but {typeof(TException).Name} was expected.");
    }

    protected static async Task<DialogueFailure> ReasonOf(Task call) =>
        (await FailureOf<MapDialogueException>(call)).Reason;

    /// <summary>Serves an operation with a fixed result, and returns the list into which its arguments go.</summary>
    protected static List<TArg> Answer<TArg, TResult>(
        MapStack stack, Operation<TArg, TResult> operation, TResult result)
    {
        List<TArg> seen = [];
        stack.Serve(operation, request =>
        {
            seen.Add(request.Argument);
            return Task.FromResult(result);
        });
        return seen;
    }

    protected List<UpdateLocationArg> AcceptUpdates() =>
        Answer(Hlr, Operations.UpdateLocation, new() { HlrNumber = HlrNode });

    protected void Tell(Func<Task> story, MapOptions? hlr = null, MapOptions? vlr = null)
    {
        Loop = new SimulatedEventLoop();
        Loop.Run(async () =>
        {
            var random = new Random(1);
            var logs = NullLoggerFactory.Instance;
            Carried.Clear();
            Network = new SimulatedNetwork(Loop, random);
            Network.Carried += Carried.Add;
            Hlr = new MapStack(Sccp(1), HlrNode, [Subsystem.Hlr], Loop, random, logs, hlr);
            Vlr = new MapStack(Sccp(2), VlrNode, [Subsystem.Vlr, Subsystem.Msc], Loop, random, logs, vlr);
            var sccp = Sccp(3);
            Peer = new ScriptedPeer(sccp, ToPeer, Loop);
            sccp.Attach(Subsystem.Hlr, Peer);

            await story();

            await Loop.Delay(TimeSpan.FromMinutes(1));
            Assert.That((Hlr.OpenDialogues, Vlr.OpenDialogues), Is.EqualTo((0, 0)), "Dialogues left open");
        });
    }

    private static RouteOptions Route(string prefix, int pointCode) =>
        new() { Prefix = prefix, Link = SimulatedNetwork.LinkName, PointCode = new PointCode(pointCode) };

    private SccpLayer Sccp(int pointCode) => new(
        new PointCode(pointCode), [Network.Attach(new PointCode(pointCode))], Routes, Loop, NullLoggerFactory.Instance);
}
