using Microsoft.AspNetCore.Http;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A request for one page of a node's records, in IMSI order.</summary>
public sealed class VisitorSearch
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    private static readonly Comparer<Imsi> Descending = Comparer<Imsi>.Create((one, other) => other.CompareTo(one));

    private readonly string prefix;
    private readonly Imsi? after;
    private readonly int limit;

    /// <exception cref="AdminException">A parameter of the query is wrong.</exception>
    public VisitorSearch(HttpRequest http)
    {
        prefix = http.QueryValue("imsi_prefix", "");
        after = http.QueryValue<Imsi?>("after", null);
        limit = http.QueryValue("limit", DefaultLimit);
        if (prefix.Length > 15 || !prefix.All(char.IsAsciiDigit))
        {
            throw new AdminException(
                StatusCodes.Status400BadRequest, "imsi_prefix must be up to 15 digits", "imsi_prefix");
        }

        if (limit is < 1 or > MaxLimit)
        {
            throw new AdminException(StatusCodes.Status400BadRequest, $"limit must be 1 to {MaxLimit}", "limit");
        }
    }

    /// <summary>One pass that holds only a page, where a sort would copy the whole store.</summary>
    /// <returns>The page, and the <c>after</c> of the next one if there is one.</returns>
    public (IEnumerable<Imsi> Page, Imsi? Next) Run(IEnumerable<Imsi> all)
    {
        var lowest = new PriorityQueue<Imsi, Imsi>(Descending);
        foreach (var imsi in all.Where(each => !(each <= after) && each.StartsWith(prefix)))
        {
            if (lowest.Count <= limit)
            {
                lowest.Enqueue(imsi, imsi);
            }
            else
            {
                lowest.EnqueueDequeue(imsi, imsi);
            }
        }

        var found = lowest.UnorderedItems.Select(item => item.Element).Order().ToList();
        return (found.Take(limit), found.Count > limit ? found[limit - 1] : null);
    }
}
