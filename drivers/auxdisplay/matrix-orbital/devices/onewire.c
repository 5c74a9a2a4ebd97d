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

#include "../link/exchange.h"
#include "onewire.h"
#include "../display/parts.h"

#define MO_W1_NO_DEVICES	2	/* the display's error code */
#define MO_W1_WRITE_SCRATCHPAD	0x4e
/* Besides the data, the reply buffer holds a header, an error code and maybe a CRC. */
#define MO_W1_I2C_READ_MAX	(MO_I2C_REPLY_MAX - MO_PACKET_OVERHEAD - 2)
#define MO_W1_REPAIR_POLL_MS	20
#define MO_W1_REPAIR_POLLS	100

/* Read scratchpad (two forms), power supply, memory (two forms) and port. */
static const u8 mo_w1_read_commands[] = { 0xbe, 0xaa, 0xb4, 0xf0, 0xa5, 0xf5 };

/* The w1 core walks its list of masters without a lock when it removes one. */
static DEFINE_MUTEX(mo_w1_masters_lock);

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
	mutex_lock(&mo->link.lock);
	err = mo_ask_onewire(mo, MO_OP_W1_TRANSFER, args, 3 + out, count ? &reply : NULL);
	mutex_unlock(&mo->link.lock);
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

/* Return: true once a link that has just fallen out of step is back. */
static bool mo_w1_wait_repair(struct mo_display *mo)
{
	unsigned int polls = MO_W1_REPAIR_POLLS;

	while (mo_can_ask(mo) == -ETIMEDOUT && READ_ONCE(mo->health.responding) && polls--)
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
	int most = mo_link_polled(&w->mo->link) ? MO_W1_I2C_READ_MAX : MO_W1_MAX_BYTES;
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

static int mo_onewire_add(struct mo_display *mo)
{
	struct mo_onewire *w;
	int err;

	if (device_property_present(mo->dev, "matrix-orbital,no-onewire"))
		return -EOPNOTSUPP;

	w = kzalloc(sizeof(*w), GFP_KERNEL);
	if (!w)
		return -ENOMEM;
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

	mutex_lock(&mo_w1_masters_lock);
	err = w1_add_master_device(&w->master);
	mutex_unlock(&mo_w1_masters_lock);
	if (err)
		kfree(w);
	else
		mo->onewire = w;
	return err;
}

/*
 * The w1 core has a slave's driver free its data first, and removes the attributes
 * that use it afterwards, so a reader of w1_therm's can oops. Remove them now, which
 * waits for their readers. The core does not mind finding them gone.
 */
static void mo_w1_end_readers(struct w1_master *bus)
{
	struct w1_slave *sl;

	mutex_lock(&bus->mutex);
	mutex_lock(&bus->list_mutex);
	list_for_each_entry(sl, &bus->slist, w1_slave_entry) {
		const struct w1_family_ops *fops = sl->family->fops;

		/* bus->mutex keeps a slave in place, unless it has expired already. */
		if (!sl->ttl || !fops || !fops->remove_slave)
			continue;
		/* A reader may be waiting for a bulk conversion, which needs the list. */
		mutex_unlock(&bus->list_mutex);
		sysfs_remove_groups(&sl->dev.kobj, fops->groups);
		mutex_lock(&bus->list_mutex);
	}
	mutex_unlock(&bus->list_mutex);
	mutex_unlock(&bus->mutex);
}

static void mo_onewire_remove(struct mo_display *mo)
{
	struct mo_onewire *w = mo->onewire;
	struct w1_master *bus = READ_ONCE(w->bus);

	if (bus)
		mo_w1_end_readers(bus);
	mutex_lock(&mo_w1_masters_lock);
	w1_remove_master_device(&w->master);
	mutex_unlock(&mo_w1_masters_lock);
	kfree(w);
}

const struct mo_part mo_onewire_part = {
	.needs = MO_F_ONEWIRE,
	.add = mo_onewire_add,
	.remove = mo_onewire_remove,
};
