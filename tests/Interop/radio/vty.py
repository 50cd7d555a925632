"""vty.py PORT COMMAND: prints the answer of an Osmocom program's console to one command."""

import socket
import sys

with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as console:
    for line in (sys.argv[2] + "\n", None):
        heard = b""
        while not heard.endswith(b"> "):
            heard += console.recv(4096) or sys.exit("the console was closed")
        if line:
            console.sendall(line.encode())

    # Without the echo of the command and the next prompt.
    print(*heard.decode(errors="replace").splitlines()[1:-1], sep="\n")
