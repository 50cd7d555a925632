namespace SuperChargerMap.Node;

/// <summary>Thrown in an admin route, answers the request with problem+json (RFC 9457).</summary>
/// <param name="detail">The cause and the mend. It must hold no key or other secret.</param>
/// <param name="field">The member of the body, or the part of the URL, that is wrong.</param>
public sealed class AdminException(int status, string detail, string? field = null) : Exception(detail)
{
    public int Status { get; } = status;

    public string? Field { get; } = field;
}
