// SPDX-License-Identifier: GPL-2.0
/*
 * The 1-Wire bus master.
 *
 * The w1 core resets, writes and reads in separate calls, and the display runs whole
 * transactions. The reset and the selection of a device go out with what follows.
 * Anything else is sent at once, because its caller may now be timing a conversion,
 * and the same code reads on one chip and converts on another.
 *
 * A display may be unable to continue a transaction. It is then run again from its
 * reset, where that does no harm, and an EEPROM is asked anew for each piece of a long
 * read. Anything else fails.
 */
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../display/display.h"
#include "../devices/devices.h"
#include "master.h"

#define MO_W1_SET_LATCHES	0x5a
#define MO_W1_READ_MEMORY	0xf0
/* Besides the data, a reply holds a header, an error code and maybe a CRC. */
#define MO_W1_REPLY_OVERHEAD	(MO_PACKET_OVERHEAD + 2)
#define MO_W1_REPAIR_POLL_MS	20
#define MO_W1_REPAIR_POLLS	100

/* Function commands that leave a chip the same whether it gets them once or twice. */
static const u8 mo_w1_repeatable_commands[] = {
	0xbe, 0xaa, 0xb4, 0xf0, 0xa5, 0xf5,	/* read a scratchpad, supply, memory or port */
	0x4e, 0x0f,				/* write a scratchpad */
};

/* EEPROMs whose "read memory" takes an address of two bytes, and then gives only data. */
static const u8 mo_w1_eeprom_families[] = { 0x1c, 0x23, 0x2d, 0x43 };

/* Return: true once a link that has just fallen out of step is back. */
static bool mo_w1_wait_repair(struct mo_display *mo)
{
	unsigned int polls = MO_W1_REPAIR_POLLS;

	while (mo_can_ask(mo) == -ETIMEDOUT && mo_responding(mo) && polls--)
		msleep(MO_W1_REPAIR_POLL_MS);
	return !mo_can_ask(mo);
}

/* The ROM command, and the address that belongs to it. */
static unsigned int mo_w1_selection_bytes(const struct mo_w1_bits *bits)
{
	return bits->bytes[0] == MO_W1_MATCH_ROM ? 9 : 1;
}

/* Add the first @count bits of @bytes, or ones if that is NULL. Return: false if it is full. */
static bool mo_w1_extend(struct mo_w1_bits *bits, const u8 *bytes, unsigned int count)
{
	unsigned int i;

	if (bits->count + count > 8 * MO_W1_MAX_BYTES)
		return false;
	for (i = 0; i < count; i++)
		mo_w1_append(bits, bytes ? bytes[i / 8] >> i % 8 : 1, 1);
	return true;
}

static bool mo_w1_repeatable(const struct mo_w1_bits *bits)
{
	unsigned int selection = mo_w1_selection_bytes(bits);
	u8 command = bits->bytes[selection];

	if (!bits->reset)
		return false;
	/* With more arguments it is a DS28E17's write to an I2C chip. */
	if (command == MO_W1_SET_LATCHES)
		return bits->count <= 8 * (selection + 3);
	return memchr(mo_w1_repeatable_commands, command, sizeof(mo_w1_repeatable_commands));
}

/* Send what is held, then read @count bits. */
static int mo_w1_send(struct mo_onewire *w, u8 *buf, unsigned int count)
{
	struct mo_w1_bits *all = &w->past;
	bool may_restart;
	int err;

	if (w->held.reset)
		*all = w->held;
	else if (!mo_w1_extend(all, w->held.bytes, w->held.count))
		all->reset = false;
	/* A selection alone toggles a DS2405, so it must not come twice. */
	if (w->held.reset)
		may_restart = count || all->count > 8 * mo_w1_selection_bytes(all);
	else
		may_restart = mo_w1_repeatable(all);
	if (!w->held.reset && !may_restart && !w->dialect.continues)
		return -EOPNOTSUPP;

	err = mo_w1_transfer(w, may_restart && !w->dialect.continues ? all : &w->held, buf, count);
	/* No caller hears of a lost convert command: it would read the last result. */
	if (err && err != -ENXIO && may_restart && mo_w1_wait_repair(w->mo))
		err = mo_w1_transfer(w, all, buf, count);

	if (!mo_w1_extend(all, NULL, count))
		all->reset = false;
	return err;
}

