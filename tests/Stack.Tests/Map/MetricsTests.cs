using System.Diagnostics.Metrics;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Stack.Tests.Tcap;

namespace SuperChargerMap.Stack.Tests.Map;

internal sealed class MetricsTests : DialogueStory
{
    [Test]
    public void Dialogues_errors_and_latency_are_measured_by_operation() => Tell(async () =>
    {
        var totals = new Dictionary<string, double>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) => listener.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.Start();
        Hlr.Serve(Operations.UpdateLocation, async _ =>
        {
            await Loop.Delay(TimeSpan.FromSeconds(2));
            Assert.That(totals["scmap.dialogues.open"], Is.EqualTo(2));
            throw new MapErrorException(MapErrors.UnknownSubscriber);
        });

        await FailureOf<MapErrorException>(Vlr.CallAsync(Operations.UpdateLocation, ToHlr, Update));

        Assert.That(totals["scmap.dialogues.open"], Is.Zero);
        Assert.That(totals["scmap.dialogues updateLocation in"], Is.EqualTo(1));
        Assert.That(totals["scmap.operation.errors updateLocation out unknownSubscriber"], Is.EqualTo(1));
        Assert.That(totals["scmap.operation.duration updateLocation in"], Is.EqualTo(2));

        void Add(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            // Instruments are shared by the process, but no other test runs on this loop.
            if (SynchronizationContext.Current == Loop)
            {
                var key = string.Join(' ', [instrument.Name, .. tags.ToArray().Select(tag => $"{tag.Value}")]);
                totals[key] = totals.GetValueOrDefault(key) + value;
            }
        }
    });
}
