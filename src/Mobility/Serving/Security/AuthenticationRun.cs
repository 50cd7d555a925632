using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>One authentication of one mobile. It owns its vectors while it runs, so that none is used twice.</summary>
/// <param name="sim">Null for a mobile that is taken to be genuine.</param>
internal sealed class AuthenticationRun(ServingSide side, Imsi imsi, SimulatedSim? sim)
{
    public SimulatedSim? Sim => sim;

    public AuthenticationSetList? Vectors { get; set; }

    /// <returns>Null if the mobile has passed.</returns>
    /// <exception cref="MapException">The vectors could not be fetched.</exception>
    public async Task<UpdateOutcome?> RunAsync(AccessType access)
    {
        var (fresh, resynchronised) = (false, false);
        ReSynchronisationInfo? resynchronisation = null;
        for (var attempt = 0; ; attempt++)
        {
            if (Vectors is null)
            {
                (fresh, resynchronised) = (true, resynchronisation is not null);
                Vectors = await side.Authentication.FetchVectorsAsync(imsi, resynchronisation);
            }

            if (Vectors is not { } vectors)
            {
                return UpdateOutcome.Rejected(
                    "noAuthenticationVectors",
                    $"the HLR has no vectors for {imsi}: give the subscriber keys, or set authenticate to false");
            }

            Vectors = vectors.Take(1..);
            if (Challenge(vectors) is not { } failure)
            {
                return null;
            }

            // The rest are no better. Stored ones may be older than the card's keys, so only fresh ones condemn it.
            Vectors = null;
            resynchronisation = failure.Auts is { } auts ? new() { Rand = failure.Rand, Auts = auts } : null;
            if (resynchronised || (fresh && resynchronisation is null))
            {
                return Reject(failure, access, reAttempt: attempt > 0);
            }
        }
    }

    /// <summary>Leaves the unused vectors with a registered record.</summary>
    public void KeepWith(Visitor visitor)
    {
        if (Vectors is not null && visitor is { IsRegistered: true, HasLeft: false })
        {
            visitor.EnsurePresence().UnusedVectors = Vectors;
        }
    }

    private static Failure? CompareResponse(Octets rand, Octets response, Octets expected) =>
        response == expected ? null : new Failure(FailureCause.WrongUserResponse, rand);

    private Failure? Challenge(AuthenticationSetList vectors)
    {
        if (sim is null)
        {
            return null;
        }

        if (vectors.QuintupletList is not [var vector, ..])
        {
            var triplet = vectors.TripletList![0];
            return CompareResponse(triplet.Rand, sim.Authenticate(triplet.Rand), triplet.Sres);
        }

        if (!sim.Keys.IsUsim)
        {
            return CompareResponse(vector.Rand, sim.Authenticate(vector.Rand), VectorConversion.Sres(vector.Xres));
        }

        return sim.Authenticate(vector.Rand, vector.Autn) switch
        {
            SimAnswer.Accepted answer => CompareResponse(vector.Rand, answer.Res, vector.Xres),
            SimAnswer.SynchronisationFailure stale => new(FailureCause.WrongNetworkSignature, vector.Rand, stale.Auts),
            _ => new(FailureCause.WrongNetworkSignature, vector.Rand),
        };
    }

    private UpdateOutcome Reject(Failure failure, AccessType access, bool reAttempt)
    {
        side.Authentication.ReportFailure(new AuthenticationFailureReportArg
        {
            Imsi = imsi,
            FailureCause = failure.Cause,
            ReAttempt = reAttempt,
            AccessType = access,
            Rand = failure.Rand,
        });
        return UpdateOutcome.Rejected(MapErrors.IllegalSubscriber.Name, failure.Auts is null
            ? "authentication failed: the SIM's keys or algorithm are not those that the HLR has"
            : "authentication failed: the SIM still refuses the sequence number after a resynchronisation");
    }

    private sealed record Failure(FailureCause Cause, Octets Rand, Octets? Auts = null);
}
