namespace SuperChargerMap.Cli;

/// <summary>The output of a command that may hold keys, and so is for its owner only.</summary>
internal static class PrivateFile
{
    /// <summary>An earlier file of that name is replaced only by a whole one.</summary>
    public static async Task SaveAsync(string path, Func<Stream, Task> write)
    {
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) || Directory.Exists(path))
        {
            throw new CommandException($"--out {path}: give the name of a file in a folder that exists");
        }

        var draft = $"{path}.{Path.GetRandomFileName()}";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            await using (var stream = new FileStream(draft, options))
            {
                await write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
