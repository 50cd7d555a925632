using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran;

/// <summary>Limits the log lines that a peer can cause, so that it cannot fill the disk.</summary>
/// <param name="overspent">Told at the end of a period how many lines were left out, if any.</param>
public sealed class LogBudget(EventLoop loop, int linesPerPeriod, Action<long> overspent)
{
    public const int PeriodSeconds = 10;

    private long asked;

    public bool TryTake()
    {
        if (++asked == 1)
        {
            loop.After(TimeSpan.FromSeconds(PeriodSeconds), EndPeriod);
        }

        return asked <= linesPerPeriod;
    }

    private void EndPeriod()
    {
        if (asked > linesPerPeriod)
        {
            overspent(asked - linesPerPeriod);
        }

        asked = 0;
    }
}
