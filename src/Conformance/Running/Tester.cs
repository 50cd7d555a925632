using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Conformance.Running;

/// <summary>The nodes that the tester plays. Each has the tester's number with this digit added.</summary>
internal enum Part
{
    VlrA = 1,
    VlrB,
    SgsnA,
    SgsnB,
    Gateway,
    ServiceCentre,
    GsmScf,
    Hlr,
}

/// <summary>One MAP stack that plays the whole network around the target.</summary>
internal sealed class Tester(NodeContext context, ConformOptions options, NodeNumber target, Operator actions)
{
    private const string TestNetwork = "00101";
    private const int IdentityLength = 15;

    private readonly Dictionary<Operation, Delegate> handlers = [];

    public static IReadOnlyList<Subsystem> Subsystems { get; } =
        [Subsystem.Hlr, Subsystem.Vlr, Subsystem.Msc, Subsystem.Sgsn, Subsystem.GsmScf];

    public EventLoop Loop => context.Loop;

    public MapStack Map => context.Map;

    public Random Random => context.Random;

    public ConformOptions Options => options;

    public NodeNumber Target => target;

    public Operator Operator => actions;

    public TargetDescription Description { get; set; } = options.Target;

    public GtpEndpoint? Gtp { get; set; }

    public NodeNumber NumberOf(Part part) => NodeNumber.Parse($"{context.Number}{(int)part}");

    public bool Plays(string? digits) => digits?.StartsWith($"{context.Number}", StringComparison.Ordinal) == true;

    public DialogueOptions As(Part part, Subsystem subsystem) => new() { From = NumberOf(part).At(subsystem) };

    /// <summary>Answers an operation until another handler is given. The answer comes from the number called.</summary>
    public void Answer<TArg, TResult>(Operation<TArg, TResult> operation, Func<MapRequest<TArg>, Task<TResult>> handler)
    {
        if (!handlers.ContainsKey(operation))
        {
            Map.Serve(operation, request =>
            {
                var dialogue = request.Dialogue;
                if (Plays(dialogue.Called.Digits) && NodeNumber.TryParse(dialogue.Called.Digits, out var called))
                {
                    dialogue.Local = called.At(dialogue.Local.Subsystem!.Value);
                }

                return ((Func<MapRequest<TArg>, Task<TResult>>)handlers[operation])(request);
            });
        }

        handlers[operation] = handler;
    }

    public Imsi DrawImsi()
    {
        var networks = Description.HomeNetworks?.Select(network => network.Imsi).ToList() ?? [];
        var takesTestNetwork = networks.Count == 0 || networks.Any(prefix =>
            TestNetwork.StartsWith(prefix, StringComparison.Ordinal));
        return Imsi.Parse(Filled(options.ImsiPrefix ?? (takesTestNetwork ? TestNetwork : networks[0])));
    }

    public Msisdn DrawMsisdn() => Msisdn.Parse(Filled("999"));

    private string Filled(string prefix) => prefix + Random.GetString("0123456789", IdentityLength - prefix.Length);
}
