using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Admin;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Hosting;

public sealed class AdminGuardTests
{
    private const string Token = "0123456789abcdef";

    [TestCase(200)]
    [TestCase(200, "Host: localhost:9000")]
    [TestCase(200, "Host: [::1]:9000")]
    [TestCase(403, "Host: rebound.example")]
    [TestCase(403, "Host: 127.0.0.1.rebound.example")]
    [TestCase(403, "Host: rebound.example", "Origin: http://rebound.example")]
    [TestCase(200, "Host: localhost:9000", "Origin: http://localhost:9000", "Sec-Fetch-Site: same-origin")]
    [TestCase(403, "Host: localhost:9000", "Origin: http://localhost:3000")]
    [TestCase(403, "Origin: http://elsewhere.example")]
    [TestCase(403, "Origin: null")]
    [TestCase(403, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: image")]
    [TestCase(200, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document")]
    public async Task Only_tools_and_the_nodes_own_pages_get_through(int status, params string[] headers)
    {
        await using var admin = await SampleAdmin.StartAsync();

        var reply = await admin.CurlAsync("/page", [.. headers.SelectMany(header => new[] { "-H", header })]);

        Assert.That(reply.Status, Is.EqualTo(status), reply.Body);
    }

    [TestCase("/page", $"Bearer {Token}", 200)]
    [TestCase("/page", $"bearer {Token}", 200)]
    [TestCase("/page", "", 401)]
    [TestCase("/page", Token, 401)]
    [TestCase("/page", "Bearer 0123456789abcde", 401)]
    [TestCase("/metrics", "", 401)]
    [TestCase("/openapi.json", "", 401)]
    [TestCase("/absent", "", 401)]
    [TestCase("/open", "", 200)]
    public async Task A_token_is_needed_on_every_route_that_is_not_marked_open(string path, string offer, int status)
    {
        await using var admin = await SampleAdmin.StartAsync(Token);

        var reply = await admin.CurlAsync(path, "-H", $"Authorization: {offer}");

        Assert.That(reply.Status, Is.EqualTo(status), reply.Body);
    }

    [Test]
    public async Task Off_loopback_any_host_name_passes_but_only_with_the_token()
    {
        var guard = new AdminGuard(new IPEndPoint(IPAddress.Any, 8080), Token);
        var http = new DefaultHttpContext { Request = { Host = new HostString("hlr.lab.example") } };
        var passed = 0;

        Assert.That(Assert.Throws<AdminException>(() => guard.CheckAsync(http, Pass))!.Status, Is.EqualTo(401));
        http.Request.Headers.Authorization = $"Bearer {Token}";
        await guard.CheckAsync(http, Pass);

        Assert.That(passed, Is.EqualTo(1));

        Task Pass(HttpContext _) => Task.FromResult(++passed);
    }

    [TestCase(SampleAdmin.Card, AdminServer.MaxBodyBytes, false, 200)]
    [TestCase(SampleAdmin.Card, AdminServer.MaxBodyBytes + 1, false, 413)]
    [TestCase(SampleAdmin.Card, AdminServer.MaxBodyBytes + 1, true, 413)]
    [TestCase("/large", 1 << 20, false, 200)]
    [TestCase("/large", (1 << 20) + 1, false, 413)]
    public async Task A_body_has_a_limit_that_a_route_can_raise(string path, int size, bool chunked, int status)
    {
        await using var admin = await SampleAdmin.StartAsync();
        using var folder = new TemporaryFolder();
        var file = folder.Write("body", """{"k": "00"}""".PadRight(size));

        var reply = await admin.CurlAsync(path, "-T", file, "-H", $"Transfer-Encoding:{(chunked ? " chunked" : "")}");

        Assert.That(reply.Status, Is.EqualTo(status), reply.Body);
    }

    [Test]
    public async Task A_certificate_turns_on_TLS_and_turns_off_plain_HTTP()
    {
        using var folder = new TemporaryFolder();
        var (certificate, key) = MakeCertificate(folder);
        await using var admin = await SampleAdmin.StartAsync(certificate: certificate, key: key);

        var reply = await admin.CurlAsync("/page", "--cacert", certificate);
        var inClear = await Programs.RunAsync("curl", ["-sf", "--noproxy", "*", $"http://{admin.Url.Authority}/page"]);

        Assert.That((admin.Url.Scheme, reply.Status), Is.EqualTo(("https", 200)));
        Assert.That((inClear.ExitCode == 0, inClear.Output), Is.EqualTo((false, "")));
    }

    [Test]
    public void A_certificate_without_its_key_ends_the_start()
    {
        using var folder = new TemporaryFolder();
        var (certificate, _) = MakeCertificate(folder);

        Assert.That(
            () => SampleAdmin.StartAsync(certificate: certificate),
            Throws.TypeOf<StartupException>().With.Message.StartsWith($"admin_certificate {certificate} cannot be"));
    }

    private static (string Certificate, string Key) MakeCertificate(TemporaryFolder folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=hlr", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        return (
            folder.Write("certificate.pem", signed.ExportCertificatePem()),
            folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
    }
}
