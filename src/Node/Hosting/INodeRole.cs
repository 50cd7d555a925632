using Microsoft.AspNetCore.Routing;

namespace SuperChargerMap.Node;

/// <summary>What makes a node an HLR, a VLR, an SGSN or a GLR. It is made, started and stopped on the loop.</summary>
public interface INodeRole
{
    /// <summary>What keeps the role from serving, if anything. It makes /healthz answer 503.</summary>
    string? Trouble { get; }

    /// <summary>Runs before any link is started, so no message finds the role half loaded.</summary>
    Task StartAsync();

    /// <summary>Runs once open dialogues have ended, and also when any part of the node fails to start.</summary>
    Task StopAsync();

    /// <summary>Adds the admin routes. They run on HTTP threads, and hop to the loop for the role's state.</summary>
    void MapRoutes(IEndpointRouteBuilder routes);
}
