namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary>Configurations for the two ends of one TCP link, each of which routes every title to the other.</summary>
internal static class LinkedPair
{
    /// <summary>The end that listens, with point code 1.</summary>
    public static string Server(string number, int port, string settings = "") => $$"""
        number: "{{number}}"
        point_code: 1
        links: [{ name: core, transport: tcp, listen: "127.0.0.1:{{port}}", point_code: 2 }]
        routes: [{ prefix: "", link: core }]
        {{settings}}
        """;

    /// <summary>The end that connects, with point code 2.</summary>
    public static string Client(string number, int port, string settings = "") => $$"""
        number: "{{number}}"
        point_code: 2
        links: [{ name: core, transport: tcp, connect: "127.0.0.1:{{port}}", point_code: 1 }]
        routes: [{ prefix: "", link: core }]
        {{settings}}
        """;
}
