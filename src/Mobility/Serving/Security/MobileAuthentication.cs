using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Authentication in a serving node (TS 33.102 clause 6.3).</summary>
public sealed class MobileAuthentication
{
    /// <summary>As many as one MAP result can hold.</summary>
    public const int MostVectors = 5;

    private readonly ServingSide side;

    internal MobileAuthentication(ServingSide side) => this.side = side;

    /// <summary>Asks the HLR for vectors. Null if it has none. An unknown subscriber loses its record here.</summary>
    /// <exception cref="MapException">The HLR returned an error, or did not answer.</exception>
    public async Task<AuthenticationSetList?> FetchVectorsAsync(
        Imsi imsi, ReSynchronisationInfo? resynchronisation = null, int count = MostVectors)
    {
        var argument = new SendAuthenticationInfoArg
        {
            Imsi = imsi,
            NumberOfRequestedVectors = count,
            ReSynchronisationInfo = resynchronisation,
            RequestingNodeType = side.IsPacket ? RequestingNodeType.Sgsn : RequestingNodeType.Vlr,
        };
        try
        {
            var hlr = HomeNetwork.RequireHlrOf(imsi, side.Options.HomeNetworks);
            var result = await side.Context.Map.CallAsync(Operations.SendAuthenticationInfo, hlr, argument);
            return result?.AuthenticationSetList.Take(..count);
        }
        catch (MapErrorException failure) when (failure.Error.Code == MapErrors.UnknownSubscriber.Code)
        {
            // No location update will follow to delete the retained data (TS 23.116 clause 5.3).
            if (side.Visitors.Find(imsi) is { } visitor)
            {
                side.Delete(visitor, EndReason.Withdrawn);
            }

            throw;
        }
    }

    /// <summary>
    /// Authenticates a registered mobile for a service, if this node authenticates. False if it fails.
    /// </summary>
    /// <exception cref="MapException">The vectors could not be fetched.</exception>
    public async Task<bool> CheckAsync(Visitor visitor, AccessType access)
    {
        if (!side.Options.Authenticate || visitor.OfFrontEnd)
        {
            return true;
        }

        var check =
            new AuthenticationRun(side, visitor.Imsi, visitor.Sim) { Vectors = visitor.TakeVectors(MostVectors) };
        var passed = await check.RunAsync(access) is null;
        check.KeepWith(visitor);
        return passed;
    }

    /// <summary>Tells the HLR of a failed authentication, without waiting (TS 33.102 clause 6.3.6).</summary>
    public void ReportFailure(AuthenticationFailureReportArg report) => side.Reports.ToHlr(
        Operations.AuthenticationFailureReport,
        report.Imsi,
        side.IsPacket
            ? report with { SgsnNumber = side.Context.Number }
            : report with { VlrNumber = side.Context.Number });
}
