using SuperChargerMap.MapCodec;
using Dsd = SuperChargerMap.MapCodec.DeleteSubscriberDataArg;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>
/// One way in which deleteSubscriberData withdraws parts (TS 29.002 8.8.2.3), to be read and written.
/// </summary>
/// <param name="Scope">Where the parts that it can withdraw lie.</param>
/// <param name="Names">Whether a message withdraws a part that is in scope.</param>
/// <param name="Add">Makes a message withdraw a part that is in scope.</param>
/// <param name="IsSweeping">Whether it withdraws everything in scope at once.</param>
internal sealed record Withdrawal(
    PartKey[] Scope, Func<Dsd, PartKey, bool> Names, Func<Dsd, PartKey, Dsd> Add, bool IsSweeping)
{
    private const int ShortestCsiWithdraw = 8;

    // The node does not look at the value of the zone code.
    private static readonly Octets AnyZone = [0, 0];

    /// <summary>Numbers are tags in InsertSubscriberDataArg. Of two ways to one part, the narrower is first.</summary>
    private static readonly Withdrawal[] All =
    [
        BasicServices(Layout.BearerServices, isBearer: true),
        BasicServices(Layout.Teleservices, isBearer: false),
        Services(key => (byte)key.Last, Layout.SupplementaryServices, Layout.PrivacyClasses, Layout.MolrClasses),
        Services(_ => ServiceCodes.Multicall, Layout.Key(28)),
        Flag(
            d => d.RegionalSubscriptionIdentifier is not null,
            d => d with { RegionalSubscriptionIdentifier = AnyZone },
            10),
        Flag(
            d => d.RoamingRestrictionDueToUnsupportedFeature,
            d => d with { RoamingRestrictionDueToUnsupportedFeature = true },
            9),
        Flag(
            d => d.RoamingRestrictedInSgsnDueToUnsuppportedFeature,
            d => d with { RoamingRestrictedInSgsnDueToUnsuppportedFeature = true },
            23),
        Flag(d => d.VbsGroupIndication, d => d with { VbsGroupIndication = true }, 11),
        Flag(d => d.VgcsGroupIndication, d => d with { VgcsGroupIndication = true }, 12),

        Specific(SpecificCsiWithdrawBits.OCsi, Csi.Originating, Csi.OriginatingCriteria),
        Specific(SpecificCsiWithdrawBits.SsCsi, Csi.Ss),
        Specific(SpecificCsiWithdrawBits.TifCsi, Csi.Tif),
        Specific(SpecificCsiWithdrawBits.DCsi, Csi.Dialled),
        Specific(SpecificCsiWithdrawBits.VtCsi, Csi.Terminating, Csi.TerminatingCriteria),
        Specific(SpecificCsiWithdrawBits.MoSmsCsi, Csi.MoSms),
        Specific(SpecificCsiWithdrawBits.MCsi, Csi.Mobility),
        Specific(SpecificCsiWithdrawBits.GprsCsi, Csi.Gprs),
        Specific(SpecificCsiWithdrawBits.MtSmsCsi, Csi.MtSms),
        Specific(SpecificCsiWithdrawBits.MgCsi, Csi.GprsMobility),
        Sweep(
            d => d.CamelSubscriptionInfoWithdraw,
            d => d with { CamelSubscriptionInfoWithdraw = true, SpecificCsiWithdraw = null },
            Layout.VlrCamel,
            Layout.SgsnCamel),

        Sweep(
            d => d.ApnOiReplacementWithdraw,
            d => d with { ApnOiReplacementWithdraw = true },
            Layout.Key(16, 3),
            Layout.Key(31, 0)),
        Listed(
            Layout.Gprs,
            d => d.GprsSubscriptionDataWithdraw?.ContextIdList,
            (d, ids) => d with { GprsSubscriptionDataWithdraw = new() { ContextIdList = ids } },
            id => (int)id),
        Flag(
            d => d.GprsSubscriptionDataWithdraw is { AllGprsData: true },
            d => d with { GprsSubscriptionDataWithdraw = new() { AllGprsData = true } },
            16),

        Listed(
            Layout.Lsa,
            d => d.LsaInformationWithdraw?.LsaIdentityList,
            (d, ids) => d with { LsaInformationWithdraw = new() { LsaIdentityList = ids } },
            id => Octets.Create([(byte)(id >> 16), (byte)(id >> 8), (byte)id])),
        Flag(
            d => d.LsaInformationWithdraw is { AllLsaData: true },
            d => d with { LsaInformationWithdraw = new() { AllLsaData = true } },
            25),

        Flag(d => d.StnSrWithdraw, d => d with { StnSrWithdraw = true }, 31, 6),
        Flag(d => d.SubscribedVsrvccWithdraw, d => d with { SubscribedVsrvccWithdraw = true }, 31, 9),
        Listed(
            Layout.Eps,
            d => d.EpsSubscriptionDataWithdraw?.ContextIdList,
            (d, ids) => d with { EpsSubscriptionDataWithdraw = new() { ContextIdList = ids } },
            id => (int)id),
        Flag(
            d => d.EpsSubscriptionDataWithdraw is { AllEpsData: true },
            d => d with { EpsSubscriptionDataWithdraw = new() { AllEpsData = true } },
            31),

        Flag(d => d.GmlcListWithdraw, d => d with { GmlcListWithdraw = true }, 22, 0),
        Flag(d => d.IstInformationWithdraw, d => d with { IstInformationWithdraw = true }, 26),
        Flag(d => d.ChargingCharacteristicsWithdraw, d => d with { ChargingCharacteristicsWithdraw = true }, 18),
        Flag(d => d.CsgSubscriptionDeleted, d => d with { CsgSubscriptionDeleted = true }, 32),
        Flag(
            d => d.SubscribedPeriodicTauRauTimerWithdraw,
            d => d with { SubscribedPeriodicTauRauTimerWithdraw = true },
            36),
        Flag(d => d.SubscribedPeriodicLauTimerWithdraw, d => d with { SubscribedPeriodicLauTimerWithdraw = true }, 39),
        Flag(d => d.VplmnCsgSubscriptionDeleted, d => d with { VplmnCsgSubscriptionDeleted = true }, 40),
        Flag(d => d.AdditionalMsisdnWithdraw, d => d with { AdditionalMsisdnWithdraw = true }, 41),
        Flag(d => d.CsToPsSrvccWithdraw, d => d with { CsToPsSrvccWithdraw = true }, 44),
        Flag(d => d.ImsiGroupIdListWithdraw, d => d with { ImsiGroupIdListWithdraw = true }, 47),
        Flag(d => d.UeUsageTypeWithdraw, d => d with { UeUsageTypeWithdraw = true }, 48),
        Flag(
            d => d.UserPlaneIntegrityProtectionWithdraw,
            d => d with { UserPlaneIntegrityProtectionWithdraw = true },
            49),
        Flag(
            d => d.DlBufferingSuggestedPacketCountWithdraw,
            d => d with { DlBufferingSuggestedPacketCountWithdraw = true },
            50),
        Flag(d => d.ResetIdsWithdraw, d => d with { ResetIdsWithdraw = true }, 51),
        Flag(d => d.IabOperationWithdraw, d => d with { IabOperationWithdraw = true }, 54),
    ];

    public static bool Removes(Dsd message, PartKey key) =>
        Array.Exists(All, withdrawal => withdrawal.Reaches(key) && withdrawal.Names(message, key));

    /// <summary>Those of the candidates that cannot stay when a part is withdrawn.</summary>
    public static IEnumerable<PartKey> TakenWith(PartKey key, IEnumerable<PartKey> candidates) =>
        Array.Find(All, withdrawal => withdrawal.Reaches(key))?.Add(new Dsd { Imsi = default }, key) is { } message
            ? candidates.Where(candidate => Removes(message, candidate))
            : [];

    /// <summary>
    /// The way to withdraw a part, or null if MAP has none. Where nothing of its kind remains, it is the sweeping one,
    /// which older nodes know too.
    /// </summary>
    public static Withdrawal? Of(PartKey key, PartSet remaining)
    {
        var ways = Array.FindAll(All, withdrawal => withdrawal.Reaches(key));
        return ways.LastOrDefault(way => way.IsSweeping && !way.Scope.Any(remaining.Has)) ?? ways.FirstOrDefault();
    }

    private bool Reaches(PartKey key)
    {
        foreach (var outer in Scope)
        {
            if (key.IsWithin(outer))
            {
                return true;
            }
        }

        return false;
    }

    private static Withdrawal Sweep(Func<Dsd, bool> isSet, Func<Dsd, Dsd> set, params PartKey[] scope) =>
        new(scope, (d, _) => isSet(d), (d, _) => set(d), IsSweeping: true);

    private static Withdrawal Flag(Func<Dsd, bool> isSet, Func<Dsd, Dsd> set, params ReadOnlySpan<uint> tags) =>
        Sweep(isSet, set, Layout.Key(tags));

    private static Withdrawal Specific(int bit, params PartKey[] scope) => Sweep(
        d => d.SpecificCsiWithdraw?[bit] == true,
        d => d with
        {
            SpecificCsiWithdraw = d.SpecificCsiWithdraw.GetValueOrDefault().With(bit).PaddedTo(ShortestCsiWithdraw),
        },
        scope);

    private static Withdrawal BasicServices(PartKey list, bool isBearer)
    {
        return new(
            [list],
            (d, key) => d.BasicServiceList?.Any(code => BasicService.From(code)?.Covers(At(key)) == true) == true,
            (d, key) => d with { BasicServiceList = [.. d.BasicServiceList ?? [], At(key).ToCode()] },
            IsSweeping: false);

        BasicService At(PartKey key) => new(isBearer, (byte)key.Last);
    }

    private static Withdrawal Services(Func<PartKey, byte> codeOf, params PartKey[] scope) => new(
        scope,
        (d, key) => d.SsList?.Any(code => !code.IsEmpty && ServiceCodes.Covers(code[0], codeOf(key))) == true,
        (d, key) => d with { SsList = [.. d.SsList ?? [], [codeOf(key)]] },
        IsSweeping: false);

    private static Withdrawal Listed<TId>(
        FlaggedList list,
        Func<Dsd, ValueList<TId>?> get,
        Func<Dsd, ValueList<TId>, Dsd> set,
        Func<uint, TId> idOf) => new(
        [list.Items],
        (d, key) => get(d)?.Contains(idOf(key.Last)) == true,
        (d, key) => set(d, [.. get(d) ?? [], idOf(key.Last)]),
        IsSweeping: false);
}