/* The same, but what cannot be read is all ones, as from an idle bus. */
static int mo_w1_flush(struct mo_onewire *w, u8 *buf, unsigned int count)
{
	int err = w->failed ? -EIO : mo_w1_send(w, buf, count);

	if (err && count)
		memset(buf, 0xff, BITS_TO_BYTES(count));
	/* Few of the chips' drivers look at a read's result, so only the log can tell. */
	if (err == -EOPNOTSUPP)
		dev_warn_ratelimited(mo_dev(w->mo), "the display cannot continue a 1-Wire transaction; the rest is lost, and reads as FF\n");
	else if (err && err != -ENXIO && count && !mo_stopping(w->mo))
		dev_warn_ratelimited(mo_dev(w->mo), "a 1-Wire read has failed, and gives FF: %pe\n",
				     ERR_PTR(err));
	w->failed = err && err != -ENXIO;
	memset(&w->held, 0, sizeof(w->held));
	return err;
}

static void mo_w1_write(struct mo_onewire *w, const u8 *buf, int len, unsigned int bits_each)
{
	struct mo_w1_bits *held = &w->held;

	for (; len > 0; len--) {
		if (held->count + bits_each > 8 * MO_W1_MAX_BYTES)
			mo_w1_flush(w, NULL, 0);
		mo_w1_append(held, *buf++, bits_each);
	}
	if (held->count > (held->reset ? 8 * mo_w1_selection_bytes(held) : 0))
		mo_w1_flush(w, NULL, 0);
}

/* Return: 0 for "a device answered", though after the first only a transaction will tell. */
static u8 mo_w1_reset_bus(void *data)
{
	struct mo_onewire *w = data;

	/* Being selected is all that it takes to switch a DS2405. */
	if (w->held.count)
		mo_w1_flush(w, NULL, 0);
	w->held = (struct mo_w1_bits){ .reset = true };
	w->failed = !mo_w1_wait_repair(w->mo) || mo_w1_learn_dialect(w);
	return w->failed;
}

static void mo_w1_write_block(void *data, const u8 *buf, int len)
{
	mo_w1_write(data, buf, len, 8);
}

static void mo_w1_write_byte(void *data, u8 byte)
{
	mo_w1_write(data, &byte, 1, 8);
}

/* Whether the bus has just seen the command that starts an EEPROM's data, and no more. */
static bool mo_w1_reads_eeprom(struct mo_onewire *w)
{
	static const struct mo_w1_bits read_rom = { true, 8, { MO_W1_READ_ROM } };
	const struct mo_w1_bits *past = &w->past;
	unsigned int selection = mo_w1_selection_bytes(past);
	u8 family = past->bytes[1];

	if (w->failed || w->held.reset || w->held.count || !past->reset ||
	    past->count != 8 * (selection + 3) || past->bytes[selection] != MO_W1_READ_MEMORY)
		return false;
	/* A device that is alone on the bus is selected without its address. */
	if (past->bytes[0] != MO_W1_MATCH_ROM &&
	    (past->bytes[0] != MO_W1_SKIP_ROM || mo_w1_transfer(w, &read_rom, &family, 8)))
		return false;
	return memchr(mo_w1_eeprom_families, family, sizeof(mo_w1_eeprom_families));
}

/* Hold @command, which reads an EEPROM, with its address moved on by @offset. */
static void mo_w1_seek(struct mo_onewire *w, const struct mo_w1_bits *command, unsigned int offset)
{
	u8 *address = w->held.bytes + mo_w1_selection_bytes(command) + 1;

	w->held = *command;
	offset += address[0] | address[1] << 8;
	address[0] = offset;
	address[1] = offset >> 8;
}

static u8 mo_w1_read_block(void *data, u8 *buf, int len)
{
	struct mo_onewire *w = data;
	int reply_max = mo_link_type(w->mo)->reply_max;
	int most = reply_max ? reply_max - MO_W1_REPLY_OVERHEAD : MO_W1_MAX_BYTES;
	bool seeks = len > most && !w->dialect.continues && mo_w1_reads_eeprom(w);
	struct mo_w1_bits command = w->past;
	int done, err = 0;

	memset(buf, 0xff, len);
	for (done = 0; !err && done < len; done += most) {
		if (seeks)
			mo_w1_seek(w, &command, done);
		err = mo_w1_flush(w, buf + done, 8 * min(len - done, most));
	}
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
	struct w1_master *bus;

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
	w->failed = true;

	bus = mo_w1_add_master(&w->master, mo_dev(mo));
	if (IS_ERR(bus)) {
		kfree(w);
		return bus;
	}
	w->bus = bus;
	return w;
}

/* A display that comes back may be another unit. */
static void mo_onewire_forget_dialect(void *data)
{
	struct mo_onewire *w = data;

	WRITE_ONCE(w->dialect.known, false);
}

static void mo_onewire_remove(void *data)
{
	struct mo_onewire *w = data;

	mo_w1_remove_master(&w->master, w->bus);
	kfree(w);
}

const struct mo_part mo_onewire_part = {
	.name = "1-Wire bus",
	.needs = MO_F_ONEWIRE,
	.add = mo_onewire_add,
	.remove = mo_onewire_remove,
	.responding_changed = mo_onewire_forget_dialect,
};
