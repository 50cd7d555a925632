using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Location updating in the serving network entity (TS 23.116 clause 5.2.2.1), for both domains.</summary>
public sealed class LocationUpdating
{
    private readonly ServingSide side;
    private readonly HlrUpdating hlr;
    private readonly HlrInvocation updateLocation;
    private readonly Turns<Imsi> turns = new();

    internal LocationUpdating(ServingSide side) =>
        (this.side, hlr, updateLocation) = (side, new HlrUpdating(side), side.Domain.UpdateHlrAsync);

    /// <summary>Runs a mobile's request, after any earlier one of the same mobile.</summary>
    public Task<UpdateOutcome> RunAsync(Imsi imsi, MobileRequest request) => turns.RunAsync(imsi, async () =>
    {
        try
        {
            return await UpdateAsync(imsi, request);
        }
        catch (MapException failure)
        {
            return UpdateOutcome.Rejected(failure);
        }
    });

    /// <summary>
    /// Updates the HLR for a mobile that a front end authenticates, pages and supervises. It gets no TMSI, and counts
    /// as being in the first of the node's areas that its subscription allows.
    /// </summary>
    /// <exception cref="MapException">
    /// The HLR's error; or <see cref="DialogueFailure.Overload"/> for congestion.
    /// </exception>
    public Task<Visitor> RunForFrontEndAsync(Imsi imsi) => turns.RunAsync(imsi, async () =>
    {
        hlr.CheckAdmission(imsi);
        var visitor = await hlr.RunAsync(imsi, DataRequest.InformPrevious, updateLocation, visitor =>
        {
            Accept(visitor, new MobileRequest { Area = AllowedAreaOf(visitor), OfFrontEnd = true }, null, null);
            return visitor;
        });
        return visitor switch
        {
            { IsRegistered: false } => throw new MapDialogueException(
                DialogueFailure.Aborted, "the HLR cancelled the location during the update"),
            { AreaRestricted: true } => throw RoamingNotAllowed(),
            _ => visitor,
        };
    });

    /// <summary>
    /// Makes a record from a full download, without hearing from the mobile (TS 23.007 clause 4.2.1). Its location is
    /// not confirmed, so the next contact updates the HLR. A registration made meanwhile is returned as it is.
    /// </summary>
    /// <exception cref="MapException">The restoration failed.</exception>
    public Task<Visitor> RestoreAsync(Imsi imsi, HlrInvocation restoreData) => turns.RunAsync(imsi, async () =>
        side.Visitors.FindRegistered(imsi) ?? await hlr.RunAsync(imsi, DataRequest.Restore, restoreData, visitor =>
        {
            Register(visitor, AllowedAreaOf(visitor), ofFrontEnd: false);
            (visitor.ConfirmedInHlr, visitor.ConfirmedByRadio) = (false, false);
            side.Visitors.SetState(visitor, VisitorState.Attached);
            return visitor;
        }));

    /// <summary>
    /// The registration that there is once any running update or restoration of the mobile has ended.
    /// </summary>
    public Task<Visitor?> FindAfterUpdateAsync(Imsi imsi) =>
        turns.RunAsync(imsi, () => Task.FromResult(side.Visitors.FindRegistered(imsi)));

    internal static MapErrorException RoamingNotAllowed() => new(
        MapErrors.RoamingNotAllowed,
        new RoamingNotAllowedParam { RoamingNotAllowedCause = RoamingNotAllowedCause.PlmnRoamingNotAllowed });

    /// <summary>
    /// Updates the HLR after a contact with a mobile whose location it has not confirmed (TS 23.007).
    /// </summary>
    internal void Confirm(Visitor visitor) => side.Context.Loop.Spawn(() => turns.RunAsync(visitor.Imsi, async () =>
    {
        try
        {
            return visitor is { State: VisitorState.Attached, HasLeft: false, ConfirmedInHlr: false }
                ? await hlr.RunAsync(visitor.Imsi, DataRequest.InformPrevious, updateLocation, CheckArea)
                : null;
        }
        catch (MapException)
        {
            // The registration has ended, so the mobile's next update goes to the HLR.
            return null;
        }
    }));

