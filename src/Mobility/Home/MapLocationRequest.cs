using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>An updateLocation, updateGprsLocation or restoreData, whose download goes in the same dialogue.</summary>
public sealed class MapLocationRequest(MapDialogue dialogue) : LocationRequest
{
    /// <summary>Gets the node's answer to each segment of a download.</summary>
    public Action<InsertSubscriberDataRes>? Answered { get; set; }

    public static MapLocationRequest From(MapRequest<UpdateLocationArg> request, HomePolicy policy)
    {
        var argument = request.Argument;
        var info =
            SuperCharger(argument.VlrCapability?.SuperChargerSupportedInServingNetworkEntity, request.Dialogue, policy);
        return new MapLocationRequest(request.Dialogue)
        {
            Imsi = argument.Imsi,
            Node = new ServingNode
            {
                Domain = Domain.Cs,
                Number = Number(argument.VlrNumber),
                Msc = Number(argument.MscNumber),
                SuperCharged = info is not null,
                Abilities = NodeAbilities.From(argument.VlrCapability),
            },
            StoredAge = info?.SubscriberDataStored,
            InformPreviousNetworkEntity = argument.InformPreviousNetworkEntity,
            SupportsMtrf = argument.VlrCapability?.MtRoamingForwardingSupported == true,
            Lmsi = argument.Lmsi,
        };
    }

    public static MapLocationRequest From(MapRequest<UpdateGprsLocationArg> request, HomePolicy policy)
    {
        var argument = request.Argument;
        var info = SuperCharger(
            argument.SgsnCapability?.SuperChargerSupportedInServingNetworkEntity, request.Dialogue, policy);
        return new MapLocationRequest(request.Dialogue)
        {
            Imsi = argument.Imsi,
            Node = new ServingNode
            {
                Domain = Domain.Ps,
                Number = Number(argument.SgsnNumber),
                GsnAddress = argument.SgsnAddress,
                KnowsInitialAttach = argument.SgsnCapability?.CancellationTypeInitialAttach == true,
                SuperCharged = info is not null,
                Abilities = NodeAbilities.From(argument.SgsnCapability),
            },
            StoredAge = info?.SubscriberDataStored,
            InformPreviousNetworkEntity = argument.InformPreviousNetworkEntity,
            CancellationType = argument.EpsInfo?.IsrInformation?[IsrInformationBits.InitialAttachIndicator] == true
                ? CancellationType.InitialAttachProcedure
                : CancellationType.UpdateProcedure,
        };
    }

    /// <summary>A restoreData does not name its sender, who is known only by the calling address.</summary>
    /// <param name="registered">The VLR at which the subscriber is registered.</param>
    public static MapLocationRequest From(
        MapRequest<RestoreDataArg> request, HomePolicy policy, ServingNode? registered)
    {
        var (dialogue, capability) = (request.Dialogue, request.Argument.VlrCapability);
        var sender = NodeNumber.TryParse(dialogue.Remote.Digits, out var number) ? number : default(NodeNumber?);
        var node = sender is not null && (sender == registered?.Number || sender == registered?.Msc)
            ? registered
            : new ServingNode { Domain = Domain.Cs, Number = sender };
        var info = SuperCharger(capability?.SuperChargerSupportedInServingNetworkEntity, dialogue, policy);
        return new MapLocationRequest(dialogue)
        {
            Imsi = request.Argument.Imsi,
            Node = node! with { SuperCharged = info is not null, Abilities = NodeAbilities.From(capability) },
        };
    }

    public override async Task<bool?> DownloadAsync(HomeRecord record, AgeIndicator? age)
    {
        try
        {
            return await MapNodeChannel.InsertAsync(dialogue, record.DataFor(Node).Download(age), Answered);
        }
        catch (MapException)
        {
            // The node's error belongs to insertSubscriberData, and must not pass for one of the update's own.
            throw new MapErrorException(MapErrors.SystemFailure);
        }
    }

    /// <summary>A home side without Super-Charger ignores the field (TS 23.116 clause 5.7); only v3 has it.</summary>
    private static SuperChargerInfo? SuperCharger(SuperChargerInfo? info, MapDialogue dialogue, HomePolicy policy) =>
        policy.SuperCharger && dialogue.Version >= 3 ? info : null;

    private static NodeNumber Number(AddressString address) =>
        NodeNumber.From(address) ?? throw new MapErrorException(MapErrors.UnexpectedDataValue);
}
