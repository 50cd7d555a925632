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
        Serve(Operations.RegisterSs, RegisterAsync);
        Serve(Operations.EraseSs, EraseAsync);
        Serve(Operations.ActivateSs, ActivateAsync);
        Serve(Operations.DeactivateSs, DeactivateAsync);
        Serve(Operations.InterrogateSs, InterrogateAsync);

        void Serve<TArg, TResult>(Operation<TArg, TResult> operation, Func<Imsi, TArg, Task<TResult>> perform) =>
            map.Serve(operation, request => perform(ServedSubscriber.Of(request.Dialogue), request.Argument));
    }

    public Task<SsInfo?> RegisterAsync(Imsi imsi, RegisterSsArg request) => ChangeAsync(
        imsi,
        new() { SsCode = request.SsCode, BasicService = request.BasicService },
        (subscriber, code) => ServiceChanges.Register(subscriber, code, request));

    public Task<SsInfo?> EraseAsync(Imsi imsi, SsForBsCode request) =>
        ChangeAsync(imsi, request, (subscriber, code) => ServiceChanges.Erase(subscriber.Subscription, code));

    public Task<SsInfo?> ActivateAsync(Imsi imsi, SsForBsCode request) =>
        ChangeAsync(imsi, request, (subscriber, code) => ServiceChanges.Activate(subscriber.Subscription, code));

    public Task<SsInfo?> DeactivateAsync(Imsi imsi, SsForBsCode request) =>
        ChangeAsync(imsi, request, (subscriber, code) => ServiceChanges.Deactivate(subscriber.Subscription, code));

    public async Task<InterrogateSsRes> InterrogateAsync(Imsi imsi, SsForBsCode request) =>
        ServiceReports.Interrogate(Admit(await provisioning.FindAsync(imsi), request).Subscription, CodeOf(request));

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

    private async Task<SsInfo?> ChangeAsync(Imsi imsi, SsForBsCode request, Func<Subscriber, byte, Subscription> change)
    {
        var code = CodeOf(request);
        var (_, after) = await provisioning.ChangeAsync(imsi, stored =>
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
