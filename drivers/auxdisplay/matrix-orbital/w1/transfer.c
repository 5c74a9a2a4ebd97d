// SPDX-License-Identifier: GPL-2.0
/* One 1-Wire transaction, as the display runs it, and the dialect in which it does. */
#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/string.h>

#include "../display/display.h"
#include "master.h"

#define MO_W1_NO_DEVICES	2	/* the display's error code */

void mo_w1_append(struct mo_w1_bits *bits, u8 value, unsigned int count)
{
	for (; count; count--, value >>= 1, bits->count++)
		bits->bytes[bits->count / 8] |= (value & 1) << bits->count % 8;
}

static void mo_w1_copy(const struct mo_w1_dialect *dialect, u8 *to, const u8 *from, size_t len)
{
	while (len--)
		to[len] = dialect->msb_first ? bitrev8(from[len]) : from[len];
}

static int mo_w1_command(struct mo_onewire *w, const struct mo_w1_bits *bits, unsigned int count,
			 struct mo_reply *reply)
{
	u8 args[3 + MO_W1_MAX_BYTES] = { bits->reset ? MO_W1_RESET : 0, bits->count, count };
	size_t len = BITS_TO_BYTES(bits->count);

	mo_w1_copy(&w->dialect, args + 3, bits->bytes, len);
	return mo_onewire_command(w->mo, MO_OP_W1_TRANSFER, args, 3 + len, count ? reply : NULL);
}

/* A packet is stored as its length, the error code, the data, and perhaps a CRC. */
static int mo_w1_check_packet(const u8 *packet, size_t len)
{
	if (packet[1] == MO_W1_NO_DEVICES)
		return -ENXIO;
	return packet[1] || packet[0] < 1 + len ? -EIO : 0;
}

int mo_w1_transfer(struct mo_onewire *w, const struct mo_w1_bits *bits, u8 *buf,
		   unsigned int count)
{
	size_t len = BITS_TO_BYTES(count);
	u8 packet[1 + MO_PACKET_MAX], *data = packet + 2;
	struct mo_reply reply = { MO_EXPECT_PACKETS, packet, sizeof(packet) };
	int err;

	if (w->dialect.bare)
		reply = (struct mo_reply){ MO_EXPECT_BYTES, data, len };
	err = mo_w1_command(w, bits, count, &reply);
	if (!err && count && !w->dialect.bare)
		err = mo_w1_check_packet(packet, len);
	if (!err)
		mo_w1_copy(&w->dialect, buf, data, len);
	return err;
}

/* No device answers this command, so the bus reads as ones in either order of bits. */
static int mo_w1_learn_framing(struct mo_onewire *w)
{
	static const struct mo_w1_bits nothing = { true, 8, { 0xff } };
	u8 packet[1 + MO_PACKET_MAX];
	struct mo_reply reply = { MO_EXPECT_ONES, packet, sizeof(packet) };
	int err = mo_w1_command(w, &nothing, 8, &reply);

	w->dialect.bare = !reply.len;
	return err || w->dialect.bare ? err : mo_w1_check_packet(packet, 1);
}

/* Return: 1 if a device pulls any of so many bits low after @bits, 0, or an error. */
static int mo_w1_answered(struct mo_onewire *w, const struct mo_w1_bits *bits, size_t len)
{
	u8 bytes[sizeof(u64)];

	return mo_w1_transfer(w, bits, bytes, 8 * len) ?: !!memchr_inv(bytes, 0xff, len);
}

/*
 * "Read ROM" in the wrong order of bits is "skip ROM", which gets no answer. That
 * tells more than the address's CRC, which fails once several devices answer at once.
 *
 * Return: as mo_w1_answered(), for the address's first byte.
 */
static int mo_w1_try_order(struct mo_onewire *w, bool msb_first)
{
	static const struct mo_w1_bits read_rom = { true, 8, { MO_W1_READ_ROM } };

	w->dialect.msb_first = msb_first;
	return mo_w1_answered(w, &read_rom, 1);
}

int mo_w1_learn_dialect(struct mo_onewire *w)
{
	static const struct mo_w1_bits go_on;
	int result, order, works[2], continues = 0;

	if (READ_ONCE(w->dialect.known))
		return 0;

	result = mo_w1_learn_framing(w);
	for (order = 0; result >= 0 && order < ARRAY_SIZE(works); order++) {
		result = mo_w1_try_order(w, order);
		works[order] = result;
		/* The rest of the address shows whether the display has left the device alone. */
		if (result > 0) {
			result = mo_w1_answered(w, &go_on, sizeof(u64) - 1);
			continues = result;
		}
	}
	if (result < 0)
		return result;
	/* Both, if the bus is shorted or a reply was damaged. */
	if (works[0] == works[1])
		return works[0] ? -EIO : -ENXIO;

	w->dialect.msb_first = works[1];
	w->dialect.continues = continues;
	WRITE_ONCE(w->dialect.known, true);
	return 0;
}
