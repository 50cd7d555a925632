using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>A simulated mobile in one domain. Like a real one it keeps its last area and temporary identity.</summary>
internal sealed class LabMobile(LabNetwork network, Imsi imsi)
{
    private string? tmsi;

    public Imsi Imsi => imsi;

    /// <summary>The node at which it is registered.</summary>
    public LabNode? Node { get; private set; }

    /// <returns>The cause if the network turned it away, else null.</returns>
    public async Task<string?> TryMoveToAsync(LabNode node, string type = "normal")
    {
        var sim = network.Plan.Population.SimOf(imsi);
        var request = new { area = node.Area, previous_area = Node?.Area, tmsi, type, sim };
        var outcome = (await network.SendAsync(node, HttpMethod.Post, $"/v1/mobiles/{imsi}/location-update", request))!;
        (Node, tmsi) = (bool)outcome["accepted"]! ? (node, (string?)outcome["tmsi"]) : (null, null);
        return (string?)outcome["cause"];
    }

    public async Task MoveToAsync(LabNode node)
    {
        if (await TryMoveToAsync(node) is { } cause)
        {
            throw new CommandException(
                $"{node.Name} turned {imsi} away with {cause}; the tour needs a subscriber who may register");
        }
    }

    /// <summary>A node's record of this mobile, or null.</summary>
    public Task<JsonNode?> RecordAtAsync(LabNode node) =>
        network.SendAsync(node, HttpMethod.Get, $"/v1/visitors/{imsi}");

    /// <summary>Changes the subscription at the HLR, and waits until the serving node has the change.</summary>
    public async Task ProvisionAsync(object change)
    {
        await network.SendAsync(network.Plan.Hlr, HttpMethod.Patch, $"/v1/subscribers/{imsi}", change);
        await network.SettleAsync();
    }
}
