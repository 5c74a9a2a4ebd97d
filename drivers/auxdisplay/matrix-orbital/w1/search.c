// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the devices on the 1-Wire bus.
 *
 * The display can do that itself. But where the link limits a reply, its answer
 * would not fit, so the driver walks the tree of addresses a bit at a time.
 * Each step is a whole transaction that repeats the steps before it, so nothing
 * depends on the display continuing one. That takes seconds for each device, and
 * is done only when the bus seems to have changed, and now and then to be sure.
 */
#include <linux/delay.h>

#include "../display/display.h"
#include "master.h"

#define MO_W1_IGNORED_MAX	3
#define MO_W1_SHORTCUTS		5	/* between two full walks */
#define MO_W1_STEP_PAUSE_MS	10	/* lets text and keys have the link */

/* In the answer to a step: which values the devices have at the next bit. */
#define MO_W1_NO_ZERO		BIT(0)
#define MO_W1_NO_ONE		BIT(1)

static u64 mo_w1_address(const u8 *bytes)
{
	__le64 rom;

	memcpy(&rom, bytes, sizeof(rom));
	return le64_to_cpu(rom);
}

static int mo_w1_list(struct mo_onewire *w, struct w1_master *master)
{
	struct mo_reply reply = { MO_EXPECT_PACKETS, w->packets, sizeof(w->packets) };
	const u8 *p;
	int err;

	mo_w1_lock_bus(master);
	err = mo_onewire_command(w->mo, MO_OP_W1_SEARCH, NULL, 0, &reply);
	mo_w1_unlock_bus(master);

	/* The core checks each address, so even a broken list is of use. */
	w->found = 0;
	for (p = w->packets; p < w->packets + reply.len; p += 1 + p[0])
		if (p[0] > sizeof(u64) && !p[1] && w->found < MO_W1_DEVICES)
			w->rom[w->found++] = mo_w1_address(p + 2);
	return err;
}

/* Return: MO_W1_NO_* for bit @depth of the devices that match @rom so far, or an error. */
static int mo_w1_step(struct mo_onewire *w, u8 type, u64 rom, unsigned int depth)
{
	struct mo_w1_bits bits = { .reset = true };
	unsigned int i;
	u8 answer;
	int err;

	/* Each bit is two reads, which on the wire are ones, and the choice. */
	mo_w1_append(&bits, type, 8);
	for (i = 0; i < depth; i++)
		mo_w1_append(&bits, 3 | (rom >> i & 1) << 2, 3);

	err = mo_w1_transfer(w, &bits, &answer, 2);
	msleep(MO_W1_STEP_PAUSE_MS);
	return err ?: answer & (MO_W1_NO_ZERO | MO_W1_NO_ONE);
}

static bool mo_w1_present(struct mo_onewire *w, u64 rom)
{
	int answer = mo_w1_step(w, MO_W1_SEARCH_ROM, rom, 63);

	return answer >= 0 && !(answer & (rom >> 63 ? MO_W1_NO_ONE : MO_W1_NO_ZERO));
}

static int mo_w1_walk(struct mo_onewire *w, struct w1_master *master, u8 type)
{
	unsigned int depth = 0, branches;
	u64 rom = 0, forks = 0;
	int answer = 0;

	w->found = 0;
	/* Noise can fork at every bit, so dead ends count too. */
	for (branches = 0; branches < MO_W1_DEVICES; branches++) {
		mo_w1_lock_bus(master);
		for (; depth < 64; depth++) {
			answer = mo_w1_step(w, type, rom, depth);
			if (answer < 0 || answer == (MO_W1_NO_ZERO | MO_W1_NO_ONE))
				break;
			if (answer == MO_W1_NO_ZERO)
				rom |= BIT_ULL(depth);
			else if (!answer)
				forks |= BIT_ULL(depth);
		}
		mo_w1_unlock_bus(master);

		if (depth == 64)
			w->rom[w->found++] = rom;
		if (answer < 0 || !forks)
			break;

		/* Back to the last fork, to take its other branch. */
		depth = fls64(forks) - 1;
		forks &= ~BIT_ULL(depth);
		rom = (rom & (BIT_ULL(depth) - 1)) | BIT_ULL(depth);
		depth++;
	}
	return min(answer, 0);
}

/* Return: 1 if that has brought w->rom up to date, 0 if a walk must, or an error. */
static int mo_w1_shortcut(struct mo_onewire *w, bool asked)
{
	struct mo_w1_bits bits = { .reset = true, .count = 8, .bytes = { MO_W1_READ_ROM } };
	u8 bytes[sizeof(u64)];
	unsigned int i;
	bool changed;
	u64 overlap;
	int err;

	/* All devices answer this at once, and the wire ANDs them. */
	err = mo_w1_transfer(w, &bits, bytes, 64);
	if (err) {
		w->found = 0;
		return err;
	}

	overlap = mo_w1_address(bytes);
	changed = overlap != w->overlap || !w->found;
	w->overlap = overlap;
	if (asked || changed || w->shortcuts++ == MO_W1_SHORTCUTS) {
		w->shortcuts = 0;
		if (asked || !changed || !overlap || w1_calc_crc8(bytes, 7) != bytes[7])
			return 0;

		/* Probably a lone device. The next walk finds any that has all its ones. */
		w->rom[0] = overlap;
		w->found = 1;
	}
	for (i = 0; i < w->found; i++)
		if (!mo_w1_present(w, w->rom[i]))
			return 0;
	return 1;
}

static int mo_w1_find(struct mo_onewire *w, struct w1_master *master, u8 type)
{
	int result;

	if (type == MO_W1_SEARCH_ROM && !mo_link_type(w->mo)->reply_max)
		return mo_w1_list(w, master);

	mo_w1_lock_bus(master);
	result = mo_w1_learn_dialect(w);
	mo_w1_unlock_bus(master);
	if (result) {
		w->found = 0;
		return result;
	}

	if (type != MO_W1_SEARCH_ROM) {
		/* An alarm search finds only some, so no shortcut may build on it. */
		w->shortcuts = MO_W1_SHORTCUTS;
		return mo_w1_walk(w, master, type);
	}

	mo_w1_lock_bus(master);
	result = mo_w1_shortcut(w, mo_w1_search_requested(master));
	mo_w1_unlock_bus(master);
	if (result)
		return min(result, 0);

	result = mo_w1_walk(w, master, type);
	if (result)
		w->shortcuts = MO_W1_SHORTCUTS;
	return result;
}

void mo_w1_search(void *data, struct w1_master *master, u8 type, w1_slave_found_callback found)
{
	struct mo_onewire *w = data;
	unsigned int i;

	if (mo_can_ask(w->mo))
		return;

	/* Some units have no 1-Wire fitted, and each search would stall them. */
	if (mo_w1_find(w, master, type) != -ETIMEDOUT) {
		w->ignored = 0;
	} else if (++w->ignored == MO_W1_IGNORED_MAX) {
		mo_w1_stop_searches(master);
		dev_notice(mo_dev(w->mo), "the display ignores 1-Wire searches; write -1 to %s/w1_master_search to resume them\n",
			   dev_name(&master->dev));
		w->ignored = 0;
	}

	for (i = 0; i < w->found; i++)
		found(master, w->rom[i]);
}
