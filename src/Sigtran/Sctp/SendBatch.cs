using System.Buffers;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>Messages that wait to be sent, end to end in one buffer that is used again and again.</summary>
internal sealed class SendBatch
{
    private const int MaxBytes = 4 * 1024 * 1024;

    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly List<(ushort Stream, int Start, int Length)> messages = [];

    public int Count => messages.Count;

    public ReadOnlyMemory<byte> Bytes => bytes.WrittenMemory;

    public ushort StreamOf(int index) => messages[index].Stream;

    public ReadOnlySpan<byte> MessageAt(int index) =>
        bytes.WrittenSpan.Slice(messages[index].Start, messages[index].Length);

    public bool TryAdd(ushort stream, ReadOnlySpan<byte> message)
    {
        if (bytes.WrittenCount + message.Length > MaxBytes)
        {
            return false;
        }

        messages.Add((stream, bytes.WrittenCount, message.Length));
        bytes.Write(message);
        return true;
    }

    public void Clear()
    {
        bytes.ResetWrittenCount();
        messages.Clear();
    }
}
