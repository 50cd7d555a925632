using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>A front end's note in a record that it is sending a node what that node is owed.</summary>
/// <param name="Holder">The front end's <see cref="FrontEnds.Id"/>.</param>
/// <param name="Beat">Changes at each renewal. The others time that, so no two clocks are ever compared.</param>
/// <param name="Parts">What is on its way.</param>
public sealed record Claim(ServingNode Node, long Holder, long Beat, DataParts Parts);

internal static class Claims
{
    public static Claim? ClaimOn(this HomeRecord record, ServingNode node) =>
        record.Claims.Count == 0 ? null : record.Claims.FirstOrDefault(claim => claim.Node.IsSameNodeAs(node));

    public static T With<T>(this T record, Claim claim)
        where T : HomeRecord => record with { Claims = [.. record.WithoutClaimOn(claim.Node).Claims, claim] };

    public static T WithoutClaimOn<T>(this T record, ServingNode node)
        where T : HomeRecord => record.ClaimOn(node) is { } gone
            ? record with { Claims = [.. record.Claims.Where(claim => claim != gone)] }
            : record;
}
