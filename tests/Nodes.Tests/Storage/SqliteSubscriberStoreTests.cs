using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Storage;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class SqliteSubscriberStoreTests : SubscriberStoreTests, IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    protected override Task<ISubscriberStore> OpenAsync() =>
        Task.FromResult<ISubscriberStore>(JournaledSubscriberStore.Open(Loop, folder.Path));
}
