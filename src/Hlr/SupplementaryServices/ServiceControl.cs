using SuperChargerMap.Hlr.Calls;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.SupplementaryServices;

/// <summary>
/// A subscriber's own control of supplementary services (TS 29.002 clause 22). It changes the subscription as the
/// operator would, so it draws a new age and is delivered to the serving nodes (TS 23.116 clause 5.2.1).
/// </summary>
internal sealed class ServiceControl(Provisioning provisioning)
{
    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.RegisterSs, request => ChangeAsync(
            request.Dialogue,
            new() { SsCode = request.Argument.SsCode, BasicService = request.Argument.BasicService },
            (subscriber, code) => ServiceChanges.Register(subscriber, code, request.Argument)));
        map.Serve(Operations.EraseSs, request => ChangeAsync(
            request.Dialogue,
            request.Argument,
            (subscriber, code) => ServiceChanges.Erase(subscriber.Subscription, code)));
        map.Serve(Operations.ActivateSs, request => ChangeAsync(
            request.Dialogue,
            request.Argument,
            (subscriber, code) => ServiceChanges.Activate(subscriber.Subscription, code)));
        map.Serve(Operations.DeactivateSs, request => ChangeAsync(
            request.Dialogue,
            request.Argument,
            (subscriber, code) => ServiceChanges.Deactivate(subscriber.Subscription, code)));
        map.Serve(Operations.InterrogateSs, async request =>
        {
            var subscriber =
                Admit(await provisioning.FindAsync(ServedSubscriber.Of(request.Dialogue)), request.Argument);
            return ServiceReports.Interrogate(subscriber.Subscription, CodeOf(request.Argument));
        });
    }

    private static byte CodeOf(SsForBsCode request) =>
        request.SsCode.Span is [var code] ? code : throw new MapErrorException(MapErrors.UnexpectedDataValue);

    private static BasicService? BasicServiceOf(SsForBsCode request) => request.BasicService is { } named
        ? BasicService.From(new() { ExtBearerService = named.BearerService, ExtTeleservice = named.Teleservice })
        : null;

    private static Subscriber Admit(Subscriber? stored, SsForBsCode request)
    {
        var subscriber = ServedSubscriber.Known(stored);
        if (subscriber.Subscription.OperatorBarring.Contains(OperatorBarring.SsAccess))
        {
            throw CallBarringCause.OperatorBarring.ToError();
        }

        if (BasicServiceOf(request) is { } service)
        {
            subscriber.Subscription.Require(service);
        }

        return subscriber;
    }

    private async Task<SsInfo?> ChangeAsync(
        MapDialogue dialogue, SsForBsCode request, Func<Subscriber, byte, Subscription> change)
    {
        var code = CodeOf(request);
        var (_, after) = await provisioning.ChangeAsync(ServedSubscriber.Of(dialogue), stored =>
        {
            var subscriber = Admit(stored, request);

            // A service has one state for all basic services, which a request about fax or data alone must not set.
            return BasicServiceOf(request)?.Covers(BasicService.Of(Teleservice.Telephony)) == false
                ? throw new MapErrorException(MapErrors.IllegalSsOperation)
                : subscriber with { Subscription = change(subscriber, code) };
        });
        return ServiceReports.AfterChange(after!.Subscription, code);
    }
}
