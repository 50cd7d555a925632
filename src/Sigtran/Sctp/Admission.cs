using System.Net;
using Microsoft.Extensions.Logging;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>Hands a listener's new associations to its user, up to the limit on connections.</summary>
internal sealed partial class Admission(TransportContext context, Action<IAssociation> accepted)
{
    private readonly List<Association> admitted = [];
    private bool refusing;

    public void Offer(Association association)
    {
        admitted.RemoveAll(static earlier => earlier.HasEnded);
        if (admitted.Count >= context.Options.MaxConnections)
        {
            if (!refusing)
            {
                LogFull(context.Log, association.Local, admitted.Count, association.Remote);
            }

            refusing = true;
            association.End("too many connections");
            return;
        }

        refusing = false;
        admitted.Add(association);
        try
        {
            accepted(association);
        }
        catch (Exception fault)
        {
            association.End(fault.Message);
            context.Report(fault);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Local} is at its limit of {Limit} connections: refusing {Remote} and others")]
    private static partial void LogFull(ILogger log, IPEndPoint local, int limit, IPEndPoint remote);
}
