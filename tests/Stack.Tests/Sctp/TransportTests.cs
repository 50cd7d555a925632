using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>What every transport does alike.</summary>
[TestFixture(TransportKind.Tcp, "127.0.0.1")]
[TestFixture(TransportKind.SctpUdp, "127.0.0.1")]
[TestFixture(TransportKind.Sctp, "127.0.0.1")]
[TestFixture(TransportKind.Sctp, "127.0.0.7")]
public class TransportTests(TransportKind kind, string host)
{
    [Test]
    public Task Both_ends_name_the_same_end_points() => Run(async rig =>
    {
        var (client, server) = await rig.PairAsync();

        Assert.That(client.Association.Remote, Is.EqualTo(rig.Address.Primary).And.EqualTo(server.Association.Local));
        Assert.That(client.Association.Local, Is.EqualTo(server.Association.Remote));
    });

    [Test]
    public Task A_message_keeps_its_bounds_and_its_stream([Values(8, 153, Transport.MaxMessageSize)] int length) =>
        Run(async rig =>
        {
            var (client, server) = await rig.PairAsync();
            var stream = (ushort)(kind == TransportKind.Tcp ? 0 : 16);

            client.Send(Inbox.Message(length, 1), stream);
            server.Send(Inbox.Message(length, 2));

            Assert.That(client.Association.OutboundStreams, Is.EqualTo(stream + 1));
            Assert.That(await server.NextAsync(), Is.EqualTo((stream, Inbox.Message(length, 1))));
            Assert.That(await client.NextAsync(), Is.EqualTo(((ushort)0, Inbox.Message(length, 2))));
        });

    [Test]
    public Task Closing_first_delivers_all_that_was_queued_in_order() => Run(async rig =>
    {
        var (client, server) = await rig.PairAsync();
        var messages = Enumerable.Range(0, 2000).Select(number => Inbox.Message(8 + (number % 300), number)).ToList();

        messages.ForEach(message => client.Send(message, stream: 1));
        client.Association.Close();

        Assert.That(client.Association.TrySend(0, messages[0]), Is.False);
        foreach (var message in messages)
        {
            Assert.That((await server.NextAsync()).Message.SequenceEqual(message), Is.True);
        }

        Assert.That(await server.Closed, Is.EqualTo("the peer closed the connection"));
        Assert.That(await client.Closed, Is.EqualTo("closed"));
    });

    [Test]
    public Task A_close_is_graceful_while_the_peer_goes_on_sending() => Run(async rig =>
    {
        var (client, server) = await rig.PairAsync();

        client.Association.Close();
        while (server.Association.TrySend(0, Inbox.Message(8)))
        {
            await Task.Yield();
        }

        Assert.That(await client.Closed, Is.EqualTo("closed"));
    });

    [Test]
    public Task A_peer_that_does_not_read_fills_the_queue_and_loses_nothing() => Run(async rig =>
    {
        rig.Listen();
        var client = await rig.ConnectAsync();
        var idle = await rig.AcceptAsync();
        var sent = 0;
        for (; sent < 10_000 && client.Association.TrySend(0, Inbox.Message(10_000, sent)); sent++)
        {
            await Task.Yield();
        }

        Assert.That(sent, Is.InRange(400, 9_999));
        var server = new Inbox(idle);
        for (var number = 0; number < sent; number++)
        {
            Assert.That((await server.NextAsync()).Message[^1], Is.EqualTo((byte)number));
        }
    });

    [Test]
    public Task A_message_over_the_limit_is_not_sent() => Run(async rig =>
    {
        var (client, _) = await rig.PairAsync();

        Assert.That(client.Association.TrySend(0, Inbox.Message(Transport.MaxMessageSize + 1)), Is.False);
    });

    [Test]
    public Task An_abort_is_noticed() => Run(async rig =>
    {
        var (client, server) = await rig.PairAsync();

        ((Association)server.Association).End("gone");

        Assert.That(await client.Closed, Does.StartWith("the peer").Or.Contain("refused"));
    });

    [Test]
    public Task A_taken_port_is_refused_until_it_is_given_up() => Run(async rig =>
    {
        var first = rig.Listen();

        Assert.That(
            () => rig.ListenAgain(),
            Throws.TypeOf<TransportException>().With.Message.Contains($"{rig.Address}").And.Message.Contains("in use"));
        first.Dispose();
        rig.ListenAgain();
        Assert.That((await rig.ConnectAsync()).Association.Remote.Port, Is.EqualTo(rig.Address.Port));
    });

    [Test]
    public Task Connections_over_the_limit_are_closed_and_the_others_go_on() => Run(async rig =>
    {
        rig.Listen(rig.Options with { MaxConnections = 1 });
        var first = await rig.ConnectAsync();
        var server = new Inbox(await rig.AcceptAsync());

        try
        {
            await (await rig.ConnectAsync()).Closed;
        }
        catch (TransportException)
        {
            // The abort came before the connecting side had looked.
        }

        first.Send(Inbox.Message(8));
        Assert.That((await server.NextAsync()).Message, Has.Length.EqualTo(8));
    });

    [Test]
    public Task Connecting_to_nobody_says_what_to_check() => Run(async rig =>
    {
        rig.Listen().Dispose();
        var brief = rig.Options with { Sctp = new SctpOptions { PathRetransmissions = 1, Retransmissions = 1 } };

        var failure = await rig.ConnectAsync(other: brief).ContinueWith(attempt => attempt.Exception?.InnerException);

        Assert.That(failure, Is.TypeOf<TransportException>().With.Message.Contains("check that the peer listens"));
    });

    private Task Run(Func<TransportRig, Task> story) =>
        TransportRig.RunAsync(new TransportOptions { Kind = kind }, host, story);
}
