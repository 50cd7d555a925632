using System.Net;
using SuperChargerMap.Gsup;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>The configuration of a node that can serve Osmocom's programs.</summary>
public abstract class GsupNodeOptions : NodeOptions
{
    /// <summary>Where GSUP listens. Without it the node serves none.</summary>
    public IPEndPoint? Gsup { get; init; }

    /// <summary>The addresses and networks that may connect. GSUP has no authentication of its own.</summary>
    public IReadOnlyList<AddressRange> GsupAllow { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        if (Gsup is not null && !IPAddress.IsLoopback(Gsup.Address) && GsupAllow.Count == 0)
        {
            problems.Add(
                "gsup",
                $"is {Gsup}, where other machines could fetch authentication vectors; "
                + "list the clients' addresses in gsup_allow, or use 127.0.0.1");
        }

        if (Gsup is null && GsupAllow.Count > 0)
        {
            problems.Add("gsup_allow", "has nothing to guard; add an address such as \"gsup: 127.0.0.1:4222\"");
        }
    }
}
