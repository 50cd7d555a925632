using System.Collections;
using SuperChargerMap.Node.Configuration;

namespace SuperChargerMap.Node;

/// <summary>Reads a node's YAML file, with the overrides of the environment, into checked options.</summary>
public static class ConfigurationFile
{
    private const int MaxCharacters = 4 * 1024 * 1024;

    /// <param name="environment">The variables to heed; by default those of the process.</param>
    /// <exception cref="StartupException">Names the file, the line, the cause and the mend.</exception>
    public static TOptions Read<TOptions>(string path, IDictionary? environment = null)
        where TOptions : NodeOptions => Parse<TOptions>(ReadText(path), path, environment);

    /// <summary>Reads YAML as if it were the text of a file at that path.</summary>
    public static TOptions Parse<TOptions>(string yaml, string path, IDictionary? environment = null)
        where TOptions : NodeOptions
    {
        var settings = YamlSettings.Read(yaml, line => $"{path}:{line}");
        if (settings is Setting.Scalar { Text: null })
        {
            settings = new Setting.Mapping(path, new Dictionary<string, Setting>());
        }

        if (settings is Setting.Mapping)
        {
            environment ??= Environment.GetEnvironmentVariables();
            settings = EnvironmentSettings.Apply(settings with { Origin = path }, typeof(TOptions), environment);
        }

        var binder = new OptionsBinder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var options = binder.Bind<TOptions>(settings);
        var problems = new ConfigurationProblems();
        options.Validate(problems);
        return problems.First is var (key, message) ? throw binder.Problem(key, message) : options;
    }

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "this is a folder" : "there is no such file";
            throw new StartupException($"{path}: {cause}; give the node's YAML file with --config");
        }

        try
        {
            using var reader = TextFile.OpenText(path);
            var buffer = GC.AllocateUninitializedArray<char>(MaxCharacters);
            var text = buffer.AsSpan(0, reader.ReadBlock(buffer));
            return text.Length < MaxCharacters && !text.Contains('\0')
                ? text.ToString()
                : throw new StartupException($"{path}: this is not text, or is over 4 MB; give the node's YAML file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"{path}: cannot be read; check its owner and mode. {fault.Message}", fault);
        }
    }
}
