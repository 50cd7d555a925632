using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>The answer to a mobile that asks for a PDP context.</summary>
internal sealed record ActivationOutcome(bool Accepted)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PdpContextView? Context { get; init; }

    /// <summary>The name of the GGSN's cause, or of this node's own reason.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }
}

/// <summary>PDP context activation (TS 23.060 clause 9.2.2.1).</summary>
internal sealed class PdpContextActivation(
    ServingSide side, GnInterface gn, SessionManagement sessions, SgsnOptions options)
{
    /// <param name="apn">Null for the first that is subscribed.</param>
    /// <param name="notified">The notification that asks for the context, if the network does.</param>
    public async Task<ActivationOutcome> RunAsync(Imsi imsi, string? apn, PduNotificationRequest? notified = null)
    {
        if (side.Visitors.Find(imsi) is not { State: VisitorState.Attached, HasLeft: false, OfFrontEnd: false } visitor)
        {
            return Rejected("notAttached", $"{imsi} is not a simulated mobile that is attached at this node");
        }

        if (visitor.AreaRestricted)
        {
            return Rejected("areaNotAllowed", $"the regional subscription does not cover {visitor.Area}");
        }

        side.Paging.SetCoverage(visitor, inCoverage: true);
        if (ApnSelection.For(visitor.Data, apn) is not { } selected)
        {
            var subscribed = visitor.Data.Apns is { Count: > 0 } apns ? string.Join(", ", apns) : "none";
            return Rejected("serviceOptionNotSubscribed", $"ask for one of the subscribed APNs: {subscribed}");
        }

        if (selected.IsBarredFor(visitor))
        {
            return Rejected("operatorDeterminedBarring", $"the operator bars {imsi} from {selected.Apn}");
        }

        var ggsn = notified is null ? options.GgsnOf(selected.Apn) : options.GgsnAt(notified.GgsnControlAddress);
        if (ggsn is null)
        {
            return Rejected("missingOrUnknownApn", $"no entry of ggsns serves {selected.Apn}");
        }

        if (sessions.Tunnels.FreeNsapi(imsi) is not { } nsapi)
        {
            return Rejected("noResourcesAvailable", $"{imsi} uses all its NSAPIs: deactivate a context");
        }

        var tunnel = sessions.Tunnels.Open(imsi, Draft(selected, nsapi, notified?.EndUserAddress, ggsn.Address));
        sessions.Tunnels.Bind(tunnel, visitor);
        return Conclude(visitor, tunnel, ggsn, await gn.AskAsync(ggsn, RequestFor(visitor, tunnel, selected.Mode)));
    }

    private static ActivationOutcome Rejected(string cause, string detail) =>
        new(false) { Cause = cause, Detail = detail };

    /// <summary>The context as it is until the GGSN has answered.</summary>
    private static ActivePdpContext Draft(
        ApnSelection selected, int nsapi, EndUserAddress? address, IPAddress ggsn) => new()
        {
            Nsapi = nsapi,
            VplmnAddressAllowed = selected.Subscribed.VplmnAddressAllowed,
            QosSubscribed = selected.Qos,
            QosRequested = selected.Qos,
            QosNegotiated = selected.Qos,
            GgsnControlTeid = 0,
            GgsnDataTeid = 0,
            ContextId = (byte)selected.Subscribed.PdpContextId,
            Address = address ?? selected.Address,
            GgsnControlAddress = ggsn,
            GgsnDataAddress = ggsn,
            Apn = selected.Apn,
        };

    private CreatePdpContextRequest RequestFor(Visitor visitor, Tunnel tunnel, SelectionMode mode) => new()
    {
        Imsi = visitor.Imsi,
        Area = GnInterface.IdentityOf(visitor.Area),
        Recovery = gn.RestartCounter,
        SelectionMode = mode,
        DataTeid = tunnel.Teid,
        ControlTeid = tunnel.Teid,
        Nsapi = tunnel.Context.Nsapi,
        EndUserAddress = tunnel.Context.Address,
        Apn = tunnel.Context.Apn,
        SgsnControlAddress = gn.Address,
        SgsnDataAddress = gn.Address,
        Msisdn = visitor.Data.Fields.Msisdn,
        Qos = tunnel.Context.QosRequested,
    };

    private ActivationOutcome Conclude(
        Visitor visitor, Tunnel tunnel, IPEndPoint ggsn, CreatePdpContextResponse? response)
    {
        if (response is not { IsAccepted: true, ControlTeid: { } controlTeid, DataTeid: { } dataTeid })
        {
            sessions.Tunnels.Remove(tunnel);
            return response switch
            {
                null => Rejected("networkFailure", $"the GGSN {ggsn} did not answer"),
                { IsAccepted: true } => Rejected("networkFailure", $"the GGSN {ggsn} accepted, but named no tunnel"),
                _ => Rejected(JsonNamingPolicy.CamelCase.ConvertName($"{response.Cause}"), $"the GGSN {ggsn} refused"),
            };
        }

        (tunnel.IsAtGgsn, tunnel.ChargingId) = (true, response.ChargingId);
        tunnel.Context = tunnel.Context with
        {
            GgsnControlTeid = controlTeid,
            GgsnDataTeid = dataTeid,
            GgsnControlAddress = response.GgsnControlAddress ?? ggsn.Address,
            GgsnDataAddress = response.GgsnDataAddress ?? ggsn.Address,
            Address = response.EndUserAddress ?? tunnel.Context.Address,
            QosNegotiated = response.Qos ?? tunnel.Context.QosRequested,
        };
        if (!tunnel.FitsTransfer || !sessions.Tunnels.Contains(tunnel))
        {
            sessions.Delete([tunnel]);
            return tunnel.FitsTransfer
                ? Rejected("deactivated", $"{visitor.Imsi} lost the context while the GGSN was creating it")
                : Rejected("networkFailure", $"the GGSN {ggsn} gave an overlong address or QoS profile");
        }

        return new ActivationOutcome(Accepted: true) { Context = PdpContextView.Of(tunnel) };
    }
}
