namespace SuperChargerMap.Conformance.Running;

internal enum Verdict
{
    Passed,
    Failed,
    NotRun,
}

/// <param name="Reason">Why the case failed or was not run.</param>
internal sealed record Outcome(Case Case, Verdict Verdict, string? Reason, DateTimeOffset Start, DateTimeOffset End);

/// <summary>Ends a case as failed.</summary>
internal class CaseFailedException(string reason) : Exception(reason);

/// <summary>Fails a case and ends the run, since no other case could tell anything.</summary>
internal sealed class TargetLostException(string reason) : CaseFailedException(reason);

/// <summary>Ends a case whose precondition is missing.</summary>
internal sealed class NotRunException(string reason) : Exception(reason);
