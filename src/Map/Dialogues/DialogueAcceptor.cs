using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>Dialogue establishment at the responding side (TS 29.002 15.2.2).</summary>
internal sealed class DialogueAcceptor(MapStack stack)
{
    public void OnBegin(TcapDialogue tcap, IReadOnlyList<Component> components)
    {
        var dialogue = tcap.Context.IsEmpty ? AcceptVersion1(tcap, components) : AcceptNamed(tcap);
        if (dialogue is null)
        {
            return;
        }

        if (components.Count == 0)
        {
            // The initiator waits for acceptance before it sends an operation that did not fit (annex C.2.1).
            tcap.Send();
        }

        ((ITcapUser)dialogue).OnMessage(components);
    }

    private MapDialogue? AcceptNamed(TcapDialogue tcap)
    {
        if (!ContextName.TryDecode(tcap.Context, out var arc, out var version)
            || ApplicationContexts.Find(arc) is not { } context)
        {
            return Refuse(tcap, tcap.Context);
        }

        if (version == 1)
        {
            stack.BadInput.Report("context", $"{tcap.Remote} named a version 1 context, which is never named");
            tcap.Abort(DialoguePdus.AbnormalDialogue);
            return null;
        }

        if (stack.Services.Find(context, version) is null)
        {
            if (stack.Services.Alternative(context, version) is not { } alternative)
            {
                return Refuse(tcap, tcap.Context);
            }

            tcap.Refuse(ContextName.Encode(arc, alternative));
            return null;
        }

        if (!DialoguePdus.TryReadOpen(tcap.UserInformation, out var opening))
        {
            stack.BadInput.Report("dialogue-pdu", $"{tcap.Remote} began with something other than a MAP-OPEN");
            tcap.Abort(DialoguePdus.InvalidPdu);
            return null;
        }

        return new MapDialogue(stack, tcap, context, version, negotiation: null)
        {
            DestinationReference = opening?.DestinationReference,
            OriginationReference = opening?.OriginationReference,
        };
    }

    /// <summary>Table 15.2/1: the first operation, and sometimes its argument, tell the context.</summary>
    private MapDialogue? AcceptVersion1(TcapDialogue tcap, IReadOnlyList<Component> components)
    {
        if (components is [{ Kind: ComponentKind.Invoke } invoke, ..] && ContextOf(invoke) is { } context)
        {
            return new MapDialogue(stack, tcap, context, version: 1, negotiation: null);
        }

        stack.BadInput.Report("context", $"{tcap.Remote} began with no context and no operation that implies one");
        tcap.Abort();
        return null;
    }

    private ApplicationContext? ContextOf(in Component invoke)
    {
        ApplicationContext? servedRaw = null;
        foreach (var context in stack.Services.Version1Contexts)
        {
            try
            {
                var service = Service.Choose(stack.Services.Find(context, 1), invoke, previous: null, out _);
                if (service is { Form.IsRaw: false })
                {
                    return context;
                }

                servedRaw ??= service is null ? null : context;
            }
            catch (BerException)
            {
                // The operation is this context's, and the dialogue will reject its argument.
                return context;
            }
        }

        return servedRaw;
    }

    private MapDialogue? Refuse(TcapDialogue tcap, Octets name)
    {
        stack.BadInput.Report("context", $"{tcap.Remote} proposed the context {name}, which is not served here");
        tcap.Refuse(name);
        return null;
    }
}
