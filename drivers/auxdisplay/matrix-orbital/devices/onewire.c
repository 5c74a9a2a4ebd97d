// SPDX-License-Identifier: GPL-2.0
/*
 * The 1-Wire bus master.
 *
 * The w1 core resets, writes and reads in separate calls. The display runs whole
 * transactions, and may not be able to continue one. So what has no effect by
 * itself, such as the reset, the selection and a read command, is held back to
 * go out with what follows. Anything else is sent at once, because its caller
 * may now be timing a conversion.
 */
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../display/ask.h"
#include "../display/health.h"
#include "devices.h"
#include "onewire.h"

#define MO_W1_WRITE_SCRATCHPAD	0x4e
/* Besides the data, a reply holds a header, an error code and maybe a CRC. */
#define MO_W1_REPLY_OVERHEAD	(MO_PACKET_OVERHEAD + 2)
#define MO_W1_REPAIR_POLL_MS	20
#define MO_W1_REPAIR_POLLS	100

/* Read scratchpad (two forms), power supply, memory (two forms) and port. */
static const u8 mo_w1_read_commands[] = { 0xbe, 0xaa, 0xb4, 0xf0, 0xa5, 0xf5 };

/* Return: true once a link that has just fallen out of step is back. */
static bool mo_w1_wait_repair(struct mo_display *mo)
{
	unsigned int polls = MO_W1_REPAIR_POLLS;

	while (mo_can_ask(mo) == -ETIMEDOUT && mo_responding(mo) && polls--)
		msleep(MO_W1_REPAIR_POLL_MS);
	return !mo_can_ask(mo);
}

/* Send what is held, then read @count bits; all ones if that fails, as from an idle bus. */
static int mo_w1_flush(struct mo_onewire *w, u8 *buf, unsigned int count)
{
	int err = mo_w1_transfer(w->mo, &w->held, buf, count);

	/* No caller hears of a lost convert command: it would read the last result. */
	if (err && err != -ENXIO && w->held.reset && mo_w1_wait_repair(w->mo))
		err = mo_w1_transfer(w->mo, &w->held, buf, count);
	if (err && count)
		memset(buf, 0xff, BITS_TO_BYTES(count));
	memset(&w->held, 0, sizeof(w->held));
	return err;
}

static bool mo_w1_may_hold(const struct mo_w1_bits *held)
{
	unsigned int selection = held->bytes[0] == MO_W1_MATCH_ROM ? 9 : 1;
	u8 command = held->bytes[selection];

	if (!held->reset)
		return false;
	if (held->count < 8 * (selection + 1))
		return true;
	if (command == MO_W1_WRITE_SCRATCHPAD)
		return held->count == 8 * (selection + 1);
	return memchr(mo_w1_read_commands, command, sizeof(mo_w1_read_commands));
}

static void mo_w1_write(struct mo_onewire *w, const u8 *buf, int len, unsigned int bits_each)
{
	for (; len > 0; len--) {
		if (w->held.count + bits_each > 8 * MO_W1_MAX_BYTES)
			mo_w1_flush(w, NULL, 0);
		mo_w1_append(&w->held, *buf++, bits_each);
	}
	if (w->held.count && !mo_w1_may_hold(&w->held))
		mo_w1_flush(w, NULL, 0);
}

/* Return: 0 for "a device answered", which only the transaction itself will tell. */
static u8 mo_w1_reset_bus(void *data)
{
	struct mo_onewire *w = data;

	w->held = (struct mo_w1_bits){ .reset = true };
	return !mo_w1_wait_repair(w->mo);
}

static void mo_w1_write_block(void *data, const u8 *buf, int len)
{
	mo_w1_write(data, buf, len, 8);
}

static void mo_w1_write_byte(void *data, u8 byte)
{
	mo_w1_write(data, &byte, 1, 8);
}

static u8 mo_w1_read_block(void *data, u8 *buf, int len)
{
	struct mo_onewire *w = data;
	int reply_max = mo_port_type(w->mo)->reply_max;
	int most = reply_max ? reply_max - MO_W1_REPLY_OVERHEAD : MO_W1_MAX_BYTES;
	int done, err = 0;

	memset(buf, 0xff, len);
	for (done = 0; !err && done < len; done += most)
		err = mo_w1_flush(w, buf + done, 8 * min(len - done, most));
	/* A device that has left reads as all ones on any master. */
	return err && err != -ENXIO ? 0 : len;
}

static u8 mo_w1_read_byte(void *data)
{
	u8 byte;

	mo_w1_flush(data, &byte, 8);
	return byte;
}

/* On the wire, writing a one and reading are the same. */
static u8 mo_w1_touch_bit(void *data, u8 bit)
{
	if (bit)
		mo_w1_flush(data, &bit, 1);
	else
		mo_w1_write(data, &bit, 1, 1);
	return bit & 1;
}

static void *mo_onewire_add(struct mo_display *mo)
{
	struct mo_onewire *w;
	int err;

	if (device_property_present(mo_dev(mo), "matrix-orbital,no-onewire"))
		return ERR_PTR(-EOPNOTSUPP);

	w = kzalloc(sizeof(*w), GFP_KERNEL);
	if (!w)
		return ERR_PTR(-ENOMEM);
	w->mo = mo;
	w->master = (struct w1_bus_master){
		.data = w,
		.reset_bus = mo_w1_reset_bus,
		.touch_bit = mo_w1_touch_bit,
		.write_byte = mo_w1_write_byte,
		.write_block = mo_w1_write_block,
		.read_byte = mo_w1_read_byte,
		.read_block = mo_w1_read_block,
		.search = mo_w1_search,
	};

	err = mo_w1_add_master(&w->master);
	if (!err)
		return w;
	kfree(w);
	return ERR_PTR(err);
}

static void mo_onewire_remove(void *data)
{
	struct mo_onewire *w = data;

	mo_w1_remove_master(&w->master, READ_ONCE(w->bus));
	kfree(w);
}

const struct mo_part mo_onewire_part = {
	.needs = MO_F_ONEWIRE,
	.add = mo_onewire_add,
	.remove = mo_onewire_remove,
};
