using System.CommandLine;
using SuperChargerMap.Cli;
using SuperChargerMap.Cli.Backups;
using SuperChargerMap.Cli.Bench;
using SuperChargerMap.Cli.Conform;
using SuperChargerMap.Cli.Decode;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Glr;
using SuperChargerMap.Hlr;
using SuperChargerMap.Sgsn;
using SuperChargerMap.Vlr;

var scmap = new RootCommand("A MAP core network with the 3GPP Super-Charger.")
{
    LabCommand.Create(),
    NodeCommand.Create("hlr", "Runs an HLR.", HlrRole.RunAsync),
    NodeCommand.Create("vlr", "Runs a VLR with its MSC.", VlrRole.RunAsync),
    NodeCommand.Create("sgsn", "Runs an SGSN.", SgsnRole.RunAsync),
    NodeCommand.Create("glr", "Runs a GLR with its IM-MSC and IM-GSN.", GlrRole.RunAsync),
    SubscribersCommand.Create(),
    PeerCommands.Call(),
    PeerCommands.Sms(),
    PeerCommands.Watch(),
    GgsnCommand.Create(),
    BackupCommands.Backup(),
    BackupCommands.Restore(),
    BackupCommands.Migrate(),
    ConformCommand.Create(),
    DecodeCommand.Create(),
    BenchCommand.Create(),
    EchoCommand.Create(),
};

return await CommandRunner.RunAsync(scmap, args, Console.Error);
