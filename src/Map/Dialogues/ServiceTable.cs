using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>What a stack serves, by context and version.</summary>
internal sealed class ServiceTable(int maxVersion)
{
    private readonly Dictionary<(int Arc, int Version), List<Service>> services = [];
    private readonly List<ApplicationContext> version1Contexts = [];

    /// <summary>
    /// The contexts that are served in version 1, where the operation has to tell which one is meant.
    /// </summary>
    public IReadOnlyList<ApplicationContext> Version1Contexts => version1Contexts;

    public void Add(ApplicationContext context, int version, Service service)
    {
        if (version > maxVersion)
        {
            return;
        }

        if (services.TryAdd((context.Arc, version), []) && version == 1)
        {
            version1Contexts.Add(context);
        }

        service.AddTo(services[(context.Arc, version)]);
    }

    public List<Service>? Find(ApplicationContext context, int version) =>
        services.GetValueOrDefault((context.Arc, version));

    /// <summary>The version to offer for one that is not served: the highest below it, or else the highest.</summary>
    public int? Alternative(ApplicationContext context, int version)
    {
        var served = Enumerable.Range(1, context.MaxVersion).Where(each => Find(context, each) is not null).ToList();
        return served.Count == 0 ? null : served.LastOrDefault(each => each < version, served[^1]);
    }
}
