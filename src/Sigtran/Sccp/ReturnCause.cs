namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Why a message came back undelivered (Q.713 3.12).</summary>
public enum ReturnCause : byte
{
    NoTranslationForNature = 0,
    NoTranslationForAddress = 1,
    SubsystemCongestion = 2,
    SubsystemFailure = 3,
    UnequippedUser = 4,
    MtpFailure = 5,
    NetworkCongestion = 6,
    Unqualified = 7,
    ErrorInMessageTransport = 8,
    ErrorInLocalProcessing = 9,
    CannotPerformReassembly = 10,
    SccpFailure = 11,
    HopCounterViolation = 12,
    SegmentationNotSupported = 13,
    SegmentationFailure = 14,
}
