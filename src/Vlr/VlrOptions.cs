using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Vlr.Calls;

namespace SuperChargerMap.Vlr;

internal sealed record NeighbourVlr : Neighbour
{
    public required NodeNumber Number { get; init; }
}

internal sealed class VlrOptions : ServingOptions
{
    public IReadOnlyList<NeighbourVlr> Neighbours { get; init; } = [];

    public RoamingNumberOptions RoamingNumbers { get; init; } = new();

    public bool MtRoamingRetry { get; init; }

    public bool MtRoamingForwarding { get; init; }

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        ValidateAreas(Domain.Cs, Neighbours, problems);
        RoamingNumbers.Validate(Number, problems);
    }
}
