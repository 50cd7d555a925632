using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Ladders;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Node.Tracing;

/// <summary>The routes under <c>/v1/traces</c>. JSON and captures are made off the loop.</summary>
internal sealed class TraceRoutes(EventLoop loop, Tracer tracer, PointCode own)
{
    public static void Map(IEndpointRouteBuilder routes, NodeStack stack, PointCode own)
    {
        var loop = stack.Context.Loop;
        var traces = new TraceRoutes(loop, new Tracer(loop, SetTap), own);
        var group = routes.MapGroup("/v1/traces").WithTags("Traces");
        group.MapPut("/{imsi}", traces.StartAsync).WithSummary("Starts to trace a subscriber's MAP dialogues");
        group.MapGet("/{imsi}", traces.ShowAsync).WithSummary("The traced messages, decoded; takes after");
        group.MapGet("/{imsi}/pcap", traces.DownloadAsync).WithSummary("The traced messages as a capture");
        group.MapDelete("/{imsi}", traces.StopAsync).WithSummary("Ends a trace, and forgets its messages");

        void SetTap(MessageTap? tap)
        {
            foreach (var link in stack.Links)
            {
                link.Tap = tap;
            }
        }
    }

    private async Task<IResult> StartAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        return await loop.CallAsync(() => tracer.TryStart(imsi))
            ? Results.NoContent()
            : throw new AdminException(
                StatusCodes.Status409Conflict, $"{Tracer.MaxTraces} subscribers are being traced; stop one of those");
    }

    private async Task<TraceView> ShowAsync(HttpRequest request)
    {
        var after = request.QueryValue("after", 0L);
        var (messages, dropped, unread) = await ReadAsync(request);
        var views = from each in messages.Index()
                    let number = dropped + each.Index + 1
                    where number > after
                    select MessageView.Of(each.Item, number, own);
        return new TraceView([.. views], dropped, unread);
    }

    private async Task<IResult> DownloadAsync(HttpRequest request)
    {
        var (messages, _, _) = await ReadAsync(request);
        var packets = messages.SelectMany(message => message.Whole.Carriers).Select(carrier => carrier.Message);
        return Results.Bytes(
            PcapWriter.Encode(packets.OrderBy(packet => packet.Time)),
            "application/vnd.tcpdump.pcap",
            $"{request.RouteValue<Imsi>("imsi")}.pcap");
    }

    private Task<IResult> StopAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        return loop.CallAsync(() =>
        {
            tracer.Stop(imsi);
            return Results.NoContent();
        });
    }

    private Task<(StepMessage[] Messages, long Dropped, long Unread)> ReadAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        return loop.CallAsync(() => tracer.Read(imsi) is { } trace
            ? (trace.Messages.ToArray(), trace.Dropped, trace.Unread)
            : throw new AdminException(
                StatusCodes.Status404NotFound, $"{imsi} is not being traced, or its trace has ended; start one"));
    }
}
