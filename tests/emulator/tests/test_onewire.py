# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire bridge and its thermometers."""

import pytest

from emulator import DS18B20
from emulator.ds18b20 import crc8

from .rig import Rig


def transact(d, data, bits=0, flags=1, send=None, wait=0.05):
    """Returns the payload."""
    data = bytes.fromhex(data)
    reply = d.send("FE C8 01", bytes([flags, 8 * len(data) if send is None else send, bits]), data,
                   wait=wait)
    assert reply[:4] == bytes([0x23, 0x2A, len(reply) - 4, 0x31])
    return reply[4:]


def celsius(d, device):
    payload = transact(d, "55" + device.rom.hex() + "BE", 72, flags=3)
    assert payload[0] == 0 and len(payload) == 10
    return int.from_bytes(payload[1:3], "little", signed=True) / 16


def test_crc_of_maxims_example():
    assert crc8(bytes.fromhex("02 1C B8 01 00 00 00")) == 0xA2


def test_search_of_32():
    d = Rig()
    devices = [d.onewire.add(DS18B20(serial * 0x10305)) for serial in range(32)]
    with pytest.raises(ValueError):
        d.onewire.add(DS18B20(1))
    d.onewire.remove(devices.pop())
    reply = d.send("FE C8 02")
    packets = [reply[start:start + 14] for start in range(0, len(reply), 14)]
    assert [p[:5].hex() for p in packets] == ["232a8a3100"] * 30 + ["232a0a3100"]
    assert {p[5:] for p in packets} == {device.rom + b"\0" for device in devices}


@pytest.mark.parametrize("length, reply", [(1, "232a013102"), (10, "232a0a3102" + "00" * 9)])
def test_empty_bus(length, reply):
    d = Rig(w1_empty_length=length)
    assert d.send("FE C8 02").hex() == reply
    assert transact(d, "CC", 8) == b"\x02"
    assert transact(Rig(w1_error_has_data=True), "CC", 8) == b"\x02\xff"


@pytest.mark.parametrize("branch", [0, 1])
def test_search_by_bits(branch):
    d = Rig()
    devices = [d.onewire.add(DS18B20(serial)) for serial in (0x1230, 0x1234)]
    transact(d, "F0")
    rom = 0
    for shift in range(64):
        pair = transact(d, "", 2, flags=0)[1]
        bit = pair & 1 if pair else branch
        transact(d, f"0{bit}", flags=0, send=1)
        rom |= bit << shift
    assert rom.to_bytes(8, "little") == devices[branch].rom


def test_85_until_a_conversion_is_complete():
    d = Rig()
    cold, warm = d.onewire.add(DS18B20(1, -10.125)), d.onewire.add(DS18B20(2, 25.0625))
    assert transact(d, "CC BE", 72).hex() == "0050054b467fff0c101c"
    transact(d, "CC 44", wait=0.6)
    assert transact(d, "", 1, flags=0) == b"\0\0"
    assert celsius(d, cold) == 85
    d.wait(0.1)
    assert (celsius(d, cold), celsius(d, warm)) == (-10.125, 25.0625)
    transact(d, "CC 44", wait=0.8)
    assert transact(d, "", 1, flags=0) == b"\0\1"
    d.power_cycle()
    assert celsius(d, cold) == 85


def test_registers():
    d = Rig()
    device = d.onewire.add(DS18B20(7, 20.9))
    assert transact(d, "33", 64)[1:] == device.rom
    assert transact(d, "CC B4", 1) == b"\0\1"
    transact(d, "CC 4E 11 22 00")
    transact(d, "CC 44", wait=0.11)
    assert celsius(d, device) == 20.5
    assert transact(d, "EC", 2) == b"\0\2"
    transact(d, "CC 48")
    transact(d, "CC 4E 33 44 7F")
    transact(d, "CC B8")
    assert transact(d, "CC BE", 40)[3:] == b"\x11\x22\x1f"
    d.check()


def test_reply_forms():
    def rig(**options):
        d = Rig(**options)
        d.onewire.add(DS18B20(1))
        return d

    assert transact(rig(w1_trailing_crc=True), "33", 8) == b"\0\x28" + bytes([crc8(b"\x28")])
    assert rig(w1_answers_writes=False).send("FE C8 01 01 08 00 CC") == b""
    assert rig(w1_fitted=False).send("FE C8 02") == b""
    for continues, family in (True, b"\0\x28"), (False, b"\0\xff"):
        d = rig(w1_continues=continues)
        transact(d, "33")
        assert transact(d, "", 8, flags=0) == family
    for allowed, payload, kinds in (True, b"\0", []), (False, b"\1", ["range"]):
        d = rig(w1_zero_bits=allowed)
        assert (transact(d, ""), d.kinds()) == (payload, kinds)
    d = rig(w1_search_reboots_at=1)
    assert (d.send("FE C8 02"), d.boots, d.send("FE 37")) == (b"", 2, b"\x2b")


def test_crc_flags():
    d = Rig()
    device = d.onewire.add(DS18B20(1))
    assert transact(d, "33", 56, flags=3) == b"\x03"
    transact(d, "55")
    transact(d, device.rom[:7].hex(), flags=8)
    assert transact(d, "BE", 8, flags=0) == b"\0\x50"


def test_two_devices_overflow_the_i2c_buffer():
    d = Rig()
    for serial, kinds in (1, set()), (2, {"reply-overflow"}):
        d.onewire.add(DS18B20(serial))
        d.write_i2c("FE A0 00 FE C8 02", gap=0.05)
        assert d.bus.read(0x28, 14)[:2] == b"\x23\x2a"
        d.wait()
        assert set(d.kinds()) == kinds


def test_msb_first():
    d = Rig(w1_msb_first=True)
    device = d.onewire.add(DS18B20(1))
    assert transact(d, "33", 8) == b"\0\xff"
    assert transact(d, "CC", 64, flags=3)[:3] == b"\0\x14\x80"      # 33, and then 28 01
    transact(d, "C0", send=4)
    assert transact(d, "C0", 6, flags=0, send=4) == b"\0\x14"
    assert d.send("FE C8 02")[5:13] == device.rom


def test_bare_replies():
    d = Rig(w1_bare_replies=True, w1_trailing_crc=True)
    assert d.send("FE C8 01 01 08 10 33") == b"\xff\xff"
    device = d.onewire.add(DS18B20(1))
    assert d.send("FE C8 01 01 08 00 33") == b""
    assert d.send("FE C8 01 03 08 38 33") == device.rom[:7]
    assert d.send("FE C8 02") == b"\x23\x2a\x0a\x31\0" + device.rom + b"\0"
    assert Rig(w1_bare_replies=True, w1_zero_bits=False).send("FE C8 01 01 00 00") == b""
