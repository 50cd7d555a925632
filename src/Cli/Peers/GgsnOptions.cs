using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Peers;

internal sealed class GgsnOptions : NodeOptions
{
    public required IPEndPoint Gtp { get; init; }

    /// <summary>Needed only to deliver a packet, for which the HLR is found by the IMSI.</summary>
    public IReadOnlyList<HomeNetwork> HomeNetworks { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        HomeNetwork.Validate(HomeNetworks, problems);
        if (GsnAddress.FaultOf(Gtp) is { } fault)
        {
            problems.Add("gtp", fault);
        }
    }
}
