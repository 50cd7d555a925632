using SuperChargerMap.Map;

namespace SuperChargerMap.Glr.Relaying;

/// <summary>
/// Joins a dialogue that a peer opened, the near one, to the far one that the GLR opened for it. Operations cross in
/// both directions, and the two have one version and end together.
/// </summary>
internal sealed class Bridge
{
    private readonly MapDialogue near;
    private readonly Func<int, MapDialogue> open;
    private MapDialogue far;

    /// <summary>The near side has its answer and may invoke again, so no handler is there to end it.</summary>
    private bool isIdle;

    /// <param name="open">Opens the far dialogue in a version.</param>
    public Bridge(MapDialogue near, Leg leg, Func<int, MapDialogue> open)
    {
        (this.near, Leg, this.open) = (near, leg, open);
        far = Open(near.Version);
        near.Ended += failed => End(far, failed);
    }

    public Leg Leg { get; }

    /// <param name="canConvert">Whether <paramref name="invoke"/> also works in another version.</param>
    public async Task<T> PassAsync<T>(MapRequest request, Func<MapDialogue, Task<T>> invoke, bool canConvert)
    {
        isIdle = false;
        T result;
        try
        {
            result = await invoke(far);
        }
        catch (MapDialogueException failure) when (failure.OfferedVersion is { } offered && near.CanRefuse)
        {
            // The peer tries again in that version, so that both legs match (TS 29.120 clause 7.1.1).
            near.Refuse(offered);
            throw;
        }
        catch (MapDialogueException failure) when (failure.OfferedVersion < far.Version && canConvert)
        {
            // A long short message follows an empty Begin, which has been accepted by now.
            far = Open(Math.Max(failure.OfferedVersion!.Value, 1));
            return await PassAsync(request, invoke, canConvert);
        }

        if (far.IsOpen)
        {
            isIdle = true;
            request.KeepOpen();
        }

        return result;
    }

    private static void End(MapDialogue dialogue, bool failed)
    {
        if (!dialogue.IsOpen)
        {
            return;
        }

        if (failed)
        {
            dialogue.Abort();
        }
        else
        {
            dialogue.Close();
        }
    }

    private MapDialogue Open(int version)
    {
        var opened = open(version);
        opened.ServeRaw(nested => near.InvokeRawAsync(nested.Operation, nested.Parameter));
        opened.Ended += failed =>
        {
            if (isIdle && opened == far)
            {
                End(near, failed);
            }
        };
        return opened;
    }
}
