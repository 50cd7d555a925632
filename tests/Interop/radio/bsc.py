"""Plays a BSC and one mobile towards osmo-msc, through osmo-stp, and prints what the mobile is told."""

import socket
import struct

from mobile import IMSI, LOCATION_AREA, LOOPBACK, SYNCH_FAILURE, element, read_command_line, with_length

OWN_POINT_CODE, MSC_POINT_CODE = 187, 185  # 0.23.3 and 0.23.1

# M3UA: classes with types, and parameters (RFC 4666).
DATA, ASP_UP, ASP_UP_ACK, ASP_ACTIVE, ASP_ACTIVE_ACK = (1, 1), (3, 1), (3, 4), (4, 1), (4, 3)
REGISTER, REGISTERED = (9, 1), (9, 2)
ROUTING_CONTEXT, ROUTING_KEY, REGISTRATION_RESULT = 0x0006, 0x0207, 0x0208
KEY_IDENTIFIER, DESTINATION, PROTOCOL_DATA = 0x020A, 0x020B, 0x0210

# SCCP (Q.713).
CONNECTION_REQUEST, CONNECTION_CONFIRM, RELEASED, RELEASE_COMPLETE, DATA_FORM_1, UNITDATA = 1, 2, 4, 5, 6, 9

# BSSAP (TS 48.006, TS 48.008).
BSSMAP, DTAP = 0, 1
CLEAR_COMMAND, CLEAR_COMPLETE, RESET, RESET_ACKNOWLEDGE, COMPLETE_LAYER_3 = 0x20, 0x21, 0x30, 0x31, 0x57

# Mobility management (TS 24.008 10.4) and supplementary services (TS 24.080).
MM, SS = 0x05, 0x0B
UPDATING_ACCEPT, UPDATING_REJECT, UPDATING_REQUEST = 0x02, 0x04, 0x08
AUTHENTICATION_REQUEST, AUTHENTICATION_RESPONSE, AUTHENTICATION_FAILURE = 0x12, 0x14, 0x1C
IDENTITY_REQUEST, IDENTITY_RESPONSE, REALLOCATION_COMPLETE = 0x18, 0x19, 0x1B
SERVICE_ACCEPT, SERVICE_REJECT, SERVICE_REQUEST = 0x21, 0x22, 0x24
SS_RELEASE_COMPLETE, SS_REGISTER = 0x2A, 0x3B


def parameter(tag, value):
    return struct.pack(">HH", tag, 4 + len(value)) + value + bytes(-len(value) % 4)


def parameters(octets):
    found = {}
    while octets:
        tag, length = struct.unpack_from(">HH", octets)
        found[tag] = octets[4:length]
        octets = octets[length + -length % 4:]
    return found


def bssap_address(point_code):
    return with_length(struct.pack("<BHB", 0x43, point_code, 254))


class Asp:
    """An M3UA association on which the BSC has registered its point code."""

    def __init__(self):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_SCTP)
        self.socket.connect((LOOPBACK, 2905))
        self.send(ASP_UP)
        self.receive(ASP_UP_ACK)
        key = parameter(KEY_IDENTIFIER, struct.pack(">I", 1))
        key += parameter(DESTINATION, struct.pack(">I", OWN_POINT_CODE))
        self.send(REGISTER, parameter(ROUTING_KEY, key))
        result = parameters(self.receive(REGISTERED)[REGISTRATION_RESULT])
        self.context = parameter(ROUTING_CONTEXT, result[ROUTING_CONTEXT])
        self.send(ASP_ACTIVE, self.context)
        self.receive(ASP_ACTIVE_ACK)

    def send(self, kind, body=b""):
        # The kernel's SCTP_SNDINFO: osmo-stp wants M3UA's payload identifier, and no DATA on stream 0.
        info = struct.pack("=HHIII", 1 if kind == DATA else 0, 0, socket.htonl(3), 0, 0)
        header = struct.pack(">BBBBI", 1, 0, *kind, 8 + len(body))
        self.socket.sendmsg([header + body], [(socket.IPPROTO_SCTP, 2, info)])

    def receive(self, kind):
        while message := self.socket.recv(4096):
            if tuple(message[2:4]) == kind:
                return parameters(message[8:])
        raise SystemExit("osmo-stp closed the association")

    def send_sccp(self, message):
        label = struct.pack(">IIBBBB", OWN_POINT_CODE, MSC_POINT_CODE, 3, 0, 0, 0)
        self.send(DATA, self.context + parameter(PROTOCOL_DATA, label + message))

    def receive_sccp(self):
        return self.receive(DATA)[PROTOCOL_DATA][12:]


