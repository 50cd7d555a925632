using System.Diagnostics;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Operating;

/// <summary>The key <c>conform.commands</c>: the operator's actions as shell commands.</summary>
internal sealed record ShellCommands
{
    // A file and not a pipe, since a node that a restart leaves running would keep a pipe open.
    private const string Redirecting = "exec /bin/sh -c \"$1\" >\"$2\" 2>&1 </dev/null";

    public string? AddSubscriber { get; init; }

    public string? ChangeSubscriber { get; init; }

    public string? DeleteSubscriber { get; init; }

    public string? UpdateLocation { get; init; }

    public string? Detach { get; init; }

    public string? Evict { get; init; }

    public string? Restart { get; init; }

    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Gives the operator these commands, in place of any other way to do the same.</summary>
    /// <param name="folder">Where they run.</param>
    public void Teach(Operator actions, string folder)
    {
        (OperatorAction Action, string? Command)[] commands =
        [
            (OperatorAction.AddSubscriber, AddSubscriber),
            (OperatorAction.ChangeSubscriber, ChangeSubscriber),
            (OperatorAction.DeleteSubscriber, DeleteSubscriber),
            (OperatorAction.UpdateLocation, UpdateLocation),
            (OperatorAction.Detach, Detach),
            (OperatorAction.Evict, Evict),
            (OperatorAction.Restart, Restart),
        ];
        foreach (var (action, command) in commands.Where(each => each.Command is not null))
        {
            // Starting a process blocks, which the loop must not.
            actions[action] = order => Task.Run(() => RunAsync(command!, order, folder));
        }
    }

    private static Dictionary<string, object?> VariablesOf(Order order) => new()
    {
        ["IMSI"] = order.Imsi,
        ["MSISDN"] = order.Msisdn,
        ["TELESERVICES"] = string.Join(' ', order.Profile?.Teleservices ?? []),
        ["APNS"] = string.Join(' ', order.Profile?.Apns ?? []),
        ["GSM_SCF"] = order.Profile?.GsmScf,
        ["PROFILE"] = order.Profile?.ToJson().ToJsonString(),
        ["AREA"] = order.Update?.Area,
        ["PREVIOUS_AREA"] = order.Update?.PreviousArea,
        ["TYPE"] = order.Update?.Type,
        ["TMSI"] = order.Update?.Tmsi,
    };

    private async Task<Tmsi?> RunAsync(string command, Order order, string folder)
    {
        var name = $"conform.commands.{Operator.KeyOf(order.Action)}";
        var output = Path.GetTempFileName();
        var start = new ProcessStartInfo("/bin/sh", ["-c", Redirecting, "sh", command, output])
        {
            WorkingDirectory = folder,
        };
        foreach (var (variable, value) in VariablesOf(order))
        {
            start.Environment[$"CONFORM_{variable}"] = $"{value}";
        }

        using var process = Process.Start(start)!;
        try
        {
            await process.WaitForExitAsync().WaitAsync(Timeout);
            var last = File.ReadLines(output).LastOrDefault(line => !string.IsNullOrWhiteSpace(line))?.Trim();
            Scene.Expect(process.ExitCode == 0, $"{name} ended with status {process.ExitCode}: {last ?? "no output"}");
            return Tmsi.TryParse(last, out var tmsi) ? tmsi : null;
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw new CaseFailedException(
                $"{name} did not end in {Timeout.TotalSeconds} s; mend it, or raise conform.commands.timeout");
        }
        finally
        {
            File.Delete(output);
        }
    }
}
