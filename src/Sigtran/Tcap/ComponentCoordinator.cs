using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>
/// The component coordinator and invocation state machines of one dialogue (Q.774 3.2.1.1 and 3.2.2.2): which invoke
/// ids are in use on either side, and the rejects for components that do not fit them.
/// </summary>
internal sealed class ComponentCoordinator(BadInputLog badInput)
{
    private const int InvokeIds = 256;

    private readonly List<byte[]> queue = [];

    /// <summary>Our invocations in the state Operation Sent.</summary>
    private readonly List<(int Id, TimeSpan Deadline)> awaited = [];

    /// <summary>The peer's invocations that our user has yet to answer.</summary>
    private readonly List<int> performing = [];
    private sbyte lastId;

    /// <summary>The encoded components that wait for a message.</summary>
    public ReadOnlySpan<byte[]> Queued => CollectionsMarshal.AsSpan(queue);

    public bool HasLostInvoke { get; private set; }

    public TimeSpan? NextDeadline
    {
        get
        {
            TimeSpan? earliest = null;
            foreach (var (_, deadline) in awaited)
            {
                earliest = earliest < deadline ? earliest : deadline;
            }

            return earliest;
        }
    }

    public void Dequeue(int count) => queue.RemoveRange(0, count);

    public int Invoke(int operation, Octets parameter, TimeSpan? deadline, int? linkedId)
    {
        if (awaited.Count == InvokeIds)
        {
            throw new InvalidOperationException($"All {InvokeIds} invoke ids are in use: await some answers first.");
        }

        do
        {
            lastId++;
        }
        while (IndexOf(lastId) >= 0);

        queue.Add(Component.Invoke(lastId, operation, parameter, linkedId).Encode());
        if (deadline is { } due)
        {
            awaited.Add((lastId, due));
        }

        return lastId;
    }

    public void Answer(in Component answer)
    {
        queue.Add(answer.Encode());
        if (answer is { Kind: ComponentKind.Result or ComponentKind.Error } or { Problem.Kind: ProblemKind.Invoke })
        {
            Release(answer.InvokeId);
        }
        else if (answer.Kind == ComponentKind.Reject)
        {
            Finish(answer.InvokeId);
        }
    }

    public void Release(int? invokeId)
    {
        if (invokeId is { } id)
        {
            performing.Remove(id);
        }
    }

    /// <summary>Returns the components that are for the user, and queues a reject for each of the others.</summary>
    public List<Component> Receive(ReadOnlyMemory<byte> portion, SccpAddress peer, out bool hasRejected)
    {
        var accepted = new List<Component>(1);
        var queuedBefore = queue.Count;
        while (!portion.IsEmpty)
        {
            if (!ComponentCodec.TryTake(ref portion, out var component, out var fault))
            {
                OnFaulty(component, fault, peer, accepted);

                // Q.774 3.2.2.2: the components after a faulty one are discarded.
                HasLostInvoke |= !portion.IsEmpty;
                break;
            }

            if (Admit(component) is { } problem)
            {
                Reject(component, problem, peer);
            }
            else
            {
                accepted.Add(component);
            }
        }

        hasRejected = queue.Count > queuedBefore;
        return accepted;
    }

    private void OnFaulty(in Component component, Problem fault, SccpAddress peer, List<Component> accepted)
    {
        Reject(component, fault, peer);
        if (component.Kind is ComponentKind.Result or ComponentKind.ResultNotLast or ComponentKind.Error
            && Finish(component.InvokeId))
        {
            // The user would otherwise wait for an answer that has already come (TC-L-REJECT).
            accepted.Add(Component.Reject(component.InvokeId, fault));
        }
    }

    /// <summary>Moves the component's invocation on, or gives the problem of Q.774 table 5.</summary>
    private Problem? Admit(in Component component)
    {
        var id = component.InvokeId.GetValueOrDefault();
        switch (component.Kind)
        {
            case ComponentKind.Invoke when performing.Contains(id):
                return Problem.DuplicateInvokeId;
            case ComponentKind.Invoke when component.LinkedId is { } linked && IndexOf(linked) < 0:
                return Problem.UnrecognizedLinkedId;
            case ComponentKind.Invoke:
                performing.Add(id);
                return null;
            case ComponentKind.ResultNotLast:
                return IndexOf(id) >= 0 ? null : Problem.ResultForUnrecognizedInvokeId;
            case ComponentKind.Result:
                return Finish(id) ? null : Problem.ResultForUnrecognizedInvokeId;
            case ComponentKind.Error:
                return Finish(id) ? null : Problem.ErrorForUnrecognizedInvokeId;
            case ComponentKind.Reject when component.RejectsAnInvoke:
                Finish(component.InvokeId);
                return null;
            default:
                return null;
        }
    }

    private void Reject(in Component component, Problem problem, SccpAddress peer)
    {
        badInput.Report("component", $"{peer} sent a component that is rejected: {problem}");
        HasLostInvoke |= component.Kind == ComponentKind.Invoke;

        // A reject is never rejected, or two peers could go on for ever.
        if (component.Kind != ComponentKind.Reject)
        {
            queue.Add(Component.Reject(component.InvokeId, problem).Encode());
        }
    }

    private bool Finish(int? id)
    {
        var index = IndexOf(id);
        if (index >= 0)
        {
            awaited.RemoveAt(index);
        }

        return index >= 0;
    }

    private int IndexOf(int? id)
    {
        var index = awaited.Count - 1;
        while (index >= 0 && awaited[index].Id != id)
        {
            index--;
        }

        return index;
    }
}
