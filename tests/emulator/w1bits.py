# SPDX-License-Identifier: GPL-2.0
"""Bytes as a 1-Wire bus carries them, lowest bit first, and its two checksums."""


def bits_of(data: bytes) -> list[int]:
    return [byte >> shift & 1 for byte in data for shift in range(8)]


def _crc(data: bytes, polynomial: int) -> int:
    crc = 0
    for bit in bits_of(data):
        crc = crc >> 1 ^ (polynomial if (crc ^ bit) & 1 else 0)
    return crc


def crc8(data: bytes) -> int:
    return _crc(data, 0x8C)


def crc16(data: bytes) -> bytes:
    """As the chips send it: inverted, and the low byte first."""
    return (_crc(data, 0xA001) ^ 0xFFFF).to_bytes(2, "little")
