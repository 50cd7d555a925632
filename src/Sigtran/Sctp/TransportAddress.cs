using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// One port on one or more addresses: <c>127.0.0.1:2905</c>, <c>[::1]:2905</c>, <c>stp.example:2905</c> or, for a
/// multi-homed end point, <c>10.0.0.1,10.0.1.1:2905</c>.
/// </summary>
public sealed record TransportAddress(IReadOnlyList<IPAddress> Hosts, int Port) : IParsable<TransportAddress>
{
    internal IPEndPoint Primary => new(Hosts[0], Port);

    /// <summary>
    /// Reads an address. A host name is looked up here, and stands for its first address, IPv4 first.
    /// </summary>
    public static TransportAddress Parse(string s, IFormatProvider? provider = null)
    {
        var colon = s.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(s.AsSpan(colon + 1), NumberStyles.None, provider, out var port))
        {
            throw new FormatException($"\"{s}\" is not an address with a port up to 65535, such as 127.0.0.1:2905");
        }

        var hosts = s[..colon].Split(',', StringSplitOptions.TrimEntries).Select(Resolve).Distinct().ToArray();
        if (hosts.Any(host => host.AddressFamily != hosts[0].AddressFamily))
        {
            throw new FormatException($"\"{s}\" mixes IPv4 and IPv6; give addresses of one kind");
        }

        return new TransportAddress(hosts, port);
    }

    public static bool TryParse(
        [NotNullWhen(true)] string? s, IFormatProvider? provider, [MaybeNullWhen(false)] out TransportAddress result)
    {
        try
        {
            result = Parse(s ?? "", provider);
            return true;
        }
        catch (FormatException)
        {
            result = null;
            return false;
        }
    }

    public bool Equals(TransportAddress? other) => Port == other?.Port && Hosts.SequenceEqual(other.Hosts);

    public override int GetHashCode() => HashCode.Combine(Hosts[0], Port);

    public override string ToString()
    {
        var hosts = Hosts.Select(host => host.AddressFamily == AddressFamily.InterNetwork ? $"{host}" : $"[{host}]");
        return $"{string.Join(',', hosts)}:{Port}";
    }

    internal IPEndPoint OnlyEndPoint() => Hosts.Count == 1
        ? Primary
        : throw new TransportException($"{this} has several addresses, and only transport sctp is multi-homed");

    /// <summary>The end point that a peer sees, where this address is bound and may be the wildcard.</summary>
    internal IPEndPoint AsSeenBy(IPAddress peer) =>
        SocketAddresses.IsWildcard(Hosts[0]) ? new IPEndPoint(SocketAddresses.SourceFor(peer), Port) : Primary;

    private static IPAddress Resolve(string host)
    {
        // IPAddress also reads "10.1" as 10.0.0.1, which in a configuration is a slip.
        if (IPAddress.TryParse(host, out var address) && (host.StartsWith('[') || host == address.ToString()))
        {
            return address;
        }

        if (!host.Any(char.IsAsciiLetter) || Uri.CheckHostName(host) != UriHostNameType.Dns)
        {
            throw new FormatException($"\"{host}\" is not a host name or an address such as 127.0.0.1 or [::1]");
        }

        try
        {
            return Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily)
                ?? throw new SocketException((int)SocketError.NoData);
        }
        catch (SocketException failure)
        {
            throw new FormatException($"the host \"{host}\" was not found ({failure.Message}); give its IP address");
        }
    }
}
