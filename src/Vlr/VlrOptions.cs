using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Vlr;

internal sealed record NeighbourVlr : Neighbour
{
    public required NodeNumber Number { get; init; }
}

internal sealed class VlrOptions : ServingOptions
{
    public IReadOnlyList<NeighbourVlr> Neighbours { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        ValidateAreas(Domain.Cs, Neighbours, problems);
    }
}
