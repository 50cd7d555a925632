using System.CommandLine;
using SuperChargerMap.Cli;

var scmap = new RootCommand("A MAP core network with the 3GPP Super-Charger.")
{
};

return await CommandRunner.RunAsync(scmap, args, Console.Error);
