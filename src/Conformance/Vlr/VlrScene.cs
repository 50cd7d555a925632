using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Serving;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Vlr;

/// <summary>Around a VLR, whose neighbours speak MAP.</summary>
internal sealed class VlrScene(Tester tester) : ServingScene(tester, isPacket: false)
{
    public override string PlayNeighbour()
    {
        var played = Neighbours.FirstOrDefault(each => Tester.Plays($"{each.Number}") && each.Areas.Count > 0);
        Require(played is not null, "it needs a VLR that has the tester's number among its neighbours");
        Tester.Answer(Operations.SendIdentification, _ =>
        {
            NeighbourWasAsked = true;
            return Task.FromResult(new SendIdentificationRes { Imsi = Mobile.Imsi });
        });
        return played.Areas[0];
    }

    public override async Task<Imsi?> IdentifyAsync(Tmsi tmsi)
    {
        var request = new SendIdentificationArg
        {
            Tmsi = tmsi,
            NumberOfRequestedVectors = 1,
            SegmentationProhibited = true,
        };
        var call = Tester.Map.CallAsync(
            Operations.SendIdentification, Node, request, Tester.As(Part.VlrA, Subsystem.Vlr));
        return await ErrorOfAsync(call) is null ? (await call).Imsi : null;
    }

    public Task AskForRoamingNumberAsync(Mobile mobile) => Hlr.SendAsync(
        Operations.ProvideRoamingNumber,
        new() { Imsi = mobile.Imsi, MscNumber = Tester.Target, Msisdn = mobile.Msisdn });
}
