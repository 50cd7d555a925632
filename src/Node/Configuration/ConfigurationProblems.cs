namespace SuperChargerMap.Node;

/// <summary>What is wrong with options whose values are each well formed. The first problem ends the start.</summary>
public sealed class ConfigurationProblems
{
    internal (string Key, string Message)? First { get; private set; }

    /// <param name="key">The key as the file has it, such as <c>routes[0]</c>. It gives the line.</param>
    /// <param name="message">The rest of a sentence that begins with the key: <c>names link "stp", but ...</c>.</param>
    public void Add(string key, string message) => First ??= (key, message);
}
