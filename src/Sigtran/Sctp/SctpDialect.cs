namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// RFC 6458 names the options and events of the SCTP socket API, but leaves their numbers and the layout of their
/// structures to each stack. These come from <c>linux/sctp.h</c> and <c>usrsctp.h</c>.
/// </summary>
/// <param name="RtoInfo">SCTP_RTOINFO. In both stacks ASSOCINFO, INITMSG and NODELAY are the next three.</param>
/// <param name="AssociationChange">SCTP_ASSOC_CHANGE, which SCTP_PEER_ADDR_CHANGE follows.</param>
/// <param name="FirstState">SCTP_COMM_UP and SCTP_ADDR_AVAILABLE, from which the other states count.</param>
internal sealed record SctpDialect(
    int RtoInfo,
    int PeerAddressParameters,
    int Status,
    int NotificationFlag,
    ushort AssociationChange,
    int FirstState,
    int AssociationRetransmissionsOffset,
    int PathParametersSize,
    int PathRetransmissionsOffset,
    int PathFlagsOffset)
{
    public static SctpDialect Kernel { get; } = new(
        RtoInfo: 0,
        PeerAddressParameters: 9,
        Status: 14,
        NotificationFlag: 0x8000,
        AssociationChange: 0x8001,
        FirstState: 0,
        AssociationRetransmissionsOffset: 4,
        PathParametersSize: 156,
        PathRetransmissionsOffset: 136,
        PathFlagsOffset: 146);

    public static SctpDialect UserSpace { get; } = new(
        RtoInfo: 1,
        PeerAddressParameters: 10,
        Status: 0x100,
        NotificationFlag: 0x2000,
        AssociationChange: 1,
        FirstState: 1,
        AssociationRetransmissionsOffset: 16,
        PathParametersSize: 152,
        PathRetransmissionsOffset: 148,
        PathFlagsOffset: 140);

    public int AssociationInfo => RtoInfo + 1;

    public int InitMessage => RtoInfo + 2;

    public int NoDelay => RtoInfo + 3;

    public ushort PeerAddressChange => (ushort)(AssociationChange + 1);

    public int Restart => FirstState + 2;

    public int ShutdownComplete => FirstState + 3;

    public int AddressUnreachable => FirstState + 1;

    /// <summary>SCTP_ADDR_AVAILABLE or SCTP_ADDR_CONFIRMED.</summary>
    public bool IsReachable(int addressState) => addressState - FirstState is 0 or 5;
}
