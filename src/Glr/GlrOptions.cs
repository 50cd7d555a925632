using System.ComponentModel.DataAnnotations;
using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;

namespace SuperChargerMap.Glr;

internal sealed class GlrOptions : NodeOptions
{
    public required IReadOnlyList<HomeNetwork> HomeNetworks { get; init; }

    /// <summary>The MSC number that home networks are given.</summary>
    public required NodeNumber ImMscNumber { get; init; }

    /// <summary>Where the IM-GSN listens. Its address is also the SGSN address that home networks are given.</summary>
    public IPEndPoint? Gtp { get; init; }

    /// <summary>The most profiles held. A roamer has one for each domain that it is registered in.</summary>
    [Range(1, int.MaxValue)]
    public int Capacity { get; init; } = 1_000_000;

    /// <summary>
    /// How long a profile is used before an update goes home again. It bounds the harm of a lost cancel.
    /// </summary>
    public TimeSpan ConfirmAfter { get; init; } = TimeSpan.FromHours(24);

    /// <summary>Sends home every update whose mobile the node could not trace to a neighbour.</summary>
    public bool ConfirmUnknownOrigin { get; init; }

    /// <summary>VLRs that get a reset at each start, besides those that the store names.</summary>
    public IReadOnlyList<NodeNumber> Vlrs { get; init; } = [];

    /// <summary>SGSNs that get a reset at each start, besides those that the store names.</summary>
    public IReadOnlyList<NodeNumber> Sgsns { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        HomeNetwork.Validate(HomeNetworks, problems);
        if (HomeNetworks.Count == 0)
        {
            problems.Add("home_networks", "is empty: name at least one network whose roamers this GLR serves");
        }

        if (ImMscNumber == Number)
        {
            problems.Add(
                "im_msc_number",
                "is the GLR's own number, which stands for the SGSNs in short messages; give the IM-MSC another");
        }

        if (Gtp is not null && GsnAddress.FaultOf(Gtp) is { } fault)
        {
            problems.Add("gtp", fault);
        }

        if (ConfirmAfter <= TimeSpan.Zero)
        {
            problems.Add("confirm_after", "must be longer than 0s");
        }
    }
}
