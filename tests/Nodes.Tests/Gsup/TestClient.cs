using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Gsup;

/// <summary>An osmo-msc or osmo-sgsn. It notes what it is sent, and acknowledges data and cancels.</summary>
internal sealed class TestClient
{
    public const uint Session = 0x2000_0001;

    private readonly Channel<GsupMessage> inbox = Channel.CreateUnbounded<GsupMessage>();
    private readonly GsupDomain? domain;

    private TestClient(GsupClient connection, GsupDomain? domain)
    {
        (Connection, this.domain) = (connection, domain);
        connection.Received = message =>
        {
            inbox.Writer.TryWrite(message);
            if (message.Type is GsupMessageType.InsertDataRequest or GsupMessageType.LocationCancelRequest
                && Answer(message) is { } answer)
            {
                connection.Send(answer);
            }
        };
    }

    public GsupClient Connection { get; }

    /// <summary>Null leaves the request for the test to answer.</summary>
    public Func<GsupMessage, GsupMessage?> Answer { get; set; } = request => request.Result();

    public static async Task<TestClient> ConnectAsync(
        TestNetwork network, GsupServer server, string name, GsupDomain? domain)
    {
        var connection = await GsupClient.ConnectAsync(server.Local, name, network.Loop, NullLoggerFactory.Instance);
        var client = new TestClient(connection, domain);
        await client.TakeAllAsync();
        return client;
    }

    public static UssdArg Ussd(string text)
    {
        var (scheme, packed) = MessageText.ToUssd(text);
        return new UssdArg { UssdDataCodingScheme = scheme, UssdString = packed };
    }

    public static string? TextOf(Octets scheme, Octets text) => MessageText.OfUssd(scheme[0], text.Span);

    public static Component ComponentOf(GsupMessage message) => Ber.Decode<Component>(message.SsInfo!.Value.Memory);

    public GsupMessage Message(GsupMessageType type, Imsi? imsi = null) =>
        new(type, imsi ?? TestMobile.First) { Domain = domain };

    public Task<GsupMessage> AskAsync(GsupMessageType type, Imsi? imsi = null) =>
        Connection.RequestAsync(Message(type, imsi));

    public Task<GsupMessage> AskAsync(GsupMessage request) => Connection.RequestAsync(request);

    /// <summary>Updates the location, expects success, and gives the Insert Data that came before the result.</summary>
    public async Task<GsupMessage> UpdateAsync(Imsi? imsi = null)
    {
        var answer = await AskAsync(GsupMessageType.UpdateLocationRequest, imsi);
        Assert.That((answer.Type, answer.Cause), Is.EqualTo((GsupMessageType.UpdateLocationResult, (GsupCause?)null)));
        Assert.That(inbox.Reader.TryRead(out var data), Is.True);
        Assert.That(data!.Type, Is.EqualTo(GsupMessageType.InsertDataRequest));
        return data;
    }

    public async Task<GsupMessage> NextAsync(GsupMessageType expected)
    {
        var message = await inbox.Reader.ReadAsync();
        Assert.That(message.Type, Is.EqualTo(expected));
        return message;
    }

    public async Task NextCancelAsync(GsupCancelType expected) =>
        Assert.That((await NextAsync(GsupMessageType.LocationCancelRequest)).CancelType, Is.EqualTo(expected));

    /// <summary>What the server has sent by the time that it answers a further request.</summary>
    public async Task<List<GsupMessageType>> TakeAllAsync()
    {
        await AskAsync(Message(GsupMessageType.CheckImeiRequest) with { Imei = GsupNumber.Of("35000000000001") });
        List<GsupMessageType> taken = [];
        while (inbox.Reader.TryRead(out var message))
        {
            taken.Add(message.Type);
        }

        return taken;
    }

    /// <summary>Begins a session, and gives the component that ends it.</summary>
    public async Task<Component> InvokeAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument)
    {
        var invoke = new Invoke
        {
            InvokeId = 7,
            OperationCode = new() { LocalValue = operation.Code },
            Parameter = new Octets(operation.EncodeArgument(argument)),
        };
        var answer = await AskAsync(SessionMessage(Session, GsupSessionState.Begin, new Component { Invoke = invoke }));
        Assert.That(
            (answer.Type, answer.SessionId, answer.SessionState),
            Is.EqualTo((GsupMessageType.ProcessSsResult, (uint?)Session, (GsupSessionState?)GsupSessionState.End)));
        return ComponentOf(answer);
    }

    public async Task<string?> DialAsync(string code)
    {
        var operation = Operations.ProcessUnstructuredSsRequest;
        var answer = (await InvokeAsync(operation, Ussd(code))).ReturnResultLast!;
        Assert.That(answer.InvokeId, Is.EqualTo(7));
        var result = operation.DecodeResult(answer.Result!.Parameter!.Value.Memory);
        return TextOf(result.UssdDataCodingScheme, result.UssdString);
    }

    public GsupMessage SessionMessage(uint session, GsupSessionState state, Component? component) =>
        Message(GsupMessageType.ProcessSsRequest) with
        {
            SessionId = session,
            SessionState = state,
            SsInfo = component is null ? default(Octets?) : new Octets(Ber.Encode(component)),
        };
}
