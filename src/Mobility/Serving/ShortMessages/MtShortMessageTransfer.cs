using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A short message as the simulated mobile got it.</summary>
public sealed record ReceivedMessage(DateTimeOffset Time, string ServiceCentre, Octets Tpdu)
{
    public string? From => Content is { Kind: TpduKind.Deliver, Party: var sender } ? sender : null;

    /// <summary>Null for binary data and for a status report.</summary>
    public string? Text => Content?.Text;

    internal TpduContent? Content => TpduContent.Read(Tpdu.Span, toMobile: true);
}

/// <summary>
/// Delivers short messages to the simulated mobile (TS 29.002 clause 23.3, TS 23.116 clause 5.2.4.2).
/// </summary>
internal sealed class MtShortMessageTransfer(ServingSide side)
{
    /// <summary>An inbox keeps so many messages, and then drops the oldest.</summary>
    public const int InboxSize = 50;

    // TS 23.040 table 1a, through an MSC and through an SGSN.
    private static readonly (int Cs, int Ps) NoPagingResponse = (0, 5);
    private static readonly (int Cs, int Ps) Detached = (1, 6);
    private static readonly (int Cs, int Ps) RoamingRestriction = (2, 2);
    private static readonly (int Cs, int Ps) Purged = (4, 8);

    public void Serve() => side.Context.Map.Serve(Operations.MtForwardSm, request => ForwardAsync(request, null));

    private static MapErrorException Refusal(SmEnumeratedDeliveryFailureCause cause) =>
        new(MapErrors.SmDeliveryFailure, new SmDeliveryFailureCause { SmEnumeratedDeliveryFailureCause = cause });

    private async Task<MtForwardSmRes> ForwardAsync(
        MapRequest<MtForwardSmArg> request, (Imsi Imsi, AddressString Centre)? earlier)
    {
        // Only the first message of a dialogue needs to name the two ends (TS 29.002 clause 12.9.3).
        var (to, from) = (request.Argument.SmRpDa, request.Argument.SmRpOa);
        var imsi = to.Imsi ?? (to.NoSmRpDa ? earlier?.Imsi : null) ?? throw new MapErrorException(to switch
        {
            { NoSmRpDa: true } => MapErrors.DataMissing,
            { Lmsi: not null } => MapErrors.UnidentifiedSubscriber,
            _ => MapErrors.UnexpectedDataValue,
        });
        var centre = from.ServiceCentreAddressOa ?? (from.NoSmRpOa ? earlier?.Centre : null)
            ?? throw new MapErrorException(from.NoSmRpOa ? MapErrors.DataMissing : MapErrors.UnexpectedDataValue);

        var visitor = side.Visitors.FindRegistered(imsi) ?? throw WithoutRegistration(imsi);
        if (visitor.OfFrontEnd || side.Options.UnsupportedTeleservices.Contains(Teleservice.SmsMt))
        {
            throw new MapErrorException(MapErrors.FacilityNotSupported);
        }

        var presence = visitor.EnsurePresence();
        if (presence.IsReceiving)
        {
            throw new MapErrorException(MapErrors.SubscriberBusyForMtSms);
        }

        presence.IsReceiving = true;
        try
        {
            if (earlier?.Imsi != imsi || Paging.ObstacleOf(visitor) is not null)
            {
                await ConnectAsync(visitor);
            }

            Deliver(visitor, presence, new(side.Context.Loop.Time.GetUtcNow(), centre.Digits, request.Argument.SmRpUi));
            request.Dialogue.Serve(Operations.MtForwardSm, next => ForwardAsync(next, (imsi, centre)));
            return new MtForwardSmRes();
        }
        finally
        {
            presence.IsReceiving = false;
        }
    }

    private async Task ConnectAsync(Visitor visitor)
    {
        CheckReached(visitor, await side.Paging.PageAsync(visitor));
        bool genuine;
        try
        {
            genuine = await side.Authentication.CheckAsync(visitor, AccessType.ShortMessage);
        }
        catch (MapException)
        {
            throw visitor.IsRegistered
                ? new MapErrorException(MapErrors.SystemFailure)
                : WithoutRegistration(visitor.Imsi);
        }

        // The mobile may have gone while the vectors were fetched.
        CheckReached(visitor, Paging.ObstacleOf(visitor) ?? PagingResult.Answered);
        if (!genuine || visitor.Presence?.Stolen == true)
        {
            throw new MapErrorException(genuine ? MapErrors.IllegalEquipment : MapErrors.IllegalSubscriber);
        }
    }

    private void CheckReached(Visitor visitor, PagingResult result)
    {
        if (result == PagingResult.Answered)
        {
            return;
        }

        visitor.MessagesWaiting = true;
        throw result switch
        {
            PagingResult.NoResponse => Absent(NoPagingResponse),
            PagingResult.Detached => Absent(Detached),
            PagingResult.RestrictedArea => Absent(RoamingRestriction),
            _ => WithoutRegistration(visitor.Imsi),
        };
    }

    private static void Deliver(Visitor visitor, Presence presence, ReceivedMessage message)
    {
        if (presence.LacksSms)
        {
            throw Refusal(SmEnumeratedDeliveryFailureCause.EquipmentNotSmEquipped);
        }

        if (message.Content?.Kind is not (TpduKind.Deliver or TpduKind.StatusReport))
        {
            throw Refusal(SmEnumeratedDeliveryFailureCause.EquipmentProtocolError);
        }

        visitor.RefusedForMemory = visitor.MemoryFull;
        if (visitor.MemoryFull)
        {
            throw Refusal(SmEnumeratedDeliveryFailureCause.MemoryCapacityExceeded);
        }

        var inbox = presence.Inbox ??= new Queue<ReceivedMessage>();
        if (inbox.Count == InboxSize)
        {
            inbox.Dequeue();
        }

        // A copy, so that the inbox does not keep the whole signalling message in memory.
        inbox.Enqueue(message with { Tpdu = Octets.Create(message.Tpdu.Span) });
    }

    private MapErrorException WithoutRegistration(Imsi imsi) =>
        side.Database.CheckReasonInServingNetworkEntity(imsi) == Absence.Evicted
            ? Absent(Purged)
            : new MapErrorException(MapErrors.UnidentifiedSubscriber);

    private MapErrorException Absent((int Cs, int Ps) diagnostic) => new(
        MapErrors.AbsentSubscriberSm,
        new AbsentSubscriberSmParam { AbsentSubscriberDiagnosticSm = side.IsPacket ? diagnostic.Ps : diagnostic.Cs });
}