    private async Task<UpdateOutcome> UpdateAsync(Imsi imsi, MobileRequest request)
    {
        if (!HomeNetwork.Covers(imsi, side.Options.HomeNetworks))
        {
            return UpdateOutcome.Rejected(
                MapErrors.RoamingNotAllowed.Name, $"no entry of home_networks matches {imsi}");
        }

        hlr.CheckAdmission(imsi);
        var stayed = request.Origin is { } origin && side.Options.Areas.Contains(origin);
        var answer = !stayed && request is { PreviousArea: { } area, Tmsi: { } tmsi }
            ? await side.Domain.IdentifyAsync(area, tmsi, request)
            : null;
        try
        {
            return await UpdateAsync(imsi, request, stayed, answer?.Imsi == imsi ? answer : null);
        }
        finally
        {
            answer?.Close();
        }
    }

    private async Task<UpdateOutcome> UpdateAsync(
        Imsi imsi, MobileRequest request, bool stayed, Identification? previous)
    {
        var known = side.Visitors.Find(imsi);
        var check = new AuthenticationRun(side, imsi, request.Sim?.ToSim(known?.Sim) ?? known?.Sim)
        {
            Vectors = previous?.Vectors ?? known?.TakeVectors(MobileAuthentication.MostVectors),
        };
        if (!stayed)
        {
            // The mobile has been away, which stays true if this request gets no further than authentication.
            known?.ConfirmedInHlr = false;
        }

        if (side.Options.Authenticate && await check.RunAsync(AccessTypeOf(request)) is { } rejection)
        {
            return rejection;
        }

        // A record is a registration only for a mobile that has not been away, whether or not anyone said that it left.
        if (stayed && side.Visitors.FindRegistered(imsi) is { ConfirmedInHlr: true, HasLeft: false } registered)
        {
            return Accept(registered, request, previous, check);
        }

        await (previous?.TakeOverAsync() ?? Task.CompletedTask);
        var asking = previous is { PreviousNodeKnows: true } ? DataRequest.Update : DataRequest.InformPrevious;
        var outcome = await hlr.RunAsync(
            imsi, asking, updateLocation, visitor => Accept(visitor, request, previous, check));
        if (!outcome.Accepted || side.Visitors.FindRegistered(imsi) is not null)
        {
            return outcome;
        }

        // A cancel crossed the update. The mobile is here, waiting, so it was a late one for an earlier move, or a
        // withdrawal. Asking again settles which.
        return await hlr.RunAsync(imsi, asking, updateLocation, visitor => Accept(visitor, request, null, check));
    }

    private UpdateOutcome Accept(
        Visitor visitor, MobileRequest request, Identification? previous, AuthenticationRun? check)
    {
        var happened = side.Camel.EventOf(visitor, request);
        Register(visitor, request.Area, request.OfFrontEnd);
        visitor.ConfirmedByRadio = true;
        visitor.Temsi = request.Temsi ?? visitor.Temsi;
        if (visitor.AreaRestricted)
        {
            side.MarkDetached(visitor);
            return UpdateOutcome.Rejected("areaNotAllowed", $"the regional subscription does not cover {request.Area}");
        }

        (request.Cell is null ? visitor.Presence : visitor.EnsurePresence())?.Cell = request.Cell;
        side.NoteContact(visitor);
        visitor.Sim = check?.Sim;
        check?.KeepWith(visitor);
        if (!request.OfFrontEnd && (request.Type == UpdateType.Normal || visitor.Tmsi is null))
        {
            side.Visitors.AllocateTmsi(visitor);
        }

        if (happened is { } mobilityEvent)
        {
            side.Camel.Report(visitor, mobilityEvent);
        }

        side.Domain.NoteUpdate(visitor, request, previous);
        side.OnAccepted(visitor, previous);
        return new UpdateOutcome(Accepted: true) { Tmsi = visitor.Tmsi };
    }

    private void Register(Visitor visitor, Area area, bool ofFrontEnd)
    {
        (visitor.Area, visitor.OfFrontEnd) = (area, ofFrontEnd);
        (visitor.HasLeft, visitor.Reloaded) = (false, false);
        CheckArea(visitor);
        side.Database.Evicted.Remove(visitor.Imsi);
    }

    private Visitor CheckArea(Visitor visitor)
    {
        visitor.AreaRestricted = !side.Support.Allows(visitor.Data, visitor.Area);
        return visitor;
    }

    private Area AllowedAreaOf(Visitor visitor) =>
        side.Options.Areas.FirstOrDefault(area => side.Support.Allows(visitor.Data, area), side.Options.Areas[0]);

    private AccessType AccessTypeOf(MobileRequest request) => request.Type switch
    {
        _ when !side.IsPacket => AccessType.LocationUpdating,
        UpdateType.Attach => AccessType.GprsAttach,
        _ => AccessType.RoutingAreaUpdating,
    };
}
