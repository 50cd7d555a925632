using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Tcap;

/// <summary>A node with no TCAP of its own: a test gives it the bytes to send, and reads what it gets.</summary>
internal sealed class ScriptedPeer(SccpLayer sccp, SccpAddress own, EventLoop loop) : ISccpUser
{
    private readonly Queue<SccpMessage> inbox = new();
    private TaskCompletionSource? arrival;

    /// <summary>The message that was read last.</summary>
    public SccpMessage Last { get; private set; }

    public void Send(SccpAddress to, string hex) => Send(to, Convert.FromHexString(hex));

    public void Send(SccpAddress to, byte[] message) => sccp.Send(new SccpMessage(to, own, message));

    public void Reply(string hex) => Send(Last.Calling, hex);

    public async Task<string> NextAsync()
    {
        while (inbox.Count == 0)
        {
            arrival = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            await arrival.Task;
        }

        Last = inbox.Dequeue();
        return Convert.ToHexStringLower(Last.Data.Span);
    }

    /// <summary>Everything that comes within a second of the simulated clock.</summary>
    public async Task<List<string>> RestAsync()
    {
        await loop.Delay(TimeSpan.FromSeconds(1));
        List<string> messages = [];
        while (inbox.Count > 0)
        {
            messages.Add(await NextAsync());
        }

        return messages;
    }

    public void OnMessage(in SccpMessage message)
    {
        inbox.Enqueue(message);
        arrival?.TrySetResult();
    }

    public void OnReturned(in SccpMessage message, ReturnCause cause) => Assert.Fail($"A message came back: {cause}");
}
