namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>The TC-user of one dialogue, which gets the indications of Q.771.</summary>
public interface ITcapUser
{
    /// <summary>A Continue or an End has come. After an End the dialogue is already closed.</summary>
    void OnMessage(IReadOnlyList<Component> components);

    /// <summary>The queued components have gone out.</summary>
    void OnSent();

    /// <summary>An invoke timer or the idle timer has run out. The dialogue is aborted unless this ends it.</summary>
    void OnTimeout();

    /// <summary>The dialogue has ended abnormally, and not at the user's request.</summary>
    void OnFailure(TcapFailure failure);
}
