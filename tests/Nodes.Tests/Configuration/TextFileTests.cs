using System.Text;
using SuperChargerMap.Node;

namespace SuperChargerMap.Nodes.Tests.Configuration;

public sealed class TextFileTests
{
    [Test]
    public void Every_encoding_and_line_end_gives_the_same_text(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE")] string encoding,
        [Values("", "\uFEFF")] string mark,
        [Values("\n", "\r\n", "\r")] string lineEnd)
    {
        var bytes = Encoding.GetEncoding(encoding).GetBytes($"{mark}a: Zürich €{lineEnd}{lineEnd}b: 😀{lineEnd}");

        Assert.That(Read(bytes), Is.EqualTo("a: Zürich €\n\nb: 😀\n"));
    }

    [Test]
    public void Windows_1252_is_read_even_where_it_first_shows_late_in_the_file()
    {
        var start = new string('x', 100_000);

        Assert.That(Read([.. Encoding.ASCII.GetBytes(start), 0xFC, 0x80, 0x20, 0xE9]), Is.EqualTo(start + "ü€ é"));
    }

    [Test]
    public void Characters_and_line_ends_survive_the_borders_between_blocks([Values("utf-8", "utf-16")] string encoding)
    {
        // Eleven bytes a line in UTF-8, so that the borders fall at every place within one.
        var text = string.Concat(Enumerable.Repeat("ab€😀\r\n", 20_000));

        Assert.That(Read(Encoding.GetEncoding(encoding).GetBytes(text)), Is.EqualTo(text.Replace("\r", "")));
    }

    [TestCase("", "")]
    [TestCase("a", "a")]
    [TestCase("\uFEFF\uFEFFa\n\uFEFFb", "a\nb")]
    public void Short_and_joined_files_are_read(string text, string expected) =>
        Assert.That(Read(Encoding.UTF8.GetBytes(text)), Is.EqualTo(expected));

    private static string Read(byte[] bytes)
    {
        using var reader = TextFile.OpenText(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
