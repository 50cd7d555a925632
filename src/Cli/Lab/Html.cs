using System.Xml.Linq;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Builds a page as XML, which escapes all text.</summary>
internal static class Html
{
    /// <summary>The empty string gives every element an end tag, without which HTML would leave it open.</summary>
    public static XElement Tag(string name, params object?[] content) => new(name, content, "");

    public static XAttribute Set(string name, object value) => new(name, value);
}
