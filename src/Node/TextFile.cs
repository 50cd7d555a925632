using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace SuperChargerMap.Node;

/// <summary>
/// Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or
/// Windows-1252. Every line end arrives as <c>\n</c>. Memory does not grow with the file.
/// </summary>
public static class TextFile
{
    public static TextReader OpenText(string path) => OpenText(File.OpenRead(path));

    /// <summary>The reader owns the stream, which need not be seekable. It reads the stream synchronously.</summary>
    public static TextReader OpenText(Stream stream) => new Reader(stream);

    private sealed class Reader(Stream stream) : TextReader
    {
        private const int BlockSize = 16 * 1024;
        private const char ByteOrderMark = '\uFEFF';

        private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        private readonly byte[] bytes = new byte[BlockSize];
        private readonly char[] chars = new char[2 * BlockSize];
        private Decoder? wideDecoder;
        private int undecoded;
        private int position;
        private int length;
        private char previous = '\n';
        private bool started;
        private bool ended;

        public override int Peek() => Fill() ? chars[position] : -1;

        public override int Read() => Fill() ? chars[position++] : -1;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            var count = Fill() ? Math.Min(buffer.Length, length - position) : 0;
            chars.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            stream.Dispose();
            base.Dispose(disposing);
        }

        /// <summary>Without a mark, the zero bytes of a first character from ASCII give the encoding away.</summary>
        private static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) => start switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

        private bool Fill()
        {
            while (position == length && !ended)
            {
                var count = stream.ReadAtLeast(bytes.AsSpan(undecoded), minimumBytes: 4, throwOnEndOfStream: false);
                var block = bytes.AsSpan(0, undecoded + count);
                ended = count < 4;
                if (!started)
                {
                    wideDecoder = WideEncodingOf(block)?.GetDecoder();
                    started = true;
                }

                position = 0;
                length = Tidy(wideDecoder?.GetChars(block, chars, flush: ended) ?? DecodeNarrow(block));
            }

            return position < length;
        }

        /// <summary>
        /// Takes as Windows-1252 each byte that is not UTF-8. The first such byte may come after megabytes of ASCII,
        /// so no look at the start of a file could tell the two apart.
        /// </summary>
        private int DecodeNarrow(ReadOnlySpan<byte> block)
        {
            var count = 0;
            while (true)
            {
                var status = Utf8.ToUtf16(
                    block, chars.AsSpan(count), out var read, out var written, replaceInvalidSequences: false, ended);
                count += written;
                block = block[read..];
                if (status != OperationStatus.InvalidData)
                {
                    block.CopyTo(bytes);
                    undecoded = block.Length;
                    return count;
                }

                count += Windows1252.GetChars(block[..1], chars.AsSpan(count));
                block = block[1..];
            }
        }

        /// <summary>Unifies line ends, and drops the marks that begin a file or each of several joined ones.</summary>
        private int Tidy(int count)
        {
            var kept = 0;
            foreach (var next in chars.AsSpan(0, count))
            {
                if (next == ByteOrderMark && previous is '\n' or '\r')
                {
                    continue;
                }

                if (next != '\n' || previous != '\r')
                {
                    chars[kept++] = next == '\r' ? '\n' : next;
                }

                previous = next;
            }

            return kept;
        }
    }
}
