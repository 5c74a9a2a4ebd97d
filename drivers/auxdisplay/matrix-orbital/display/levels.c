// SPDX-License-Identifier: GPL-2.0
/*
 * Sends the brightness, the contrast and the colour, which some displays cannot set without
 * storing them in their EEPROM.
 *
 * Each change then counts against the limit on saves, which one fade would use up. So a value
 * that follows another closely is held back until it has stood for a moment.
 */
#include <linux/bitops.h>

#include "private.h"

#define MO_SETTLE_MS	500
#define MO_LEVEL_BITS	(BIT(MO_SET_BRIGHTNESS) | BIT(MO_SET_COLOR) | BIT(MO_SET_CONTRAST))

static void mo_send_unsettled_locked(struct mo_display *mo)
{
	if (mo->levels.unsettled)
		mo_mark_unsent_locked(mo, mo->levels.unsettled);
	mo->levels.unsettled = 0;
}

static void mo_settle_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, levels.work.work);

	spin_lock_irq(&mo->lock);
	mo_send_unsettled_locked(mo);
	spin_unlock_irq(&mo->lock);
}

void mo_levels_init(struct mo_display *mo)
{
	INIT_DELAYED_WORK(&mo->levels.work, mo_settle_work);
}

/* No value is held back from a call with @hurry until the matching one without. */
void mo_levels_hurry(struct mo_display *mo, bool hurry)
{
	spin_lock_irq(&mo->lock);
	mo->levels.hurried += hurry ? 1 : -1;
	mo_send_unsettled_locked(mo);
	spin_unlock_irq(&mo->lock);
}

static struct mo_level *mo_level_of(struct mo_display *mo, enum mo_setting which)
{
	static_assert(HWEIGHT32(MO_LEVEL_BITS) == ARRAY_SIZE(mo->levels.level));

	return &mo->levels.level[hweight32(MO_LEVEL_BITS & (BIT(which) - 1))];
}

/* Returns true if @value is to wait. The paint worker is then woken for it again. */
static bool mo_hold_back(struct mo_display *mo, enum mo_setting which, u32 value)
{
	unsigned long settle = msecs_to_jiffies(MO_SETTLE_MS);
	struct mo_level *level = mo_level_of(mo, which);
	bool passing = level->wanted && jiffies - level->changed_at < settle;

	if (value != level->wanted)
		level->changed_at = jiffies;
	level->wanted = value;

	spin_lock_irq(&mo->lock);
	passing &= value != level->stored && !mo->levels.hurried;
	if (passing) {
		mo->levels.unsettled |= BIT(which);
		if (!delayed_work_pending(&mo->levels.work))
			mo_work_after(mo, &mo->levels.work, settle);
	}
	spin_unlock_irq(&mo->lock);
	return passing;
}

/* The user has stored a colour, which replaces the one that was set. Needs the link's lock. */
void mo_forget_color(struct mo_display *mo)
{
	mo_level_of(mo, MO_SET_COLOR)->stored = 0;
	spin_lock_irq(&mo->lock);
	mo->settings.set &= ~BIT(MO_SET_COLOR);
	mo->levels.unsettled &= ~BIT(MO_SET_COLOR);
	mo->unsent &= ~BIT(MO_SET_COLOR);
	spin_unlock_irq(&mo->lock);
}

static int mo_send_save_color(struct mo_link *link, const void *rgb)
{
	return mo_send(link, MO_OP_SAVE_COLOR, rgb, MO_RGB);
}

/*
 * Send a setting of at most three bytes, with the link's lock held. -EAGAIN means that it
 * is left for later.
 */
int mo_send_level(struct mo_display *mo, enum mo_setting which, enum mo_op op, const u8 *args,
		  size_t len)
{
	/* Adafruit's backpack stores only new values. The vendor's colour is stored every time. */
	bool always_saves = op == MO_OP_SAVE_COLOR;
	struct mo_link *link = &mo->link;
	struct mo_level *level;
	u32 value = 1;
	size_t i;
	int err;

	if (!always_saves && !mo_op_autosaves(mo_caps(mo), op))
		return mo_send(link, op, args, len);

	level = mo_level_of(mo, which);
	for (i = 0; i < len; i++)
		value = value << BITS_PER_BYTE | args[i];
	if (mo_hold_back(mo, which, value))
		return -EAGAIN;
	if (value == level->stored)
		return always_saves ? 0 : mo_send(link, op, args, len);

	/* No refresh repeats the vendor's colour, so it waits until the display will take it. */
	if (always_saves && ((mo_version(mo) && !mo_link_in_step(link)) ||
			     mo->eeprom.lock & mo_op_lock(op)))
		return -EAGAIN;
	err = mo_link_count_save(link);
	if (err)
		return err;
	if (!always_saves) {
		level->stored = value;
		return mo_send(link, op, args, len);
	}

	mo->eeprom.saved[MO_ITEM_COLOR] = 0;
	err = mo_send_checked(link, mo_send_save_color, args, MO_COMMAND_MAX);
	level->stored = err ? 0 : value;
	return err;
}
