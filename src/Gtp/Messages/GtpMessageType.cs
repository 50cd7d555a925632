namespace SuperChargerMap.Gtp;

/// <summary>TS 29.060 7.1.</summary>
public enum GtpMessageType : byte
{
    EchoRequest = 1,
    EchoResponse = 2,
    VersionNotSupported = 3,
    CreatePdpContextRequest = 16,
    CreatePdpContextResponse = 17,
    UpdatePdpContextRequest = 18,
    UpdatePdpContextResponse = 19,
    DeletePdpContextRequest = 20,
    DeletePdpContextResponse = 21,
    PduNotificationRequest = 27,
    PduNotificationResponse = 28,
    PduNotificationRejectRequest = 29,
    PduNotificationRejectResponse = 30,
    SupportedExtensionHeadersNotification = 31,
    IdentificationRequest = 48,
    IdentificationResponse = 49,
    SgsnContextRequest = 50,
    SgsnContextResponse = 51,
    SgsnContextAcknowledge = 52,
}
