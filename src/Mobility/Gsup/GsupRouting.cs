using SuperChargerMap.Gsup;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>Passes messages between clients by name, which two osmo-mscs need for a handover.</summary>
internal static class GsupRouting
{
    public static bool IsForAnotherClient(GsupMessage message) => message.DestinationName is { Octets.IsEmpty: false };

    public static void Forward(GsupServer server, GsupConnection sender, GsupMessage message)
    {
        if (message.SourceName is not { Octets.IsEmpty: false })
        {
            Return(sender, message, GsupCause.InvalidMandatoryInformation);
        }
        else if (server.Find($"{message.DestinationName}")?.Send(message) != true)
        {
            Return(sender, message, GsupCause.MscTemporarilyNotReachable);
        }
    }

    private static void Return(GsupConnection sender, GsupMessage message, GsupCause cause)
    {
        if (message.Type != GsupMessageType.RoutingError)
        {
            sender.Send(message.Error(cause) with { Type = GsupMessageType.RoutingError });
        }
    }
}
