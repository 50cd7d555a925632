using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>What follows from a change to a subscriber (TS 23.116 clauses 5.2.1 and 5.3).</summary>
internal static class DataRevision
{
    /// <summary>Gives changed data a fresh age, and notes what each serving node is owed.</summary>
    public static T? Apply<T>(T? stored, T? wanted, HomePolicy policy, Random random)
        where T : HomeRecord
    {
        if (wanted is null)
        {
            return stored is null ? null : Delete(stored);
        }

        if (stored is null or { Deleted: true })
        {
            // A cancel that is still owed for the IMSI's previous life stays owed.
            return wanted with
            {
                CsAge = AgeIndicator.Draw(random),
                PsAge = AgeIndicator.Draw(random),
                Cs = stored?.Cs,
                Ps = stored?.Ps,
                Claims = stored?.Claims ?? [],
            };
        }

        if (wanted.HasSameSourceAs(stored))
        {
            return wanted.Equals(stored) ? stored : wanted;
        }

        return Tidy(Revise(stored, Revise(stored, wanted, Domain.Cs, policy, random), Domain.Ps, policy, random));
    }

    /// <summary>Drops a deleted record once no node is left to tell.</summary>
    public static T? Tidy<T>(T record)
        where T : HomeRecord =>
        record is { Deleted: true, Cs: null, Ps: null, Claims.Count: 0 } ? null : record;

    private static T? Delete<T>(T stored)
        where T : HomeRecord =>
        stored.Deleted
            ? stored
            : Tidy(stored with { Deleted = true, Cs = Withdraw(stored.Cs), Ps = Withdraw(stored.Ps) });

    private static Registration? Withdraw(Registration? registration) =>
        registration is null ? null : registration with { Withdrawn = true };

    private static T Revise<T>(T stored, T wanted, Domain domain, HomePolicy policy, Random random)
        where T : HomeRecord
    {
        var changed = !wanted.DataIn(domain).Equals(stored.DataIn(domain));
        var revised = wanted.With(domain, changed ? AgeIndicator.Draw(random) : stored.AgeIn(domain));
        if (revised.RegistrationIn(domain) is not { } registration)
        {
            return revised;
        }

        if (revised.RefusalOf(registration.Node, policy) is not null)
        {
            return revised.With(domain, Withdraw(registration));
        }

        var parts = revised.DataFor(registration.Node).Differences(stored.DataFor(registration.Node));
        return revised.With(domain, registration with { Unconfirmed = registration.Unconfirmed.Union(parts) });
    }
}
