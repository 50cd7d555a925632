using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Conformance;
using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Reports;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Conform;

/// <summary>One run of a suite over real links, with its reports.</summary>
internal sealed class ConformRun(Suite suite, string configFile, NodeNumber target, AdminOperator? admin)
{
    private readonly TesterOptions options = ConfigurationFile.Read<TesterOptions>(configFile);

    /// <returns>1 if a case failed, else 0.</returns>
    public async Task<int> RunAsync(string folder, TextWriter output, CancellationToken cancel)
    {
        MakeFolder(folder);
        var capture = options.Capture ?? Path.Combine(folder, "all.pcap");
        var outcomes = await PlayAsync(capture, new Table(output, suite), cancel);
        cancel.ThrowIfCancellationRequested();

        JUnitReport.Write(Path.Combine(folder, "junit.xml"), suite, outcomes);
        CaseCaptures.Write(capture, folder, outcomes);
        await output.WriteLineAsync($"\n{Table.Summary(outcomes)}. junit.xml and the captures are in {folder}.");
        return outcomes.Any(outcome => outcome.Verdict == Verdict.Failed) ? 1 : 0;
    }

    private static void MakeFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);

            // If this run breaks off, an earlier report must not pass for its own.
            File.Delete(Path.Combine(folder, "junit.xml"));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException(
                $"cannot write to \"{folder}\"; give another folder with --out. {fault.Message}");
        }
    }

    private async Task<IReadOnlyList<Outcome>> PlayAsync(string capture, Table table, CancellationToken cancel)
    {
        var actions = new Operator();
        admin?.Teach(actions);
        options.Conform.Commands.Teach(actions, Path.GetDirectoryName(Path.GetFullPath(configFile))!);

        await using var stack = await NodeStack.CreateAsync(
            options, Tester.Subsystems, NullLoggerFactory.Instance, capture);
        await stack.StartLinksAsync();
        table.PrintHead();
        return await stack.Context.Loop.InvokeAsync(async () =>
        {
            var tester = new Tester(stack.Context, options.Conform, target, actions);
            try
            {
                return await new Runner(tester, table.Print).RunAsync(suite, () => PrepareAsync(stack, tester), cancel);
            }
            finally
            {
                tester.Gtp?.Dispose();
            }
        });
    }

    private async Task PrepareAsync(NodeStack stack, Tester tester)
    {
        tester.Description = options.Describe(admin is null ? null : await admin.DescribeAsync(suite.Name));
        tester.Gtp = OpenGtp(stack.Context, tester.Description.Gtp);

        var time = options.Conform.ConnectTimeout;
        if (!await stack.WaitForLinksAsync(time) && !stack.Links.Any(link => link.IsActive))
        {
            var names = string.Join(" or ", stack.Links.Select(link => $"\"{link.Name}\""));
            throw new TargetLostException(
                $"the link {names} did not come up in {time.TotalSeconds} s; check that the target runs, and that "
                + "address, transport and point code agree at both ends");
        }
    }

    /// <summary>Towards a target on this machine, any loopback port does for the requests of the tester.</summary>
    private GtpEndpoint? OpenGtp(NodeContext context, IPEndPoint? ofTarget)
    {
        var address = (options.Gtp, ofTarget) switch
        {
            (_, null) => null,
            ({ } own, _) when !own.Equals(ofTarget) => own,
            _ => IPAddress.IsLoopback(ofTarget.Address) ? new IPEndPoint(ofTarget.Address, 0) : null,
        };
        try
        {
            return address is null ? null : new GtpEndpoint(
                new UdpPort(address, context.Loop, context.Logs),
                context.Loop,
                context.Random,
                context.Logs,
                capture: context.Capture);
        }
        catch (TransportException fault)
        {
            throw new CommandException($"{configFile}: gtp: {fault.Message}", fault);
        }
    }
}
