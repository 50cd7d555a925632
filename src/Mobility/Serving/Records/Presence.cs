using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The part of a record that few mobiles need. It is made on first use, and ends with the registration.
/// </summary>
internal sealed class Presence
{
    /// <summary>How many calls and PDP contexts keep the record from eviction.</summary>
    public int Holds { get; set; }

    public AuthenticationSetList? UnusedVectors { get; set; }

    public Cell? Cell { get; set; }

    public bool OutOfCoverage { get; set; }

    public bool LacksSms { get; set; }

    public bool Stolen { get; set; }

    /// <summary>A short message is on its way to the mobile, which takes one at a time.</summary>
    public bool IsReceiving { get; set; }

    public Queue<ReceivedMessage>? Inbox { get; set; }

    /// <summary>The paging that is waiting for the mobile.</summary>
    public TaskCompletionSource<PagingResult>? Paging { get; set; }
}
