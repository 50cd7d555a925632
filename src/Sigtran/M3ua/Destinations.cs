namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>
/// Signalling network management on one association (RFC 4666 4.5): which destinations the peer cannot reach, and our
/// answers when it asks the same of us.
/// </summary>
internal sealed class Destinations(LinkContext link, M3uaChannel channel)
{
    public const int MaxAudited = 256;
    public static readonly TimeSpan AuditInterval = TimeSpan.FromSeconds(5);

    private const int PointCodeBits = 14;
    private const uint UnequippedRemoteUser = 1;

    private readonly bool[] unavailable = new bool[PointCode.MaxValue + 1];
    private readonly HashSet<int> audited = [];

    /// <summary>One that is not available is audited from now on, as a DUNA may have named only its range.</summary>
    public bool IsAvailable(PointCode code)
    {
        if ((uint)code.Value > PointCode.MaxValue || !unavailable[code.Value])
        {
            return true;
        }

        Watch(code.Value);
        return false;
    }

    /// <summary>DATA from a point code proves that it is back, even if the DAVA was lost.</summary>
    public void HeardFrom(PointCode code) => Range((uint)code.Value & 0xFFFFFF).Clear();

    public void Receive(M3uaMessage message)
    {
        var affected = message.Require(M3uaTag.AffectedPointCode).Numbers();
        switch (message.Type)
        {
            case M3uaType.DestinationAudit:
                AnswerAudit(message, affected);
                break;
            case M3uaType.SignallingCongestion:
                link.Metrics.CountCongestion("remote");
                break;
            case M3uaType.UserPartUnavailable when affected.Any(entry => Bounds(entry).Count > 1):
                throw new M3uaException(M3uaError.InvalidParameterValue, "the point code of a DUPU may have no mask");
            case M3uaType.UserPartUnavailable
                when (ushort)message.Require(M3uaTag.UserCause).Number != ProtocolData.SccpIndicator:
                break;
            default:
                // A restricted destination is still reached.
                var lost = message.Type is M3uaType.DestinationUnavailable or M3uaType.UserPartUnavailable;
                Mark(affected, lost, message);
                break;
        }
    }

    public void Audit(uint? appearance, uint? context)
    {
        audited.RemoveWhere(code => !unavailable[code]);
        if (audited.Count > 0)
        {
            channel.Send(
                M3uaType.DestinationAudit,
                M3uaParameter.IfSet(M3uaTag.NetworkAppearance, appearance),
                M3uaParameter.IfSet(M3uaTag.RoutingContext, context),
                M3uaParameter.Of(M3uaTag.AffectedPointCode, [.. audited.Order().Select(code => (uint)code)]));
        }
    }

    /// <summary>Tells the sender of DATA that we relay nothing, or that SCCP is our only user part.</summary>
    public void Refuse(M3uaMessage message, in ProtocolData data)
    {
        uint[] affected = [(uint)data.Destination.Value & 0xFFFFFF];
        if (data.Destination != link.Own)
        {
            Answer(message, M3uaType.DestinationUnavailable, affected);
        }
        else
        {
            var cause = M3uaParameter.Of(M3uaTag.UserCause, (UnequippedRemoteUser << 16) | data.ServiceIndicator);
            Answer(message, M3uaType.UserPartUnavailable, affected, cause);
        }
    }

    /// <summary>The top octet of an affected point code says how many of its low bits are wildcards (3.4.1).</summary>
    private static (int First, int Count) Bounds(uint affected)
    {
        var count = 1 << (int)Math.Min(affected >> 24, PointCodeBits);
        return ((int)(affected & 0xFFFFFF) & ~(count - 1), count);
    }

    private Span<bool> Range(uint affected)
    {
        var (first, count) = Bounds(affected);
        return first > PointCode.MaxValue ? [] : unavailable.AsSpan(first, count);
    }

    private void Mark(uint[] affected, bool isUnavailable, M3uaMessage report)
    {
        int? firstChanged = null;
        foreach (var entry in affected)
        {
            if (Range(entry).Contains(!isUnavailable))
            {
                Range(entry).Fill(isUnavailable);
                Watch(Bounds(entry).First);
                firstChanged ??= Bounds(entry).First;
            }
        }

        if (firstChanged is { } code)
        {
            link.Logger.DestinationChanged(link.Name, report.Type, code);
        }
    }

    private void Watch(int code)
    {
        if (audited.Count < MaxAudited)
        {
            audited.Add(code);
        }
    }

    private void AnswerAudit(M3uaMessage audit, uint[] affected)
    {
        var own = (uint)link.Own.Value;
        Answer(audit, M3uaType.DestinationUnavailable, [.. affected.Where(entry => entry != own)]);

        // This goes second, to make an exception of us in a range that was just called unavailable.
        if (affected.Select(Bounds).Any(range => own >= range.First && own < range.First + range.Count))
        {
            Answer(audit, M3uaType.DestinationAvailable, [own]);
        }
    }

    private void Answer(M3uaMessage asked, M3uaType type, uint[] affected, M3uaParameter? cause = null)
    {
        if (affected.Length > 0)
        {
            var codes = M3uaParameter.Of(M3uaTag.AffectedPointCode, affected);
            channel.Send(type, asked.Find(M3uaTag.NetworkAppearance), asked.Find(M3uaTag.RoutingContext), codes, cause);
        }
    }
}
