// SPDX-License-Identifier: GPL-2.0
/* One 1-Wire transaction, as the display runs it. */
#include <linux/bitops.h>
#include <linux/string.h>

#include "../display/ask.h"
#include "onewire.h"

#define MO_W1_NO_DEVICES	2	/* the display's error code */

void mo_w1_append(struct mo_w1_bits *bits, u8 value, unsigned int count)
{
	for (; count; count--, value >>= 1, bits->count++)
		bits->bytes[bits->count / 8] |= (value & 1) << bits->count % 8;
}

int mo_w1_transfer(struct mo_display *mo, const struct mo_w1_bits *bits, u8 *buf,
		   unsigned int count)
{
	size_t out = BITS_TO_BYTES(bits->count), in = BITS_TO_BYTES(count);
	u8 args[3 + MO_W1_MAX_BYTES] = { bits->reset ? MO_W1_RESET : 0, bits->count, count };
	u8 packet[1 + MO_PACKET_MAX];
	struct mo_reply reply = { MO_EXPECT_PACKETS, packet, sizeof(packet) };
	int err;

	memcpy(args + 3, bits->bytes, out);
	err = mo_onewire_command(mo, MO_OP_W1_TRANSFER, args, 3 + out, count ? &reply : NULL);
	if (err || !count)
		return err;

	/* The length, the error code, the data, and perhaps a CRC. */
	if (packet[1] == MO_W1_NO_DEVICES)
		return -ENXIO;
	if (packet[1] || packet[0] < 1 + in)
		return -EIO;
	memcpy(buf, packet + 2, in);
	return 0;
}
