using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Map.Versions;

/// <summary>The search for a version that a peer accepts (TS 29.002 5.2.2). None is proposed twice.</summary>
internal sealed class VersionNegotiation
{
    private readonly PeerVersions memory;
    private readonly ApplicationContext context;
    private readonly SccpAddress peer;
    private readonly int lowest;
    private readonly int highest;

    /// <summary>One bit for each version that the peer has refused.</summary>
    private int refused;

    public VersionNegotiation(
        PeerVersions memory, ApplicationContext context, SccpAddress peer, int highest, DialogueOptions? options)
    {
        this.memory = memory;
        this.context = context;
        this.peer = peer;
        this.highest = options?.Version ?? Math.Min(highest, options?.MaxVersion ?? highest);
        lowest = options?.Version ?? Contexts.LowestVersion(context);
        if (this.highest < lowest)
        {
            throw new MapDialogueException(
                DialogueFailure.Refused, $"{context.Name} needs version {lowest}, but the limit is {this.highest}.");
        }

        Version = Math.Clamp(memory.Find(peer, context) ?? this.highest, lowest, this.highest);
    }

    public int Version { get; private set; }

    /// <summary>Takes the version that a refusal offers, which is a higher one if the peer has been upgraded.</summary>
    public bool TryMoveTo(int offered)
    {
        refused |= 1 << Version;
        if (offered < lowest || offered > highest || (refused & (1 << offered)) != 0)
        {
            return false;
        }

        Version = offered;
        return true;
    }

    /// <summary>
    /// Only a version that has worked is remembered, so a stray abort cannot switch Super-Charger off.
    /// </summary>
    public void OnAccepted()
    {
        if (refused != 0)
        {
            memory.Remember(peer, context, Version);
        }
    }
}

/// <summary>
/// Cuts a procedure short so that it can be run at another version. It is no <see cref="MapException"/>, because the
/// procedure must not take it for the operation's failure.
/// </summary>
internal sealed class VersionFallbackException() : Exception("The peer asked for another version.");
