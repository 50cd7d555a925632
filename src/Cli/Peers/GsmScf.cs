using System.Buffers.Binary;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Peers;

/// <summary>
/// A gsmSCF that hears of mobility events (TS 23.078 clause 9.4) and asks where a mobile is (clause 11).
/// </summary>
internal sealed class GsmScf
{
    private const int LaiLength = 5;

    private readonly NodeContext context;
    private readonly Action<string> say;

    public GsmScf(NodeContext context, Action<string> say)
    {
        (this.context, this.say) = (context, say);
        context.Map.Serve(Operations.NoteMmEvent, request =>
        {
            var report = request.Argument;
            var happened = report.EventMet.Span is [var code] && Enum.IsDefined((MobilityEvent)code)
                ? Json.Name((MobilityEvent)code)
                : throw new MapErrorException(MapErrors.MmEventNotSupported);
            var place = PlaceOf(report.LocationInformation, report.LocationInformationGprs);
            say($"{report.Msisdn} (IMSI {report.Imsi}): {happened}, service key {report.ServiceKey}{place}.");
            return Task.FromResult(new NoteMmEventRes());
        });
    }

    /// <summary>Any time interrogation. False if the HLR refuses it.</summary>
    public async Task<bool> LocateAsync(Msisdn msisdn, Domain domain)
    {
        var request = new AnyTimeInterrogationArg
        {
            SubscriberIdentity = new SubscriberIdentity { Msisdn = msisdn },
            RequestedInfo = new RequestedInfo
            {
                LocationInformation = true,
                SubscriberState = true,
                RequestedDomain = domain == Domain.Ps ? DomainType.PsDomain : null,
            },
            GsmScfAddress = context.Number,
        };
        try
        {
            var asGsmScf = new DialogueOptions { From = context.Number.At(Subsystem.GsmScf) };
            var info = (await context.Map.CallAsync(
                Operations.AnyTimeInterrogation, msisdn.At(Subsystem.Hlr), request, asGsmScf)).SubscriberInfo;
            var state = ((AsnRecord?)info.SubscriberState ?? info.PsSubscriberState) is { } known
                ? AsnJson.ChosenWords(known)
                : "no state";
            say($"{msisdn}: {state}{PlaceOf(info.LocationInformation, info.LocationInformationGprs)}.");
            return true;
        }
        catch (MapException failure)
        {
            say($"{msisdn} was not located: {PeerWords.Of(failure)}");
            return false;
        }
    }

    /// <summary>Whatever parts of a location are given, each after a comma.</summary>
    private static string PlaceOf(LocationInformation? circuit, LocationInformationGprs? packet)
    {
        var place = circuit?.CellGlobalIdOrServiceAreaIdOrLai ?? packet?.CellGlobalIdOrServiceAreaIdOrLai;
        var cell = place?.CellGlobalIdOrServiceAreaIdFixedLength is { Length: > LaiLength + 1 } whole ? whole : default;
        var area = packet?.RouteingAreaIdentity?.Memory ?? place?.LaiFixedLength?.Memory
            ?? cell.Memory[..Math.Min(cell.Length, LaiLength)];
        (string Label, object? Value)[] parts =
        [
            ("VLR", circuit?.VlrNumber),
            ("SGSN", packet?.SgsnNumber),
            ("area", Area.FromIdentity(area.Span)),
            ("cell", cell.IsEmpty ? null : BinaryPrimitives.ReadUInt16BigEndian(cell.Span[LaiLength..])),
        ];
        return string.Concat(
            parts.Where(part => part.Value is not null).Select(part => $", {part.Label} {part.Value}"));
    }
}
