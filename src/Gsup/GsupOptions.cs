using System.Diagnostics.CodeAnalysis;
using System.Net;

namespace SuperChargerMap.Gsup;

/// <summary>The limits of GSUP connections.</summary>
public sealed record GsupOptions
{
    /// <summary>Who may connect to a server. With none, it is whoever can reach the listening address.</summary>
    public IReadOnlyList<AddressRange> Allowed { get; init; } = [];

    /// <summary>A server closes any further connection at once.</summary>
    public int MaxConnections { get; init; } = 256;

    /// <summary>A connection whose peer leaves more than this unread is closed.</summary>
    public int MaxQueuedBytes { get; init; } = 4 * 1024 * 1024;

    /// <summary>On one connection. A further request fails at once.</summary>
    public int MaxPendingRequests { get; init; } = 65536;

    public TimeSpan AnswerTimeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>A connection on which the client has not been named by then is closed.</summary>
    public TimeSpan IdentityTimeout { get; init; } = TimeSpan.FromSeconds(30);
}

/// <summary>One IP address, such as 192.0.2.7, or a network, such as 192.0.2.0/24.</summary>
public readonly record struct AddressRange(IPNetwork Network) : IParsable<AddressRange>
{
    public static AddressRange Parse(string s, IFormatProvider? provider = null) => TryParse(s, provider, out var range)
        ? range
        : throw new FormatException($"\"{s}\" is not an address or a network: write it as 192.0.2.7 or 192.0.2.0/24.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out AddressRange result)
    {
        var text = IPAddress.TryParse(s, out var address) ? $"{address}/{address.GetAddressBytes().Length * 8}" : s;
        var isValid = IPNetwork.TryParse(text, out var network);
        result = new AddressRange(network);
        return isValid;
    }

    public override string ToString() => Network.ToString();
}
