using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.EchoPeer;

public sealed class Echo(IAssociation association) : IAssociationUser
{
    public void OnMessage(ushort stream, ReadOnlyMemory<byte> message) => association.TrySend(stream, message.Span);

    public void OnClosed(string reason) => Console.WriteLine($"ended: {reason}");
}
