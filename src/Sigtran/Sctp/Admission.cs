namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>Hands a listener's new associations to its user, up to the limit on connections.</summary>
internal sealed class Admission(TransportContext context, Action<IAssociation> accepted)
{
    private readonly List<Association> admitted = [];

    public void Offer(Association association)
    {
        admitted.RemoveAll(static earlier => earlier.HasEnded);
        if (admitted.Count >= context.Options.MaxConnections)
        {
            context.BadInput.Report(
                "too-many-connections",
                $"{association.Remote} is refused, because {association.Local} has its max_connections already");
            association.End("too many connections");
            return;
        }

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
}