def reset(asp):
    """Repeats the reset until osmo-msc, which may still be starting, has acknowledged it."""
    called, calling = bssap_address(MSC_POINT_CODE), bssap_address(OWN_POINT_CODE)
    pointers = bytes([3, 2 + len(called), 1 + len(called) + len(calling)])
    message = element(BSSMAP, bytes([RESET]) + element(0x04, b"\x20"))
    asp.socket.settimeout(2)
    while True:
        asp.send_sccp(bytes([UNITDATA, 0]) + pointers + called + calling + with_length(message))
        try:
            while not asp.receive_sccp().endswith(element(BSSMAP, bytes([RESET_ACKNOWLEDGE]))):
                pass
            break
        except TimeoutError:
            continue
    asp.socket.settimeout(None)


class Connection:
    """One mobile's signalling connection on the A interface."""

    OWN_REFERENCE = b"\x01\x00\x00"

    def __init__(self, asp, first_message):
        self.asp = asp
        self.peer_reference = None
        self.sent = 1
        cell = element(0x05, b"\x00" + LOCATION_AREA + b"\x00\x01")
        complete = element(BSSMAP, bytes([COMPLETE_LAYER_3]) + cell + element(0x17, first_message))
        called = bssap_address(MSC_POINT_CODE)
        optional = b"\x04" + bssap_address(OWN_POINT_CODE) + element(0x0F, complete) + b"\x00"
        fixed = bytes([CONNECTION_REQUEST]) + self.OWN_REFERENCE + bytes([2, 2, 1 + len(called)])
        asp.send_sccp(fixed + called + optional)

    def send(self, protocol, kind, body=b""):
        """Numbers each message, since osmo-msc drops what looks like a repeat (TS 24.007 11.2.3.2)."""
        self.send_bssap(bytes([DTAP]) + element(0, bytes([protocol, self.sent % 4 << 6 | kind]) + body))
        self.sent += 1

    def send_bssap(self, message):
        self.asp.send_sccp(bytes([DATA_FORM_1]) + self.peer_reference + b"\x00\x01" + with_length(message))

    def messages(self):
        """Yields the protocol, type and body of each message for the mobile, until the connection is released."""
        while (message := self.asp.receive_sccp())[0] != RELEASED:
            data = message[7:]
            if message[0] == CONNECTION_CONFIRM:
                self.peer_reference = message[4:7]
            elif message[0] == DATA_FORM_1 and data[0] == DTAP:
                yield data[3] & 0x0F, data[4] & 0x3F, data[5:]
            elif message[0] == DATA_FORM_1 and data[2] == CLEAR_COMMAND:
                self.send_bssap(element(BSSMAP, bytes([CLEAR_COMPLETE])))
        self.asp.send_sccp(bytes([RELEASE_COMPLETE]) + self.peer_reference + self.OWN_REFERENCE)


def answer_challenge(connection, mobile, body):
    res, auts = mobile.authenticate(rand=body[1:17], autn=body[19:35])
    if res:
        connection.send(MM, AUTHENTICATION_RESPONSE, res[:4] + element(0x21, res[4:]))
    else:
        connection.send(MM, AUTHENTICATION_FAILURE, bytes([SYNCH_FAILURE]) + element(0x22, auts))


def own_number_request():
    """The facility element of processUnstructuredSS-Request for *#100#."""
    septets = sum(letter << 7 * index for index, letter in enumerate(b"*#100#"))
    argument = element(0x30, element(0x04, b"\x0f") + element(0x04, septets.to_bytes(6, "little")))
    return element(0x1C, element(0xA1, element(0x02, b"\x01") + element(0x02, bytes([59])) + argument))


def ussd_text(release):
    """The text is the last element of the result, after the data coding scheme."""
    packed = release.partition(element(0x04, b"\x0f"))[2][2:]
    septets = int.from_bytes(packed, "little")
    return "".join(chr(septets >> shift & 0x7F) for shift in range(0, 8 * len(packed) - 6, 7)).rstrip("\r")


def main():
    action, mobile = read_command_line(__doc__, ["update", "ask-own-number"])
    asp = Asp()
    reset(asp)

    # The mobile has no key, and is of release 99, so it gets a UMTS challenge.
    if action == "update":
        first = bytes([MM, UPDATING_REQUEST, 0x70]) + LOCATION_AREA + b"\x57"
    else:
        first = bytes([MM, SERVICE_REQUEST, 0x78]) + with_length(b"\x57\x58\xa6")
    connection = Connection(asp, first + mobile.identity(IMSI))

    for protocol, kind, body in connection.messages():
        if (protocol, kind) == (SS, SS_RELEASE_COMPLETE):
            print(ussd_text(body))
        elif kind == AUTHENTICATION_REQUEST:
            answer_challenge(connection, mobile, body)
        elif kind == IDENTITY_REQUEST:
            connection.send(MM, IDENTITY_RESPONSE, mobile.identity(body[0] & 7))
        elif kind == SERVICE_ACCEPT:
            connection.send(SS, SS_REGISTER, own_number_request())
        elif kind == UPDATING_ACCEPT:
            print("accepted")
            connection.send(MM, REALLOCATION_COMPLETE)
        elif kind in (UPDATING_REJECT, SERVICE_REJECT):
            print("rejected with cause", body[0])


main()
