namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// Disposes what was added to it, last first, unless the work succeeded and its result took all over.
/// </summary>
internal sealed class Undo : IDisposable
{
    private readonly Stack<IDisposable> taken = new();

    public T Add<T>(T resource)
        where T : IDisposable
    {
        taken.Push(resource);
        return resource;
    }

    public T Keep<T>(T result)
    {
        taken.Clear();
        return result;
    }

    public void Dispose()
    {
        while (taken.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }
}
