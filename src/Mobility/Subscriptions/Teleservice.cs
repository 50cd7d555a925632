namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The individual teleservices, with their codes (TS 29.002 17.7.9).</summary>
public enum Teleservice : byte
{
    Telephony = 0x11,
    EmergencyCalls = 0x12,
    SmsMt = 0x21,
    SmsMo = 0x22,
    AlternateSpeechFax = 0x61,
    AutomaticFax = 0x62,
    GroupFourFax = 0x63,
    VoiceGroupCall = 0x91,
    VoiceBroadcastCall = 0x92,
}
