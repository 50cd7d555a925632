"""Plays a PCU and one mobile towards osmo-sgsn, and prints what the mobile is told."""

import os
import pathlib
import socket
import struct

from mobile import IMEISV, IMSI, LOCATION_AREA, LOOPBACK, SYNCH_FAILURE, element, read_command_line, with_length

ROUTEING_AREA = LOCATION_AREA + b"\x01"
SIGNALLING_BVC, CELL_BVC = 0, 2

# The network service (TS 48.016) and BSSGP (TS 48.018).
NS_UNITDATA, NS_RESET, NS_RESET_ACK, NS_UNBLOCK, NS_UNBLOCK_ACK, NS_ALIVE, NS_ALIVE_ACK = 0, 2, 3, 6, 7, 10, 11
DL_UNITDATA, UL_UNITDATA, BVC_RESET, BVC_RESET_ACK = 0x00, 0x01, 0x22, 0x23
BVCI, CAUSE, CELL_IDENTIFIER, LLC_PDU = 0x04, 0x07, 0x08, 0x0E

# GPRS mobility management (TS 24.008 10.4).
GMM = 0x08
ATTACH_REQUEST, ATTACH_ACCEPT, ATTACH_COMPLETE, ATTACH_REJECT, DETACH_REQUEST, DETACH_ACCEPT = 1, 2, 3, 4, 5, 6
CHALLENGE, CHALLENGE_RESPONSE, CHALLENGE_FAILURE, IDENTITY_REQUEST, IDENTITY_RESPONSE = 0x12, 0x13, 0x1C, 0x15, 0x16


def gb_element(tag, value):
    return bytes([tag, 0x80 | len(value)]) + value


def find_gb_element(octets, wanted):
    while True:
        start, length = (2, octets[1] & 0x7F) if octets[1] & 0x80 else (3, int.from_bytes(octets[1:3], "big"))
        if octets[0] == wanted:
            return octets[start:start + length]
        octets = octets[start + length:]


def unitdata(bvc, pdu):
    return struct.pack(">BBH", NS_UNITDATA, 0, bvc) + pdu


def frame_check_sequence(frame):
    """The CRC-24 of TS 44.064 5.5, which is sent with its lowest bit first."""
    register = 0xFFFFFF
    for bit in (octet >> shift & 1 for octet in frame for shift in range(8)):
        register = register >> 1 ^ (0xAD85DD if (register ^ bit) & 1 else 0)
    return (register ^ 0xFFFFFF).to_bytes(3, "little")


class Gb:
    """A cell that is in service, and one mobile's logical link in it."""

    CELL = gb_element(CELL_IDENTIFIER, ROUTEING_AREA + b"\x00\x01")

    def __init__(self, tlli, frames_sent):
        self.tlli, self.frames_sent = tlli, frames_sent
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind((LOOPBACK, 23001))
        self.socket.connect((LOOPBACK, 23000))

        # The cause, the virtual connection and the entity.
        names = gb_element(0, b"\x01") + gb_element(1, b"\x00\x01") + gb_element(4, b"\x00\x01")
        self.exchange(bytes([NS_RESET]) + names, bytes([NS_RESET_ACK]))
        self.exchange(bytes([NS_UNBLOCK]), bytes([NS_UNBLOCK_ACK]))
        for bvc, cell in ((SIGNALLING_BVC, b""), (CELL_BVC, self.CELL)):
            name = gb_element(BVCI, struct.pack(">H", bvc))
            self.exchange(
                unitdata(SIGNALLING_BVC, bytes([BVC_RESET]) + name + gb_element(CAUSE, b"\x08") + cell),
                unitdata(SIGNALLING_BVC, bytes([BVC_RESET_ACK]) + name))
        self.socket.settimeout(None)

    def exchange(self, request, answer):
        """Repeats a request until it is answered, as the network service does."""
        self.socket.settimeout(1)
        while True:
            try:
                self.socket.send(request)
                return self.receive(answer)
            except TimeoutError:
                continue

    def receive(self, beginning):
        while not (datagram := self.socket.recv(2048)).startswith(beginning):
            if datagram == bytes([NS_ALIVE]):
                self.socket.send(bytes([NS_ALIVE_ACK]))
        return datagram[len(beginning):]

    def send_gmm(self, kind, body=b""):
        """Sends a protected UI frame on SAPI 1."""
        frame = struct.pack(">BHBB", 1, 0xC001 | self.frames_sent << 2, GMM, kind) + body
        self.frames_sent += 1
        llc = gb_element(LLC_PDU, frame + frame_check_sequence(frame))
        self.socket.send(unitdata(CELL_BVC, bytes([UL_UNITDATA]) + self.tlli + bytes(3) + self.CELL + llc))

    def receive_gmm(self):
        """The type and body of the next message. The TLLI and QoS come before the elements, and LLC around GMM."""
        while True:
            pdu = self.receive(unitdata(CELL_BVC, bytes([DL_UNITDATA]) + self.tlli))
            message = find_gb_element(pdu[3:], LLC_PDU)[3:-3]
            if message.startswith(bytes([GMM])):
                return message[1], message[2:]


def answer_challenge(gb, mobile, body):
    res, auts = mobile.authenticate(rand=body[3:19], autn=body[-16:])
    if res:
        reference = bytes([body[1] >> 4])
        equipment = b"\x23" + mobile.identity(IMEISV)
        gb.send_gmm(CHALLENGE_RESPONSE, reference + b"\x22" + res[:4] + equipment + element(0x29, res[4:]))
    else:
        gb.send_gmm(CHALLENGE_FAILURE, bytes([SYNCH_FAILURE]) + element(0x30, auts))


def attach(mobile, ptmsi_file):
    random_tlli = b"\x78" + os.urandom(3)
    gb = Gb(random_tlli, frames_sent=0)

    # A mobile of release 99 without a key, and then its radio access capability.
    abilities = with_length(b"\xe5\xe0") + b"\x71\x00\x00"
    radio = with_length(bytes.fromhex("1673022a80400000"))
    gb.send_gmm(ATTACH_REQUEST, abilities + mobile.identity(IMSI) + ROUTEING_AREA + radio)

    challenges = set()
    while True:
        kind, body = gb.receive_gmm()
        if kind == IDENTITY_REQUEST:
            gb.send_gmm(IDENTITY_RESPONSE, mobile.identity(body[0] & 7))
        elif kind == CHALLENGE and body[3:19] not in challenges:
            # A slow machine makes osmo-sgsn repeat itself, but nothing is lost on loopback.
            challenges.add(body[3:19])
            answer_challenge(gb, mobile, body)
        elif kind == ATTACH_REJECT:
            return print("rejected with cause", body[0])
        elif kind == ATTACH_ACCEPT:
            gb.tlli = body.partition(b"\x18\x05\xf4")[2][:4]
            ptmsi_file.write_bytes(gb.tlli)
            gb.send_gmm(ATTACH_COMPLETE)
            return print("accepted")


def detach(ptmsi_file):
    # The count is far enough beyond that of the attach for the frame to be no repeat.
    gb = Gb(ptmsi_file.read_bytes(), frames_sent=100)
    gb.send_gmm(DETACH_REQUEST, b"\x01")
    while gb.receive_gmm()[0] != DETACH_ACCEPT:
        pass
    print("detached")


def main():
    action, mobile = read_command_line(__doc__, ["attach", "detach"])
    ptmsi_file = pathlib.Path(f"{mobile.digits[IMSI]}.ptmsi")
    if action == "attach":
        attach(mobile, ptmsi_file)
    else:
        detach(ptmsi_file)


main()
