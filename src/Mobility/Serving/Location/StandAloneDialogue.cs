using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A dialogue in which the HLR inserts or deletes data outside a location update.</summary>
public static class StandAloneDialogue
{
    /// <summary>The subscriber that an invoke is about. Only the first of a dialogue needs to name one.</summary>
    public static Imsi Subscriber(this MapDialogue dialogue, Imsi? named)
    {
        var imsi = named ?? dialogue.Note as Imsi? ?? throw new MapErrorException(MapErrors.DataMissing);
        dialogue.Note = imsi;
        return imsi;
    }
}
