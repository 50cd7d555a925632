using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// The one instance of libusrsctp that a process can have. Once started, it runs until the process ends.
/// </summary>
internal static unsafe class UserStack
{
    private const int TickMilliseconds = 10;
    private const int FirstComeFirstServed = 5;
    private const int NeverAnswer = 2;

    private static nint library;
    private static bool readsNetwork;

    /// <summary>
    /// Held for every call into the library, whose timers otherwise race with the closing of a socket.
    /// </summary>
    public static Lock Gate { get; } = new();

    /// <summary>
    /// Starts the library without sockets of its own: it sees only what a <see cref="Tunnel"/> feeds it.
    /// </summary>
    public static void Start()
    {
        lock (Gate)
        {
            if (library != 0)
            {
                return;
            }

            library = Linux.Load(LibUsrSctp.Name, package: "libusrsctp2");
            LibUsrSctp.Initialise(udpPort: 0, &Tunnel.Output, debugPrint: 0);

            // M3UA needs none of SCTP's extensions.
            foreach (var extension in (string[])["asconf", "auth", "ecn", "pr", "reconfig"])
            {
                Set($"{extension}_enable", 0);
            }

            Set("auto_asconf", 0);
            Set("no_csum_on_loopback", 0);

            // As in the kernel: messages leave in the order of sending, whatever their streams, and a path is avoided
            // after its first timeout (RFC 7829).
            Set("default_ss_module", FirstComeFirstServed);
            Set("path_pf_threshold", 0);
            new Thread(RunTimers) { Name = "SCTP timers", IsBackground = true }.UnsafeStart();
        }
    }

    /// <summary>
    /// Lets the library open its own raw sockets, which multi-homing needs. They receive every SCTP packet of the
    /// machine, so from now on it must not abort the associations that it does not know.
    /// </summary>
    public static void ReadNetwork()
    {
        lock (Gate)
        {
            if (readsNetwork)
            {
                return;
            }

            // This is the step by which usrsctp_init differs from usrsctp_init_nothreads, timers apart.
            if (!NativeLibrary.TryGetExport(library, "recv_thread_init", out var startReading))
            {
                throw new TransportException(
                    $"this build of {LibUsrSctp.Name} cannot open raw sockets once started; " +
                    "install the package libusrsctp2 or use transport sctp-udp");
            }

            Set("blackhole", NeverAnswer);
            ((delegate* unmanaged<void>)startReading)();
            readsNetwork = true;
        }
    }

    private static void Set(string sysctl, int value) =>
        ((delegate* unmanaged<int, int>)NativeLibrary.GetExport(library, $"usrsctp_sysctl_set_sctp_{sysctl}"))(value);

    private static void RunTimers()
    {
        for (var last = Environment.TickCount64; ;)
        {
            Thread.Sleep(TickMilliseconds);
            var now = Environment.TickCount64;
            lock (Gate)
            {
                LibUsrSctp.HandleTimers((uint)(now - last));
            }

            last = now;
        }
    }
}
