namespace SuperChargerMap.Support;

/// <summary>Where the tests find the checkout and the reference material beside it.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>
    /// The path of a file under <c>../shared</c>. Where it is absent the calling test is skipped, except in CI,
    /// where it fails.
    /// </summary>
    public static string Shared(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath));
        if (!Path.Exists(path))
        {
            var reason = $"../shared/{relativePath} is not beside the checkout";
            if (Environment.GetEnvironmentVariable("CI") == "true")
            {
                Assert.Fail(reason);
            }

            Assert.Ignore(reason);
        }

        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SuperChargerMap.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
