/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the 1-Wire master share. */
#ifndef _MO_ONEWIRE_H
#define _MO_ONEWIRE_H

#include <linux/w1.h>

#include "../display/display.h"

#define MO_W1_DEVICES		32
#define MO_W1_SEARCH_PACKET	11	/* as stored: length, error, address, check */

#define MO_W1_READ_ROM		0x33
#define MO_W1_MATCH_ROM		0x55
#define MO_W1_SKIP_ROM		0xcc
#define MO_W1_SEARCH_ROM	0xf0

/**
 * struct mo_w1_bits - a transaction being put together
 * @reset: it starts with a bus reset
 * @count: bits in @bytes
 * @bytes: the bits to write, least significant first; the rest are 0
 */
struct mo_w1_bits {
	bool reset;
	unsigned int count;
	u8 bytes[MO_W1_MAX_BYTES];
};

/**
 * struct mo_w1_dialect - what the manuals leave open about a display's transactions
 * @known: the rest has been found out, which takes a device on the bus
 * @bare: a reply is the bytes that were read, and no packet
 * @msb_first: the first bit on the bus is a byte's highest
 * @continues: a transaction without a reset goes on where the last one ended
 */
struct mo_w1_dialect {
	bool known;
	bool bare;
	bool msb_first;
	bool continues;
};

/**
 * struct mo_onewire - the bus master's data
 * @mo: the display
 * @master: the callbacks
 * @bus: the w1 core's side
 * @dialect: the display's. This and the next three are under the bus's bus_mutex
 * @held: what callers have written and is not sent yet
 * @past: what the bus has seen since its reset, with ones for what was read; it
 *	lacks the reset once that is too much to send again
 * @failed: some of it was lost, so nothing more is sent until the next reset
 * @ignored: searches in a row without an answer. This and the rest are under
 *	the bus's mutex
 * @shortcuts: searches since every branch was last walked
 * @overlap: the AND of all addresses at that time
 * @found: addresses in @rom
 * @rom: the devices on the bus
 * @packets: the display's answer to a search
 */
struct mo_onewire {
	struct mo_display *mo;
	struct w1_bus_master master;
	struct w1_master *bus;
	struct mo_w1_dialect dialect;
	struct mo_w1_bits held;
	struct mo_w1_bits past;
	bool failed;
	unsigned int ignored;
	unsigned int shortcuts;
	u64 overlap;
	unsigned int found;
	u64 rom[MO_W1_DEVICES];
	u8 packets[MO_W1_DEVICES * MO_W1_SEARCH_PACKET];
};

/**
 * mo_w1_append() - add bits to a transaction that has room for them
 * @bits: the transaction
 * @value: the bits, least significant first
 * @count: their number, up to 8
 */
void mo_w1_append(struct mo_w1_bits *bits, u8 value, unsigned int count);

/**
 * mo_w1_learn_dialect() - find out the display's dialect, unless it is known
 * @w: the master
 *
 * Return: 0, -ENXIO if no device is there, or another error.
 */
int mo_w1_learn_dialect(struct mo_onewire *w);

/**
 * mo_w1_transfer() - run one transaction
 * @w: the master, which knows the dialect
 * @bits: what to write
 * @buf: for what is read afterwards
 * @count: bits to read
 *
 * Return: 0, -ENXIO if no device is there, or another error.
 */
int mo_w1_transfer(struct mo_onewire *w, const struct mo_w1_bits *bits, u8 *buf,
		   unsigned int count);

/**
 * mo_w1_search() - the bus master's search callback
 * @data: the &struct mo_onewire
 * @master: the bus
 * @type: the search command
 * @found: called with each address
 */
void mo_w1_search(void *data, struct w1_master *master, u8 type, w1_slave_found_callback found);

/**
 * mo_w1_add_master() - w1_add_master_device(), safe beside other displays' removals
 * @master: the callbacks
 * @dev: any device that is registered
 *
 * Return: the w1 core's side of the bus, or an ERR_PTR().
 */
struct w1_master *mo_w1_add_master(struct w1_bus_master *master, struct device *dev);

/**
 * mo_w1_remove_master() - w1_remove_master_device(), safe while slaves are being read
 * @master: the callbacks
 * @bus: the w1 core's side
 */
void mo_w1_remove_master(struct w1_bus_master *master, struct w1_master *bus);

/**
 * mo_w1_lock_bus() - keep slave drivers off the bus, during a search
 * @bus: the bus
 */
void mo_w1_lock_bus(struct w1_master *bus);

/**
 * mo_w1_unlock_bus() - undo mo_w1_lock_bus()
 * @bus: the bus
 */
void mo_w1_unlock_bus(struct w1_master *bus);

/**
 * mo_w1_search_requested() - why the present search runs
 * @bus: the bus
 *
 * Return: true if a user has asked for it.
 */
bool mo_w1_search_requested(const struct w1_master *bus);

/**
 * mo_w1_stop_searches() - make the present search the last, until a user asks again
 * @bus: the bus
 */
void mo_w1_stop_searches(struct w1_master *bus);

#endif
