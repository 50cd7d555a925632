using System.Net;
using System.Text.RegularExpressions;
using SuperChargerMap.Gtp;
using SuperChargerMap.Sigtran.Capture;

namespace SuperChargerMap.Cli.Ladders;

/// <summary>One GTP message of a capture.</summary>
internal sealed partial record GtpStep(DateTimeOffset Time, IPEndPoint From, IPEndPoint To, GtpMessage Message)
{
    /// <summary>The standard's name, such as "SGSN Context Request".</summary>
    public string Name =>
        Acronym().Replace(WordStart().Replace($"{Message.Type}", " "), word => word.Value.ToUpperInvariant());

    public bool IsRefusal => Message is GtpResponse { IsAccepted: false } or PduNotificationRejectRequest;

    /// <summary>What matters most in it.</summary>
    public string? Note => Message switch
    {
        GtpResponse { IsAccepted: false } refusal => $"{refusal.Cause}",
        PduNotificationRejectRequest rejection => $"{rejection.Cause}",
        CreatePdpContextRequest creation => creation.Apn,
        CreatePdpContextResponse creation => creation.EndUserAddress?.IpAddress?.ToString(),
        SgsnContextResponse { PdpContexts.Count: > 0 and var count } =>
            count == 1 ? "1 PDP context" : $"{count} PDP contexts",
        _ => null,
    };

    /// <summary>Null for anything but a GTPv1-C message that we know.</summary>
    public static GtpStep? Of(CapturedMessage captured)
    {
        try
        {
            return captured.Protocol == CapturedProtocol.Udp
                ? new GtpStep(captured.Time, captured.From, captured.To, GtpMessage.Decode(captured.Payload))
                : null;
        }
        catch (GtpFormatException)
        {
            return null;
        }
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();

    [GeneratedRegex("Sgsn|Pdp|Pdu")]
    private static partial Regex Acronym();
}
