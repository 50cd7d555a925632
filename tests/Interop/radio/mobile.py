"""What the scripted BSC and PCU share: a mobile's identities, its card and the command line."""

import argparse
import ctypes
import ctypes.util

LOOPBACK = "127.0.0.1"
LOCATION_AREA = bytes.fromhex("00f110 0001")  # 001-01-1
SYNCH_FAILURE = 21

# The types of mobile identity (TS 24.008 10.5.1.4).
IMSI, IMEI, IMEISV = 1, 2, 3


def with_length(value):
    return bytes([len(value)]) + value


def element(tag, value):
    return bytes([tag]) + with_length(value)


class Mobile:
    """A mobile with a USIM. Its MILENAGE is Osmocom's, so it shares no code with the product."""

    def __init__(self, imsi, key, sqn):
        self.digits = {IMSI: imsi, IMEI: "350000000000010", IMEISV: "3500000000000101"}
        self.key = bytes.fromhex(key)
        self.sqn = sqn.to_bytes(6, "big")
        self.library = ctypes.CDLL(ctypes.util.find_library("osmogsm"))

    def identity(self, kind):
        """The mobile identity, with its length."""
        digits = [int(digit) for digit in self.digits[kind]]
        is_odd = len(digits) % 2
        halves = [kind | is_odd << 3] + digits + ([] if is_odd else [0xF])
        return with_length(bytes(low | high << 4 for low, high in zip(halves[::2], halves[1::2])))

    def authenticate(self, rand, autn):
        """Gives RES and None for a fresh challenge, and None and AUTS for a stale one. K and OPc are the same."""
        ik, ck, res, auts = (ctypes.create_string_buffer(size) for size in (16, 16, 8, 14))
        length = ctypes.c_size_t(len(res))
        outcome = self.library.milenage_check(
            self.key, self.key, self.sqn, rand, autn, ik, ck, res, ctypes.byref(length), auts)
        if outcome == -1:
            raise SystemExit("the challenge is not from the card's home network")
        print("authenticated" if outcome == 0 else "sent AUTS")
        return (res.raw, None) if outcome == 0 else (None, auts.raw)


def read_command_line(description, actions):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("action", choices=actions)
    parser.add_argument("imsi")
    parser.add_argument("key", help="K and OPc, in hex")
    parser.add_argument("--sqn", type=int, default=0, help="the highest number that the card has accepted")
    arguments = parser.parse_args()
    return arguments.action, Mobile(arguments.imsi, arguments.key, arguments.sqn)
