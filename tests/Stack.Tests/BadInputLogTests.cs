using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests;

public class BadInputLogTests
{
    [Test]
    public void A_flood_is_counted_in_full_but_logged_as_ten_lines_and_a_summary()
    {
        var loop = new SimulatedEventLoop();
        var lines = new LogLines();
        var log = new BadInputLog(loop, lines, "SCCP");

        for (var i = 0; i < 500; i++)
        {
            loop.Do(() => log.Report("malformed", "too short"));
        }

        loop.Pass(10);
        loop.Do(() => log.Report("limit", "too many"));

        Assert.That(log.Count, Is.EqualTo(501));
        Assert.That(lines[..10], Is.All.EqualTo("SCCP: bad input (malformed): too short"));
        Assert.That(lines[10..], Is.EqualTo(new[]
        {
            "SCCP: 490 more bad inputs in 10 s were counted but not logged",
            "SCCP: bad input (limit): too many",
        }));
    }
}
