// SPDX-License-Identifier: GPL-2.0
/*
 * Saves. A cell lasts about 100,000 writes, which a loop would use up in an hour.
 * So a repeated value is not sent, and the rest are limited to a burst that is
 * enough to provision a display, and then a rate that a cell bears for ten years.
 */
#include <linux/ktime.h>
#include <linux/siphash.h>

#include "../link/exchange.h"

#define MO_SAVE_BURST		100
#define MO_SAVE_EVERY_S		3600
#define MO_SPEED_SETTLE_MS	100

int mo_eeprom_spend(struct mo_display *mo)
{
	struct mo_eeprom *e = &mo->eeprom;
	time64_t now = ktime_get_boottime_seconds();

	for (; e->spent && now - e->spent_at >= MO_SAVE_EVERY_S; e->spent--)
		e->spent_at += MO_SAVE_EVERY_S;
	if (!e->spent)
		e->spent_at = now;

	if (e->spent >= MO_SAVE_BURST) {
		if (!e->refused)
			dev_warn(mo->dev, "too many saves; the EEPROM now takes one an hour\n");
		e->refused = true;
		return -EAGAIN;
	}
	e->refused = false;
	e->spent++;
	mo->link.count.saves++;
	return 0;
}

static u64 mo_hash(const void *value, size_t len)
{
	static const siphash_key_t key;

	return siphash(value, len, &key) ?: 1;
}

/* Return: 1 if the item is to be saved now, 0 if it has that value, or an error. */
static int mo_save_begin(struct mo_display *mo, enum mo_item item, u8 lock, u64 hash)
{
	int err;

	if (mo->eeprom.lock & lock)
		return -EPERM;
	if (mo->eeprom.saved[item] == hash)
		return 0;
	err = mo_eeprom_spend(mo);
	if (err)
		return err;
	mo->eeprom.saved[item] = 0;
	return 1;
}

/*
 * A display that was answering and now is not may have missed the save, and the
 * user must hear of that. One that never answers has to be taken on trust.
 */
static int mo_save_end(struct mo_display *mo, enum mo_item item, u64 hash)
{
	int err = mo->version ? mo_ping(mo) : 0;

	if (!err)
		mo->eeprom.saved[item] = hash;
	return err;
}

/* Bytes sent while the link is out of step could land in the middle of a command. */
static int mo_save_lock(struct mo_display *mo)
{
	mutex_lock(&mo->link.lock);
	return mo->version ? mo_can_ask(mo) : 0;
}

int mo_save(struct mo_display *mo, enum mo_item item, enum mo_op op, const u8 *args, size_t len)
{
	u64 hash = mo_hash(args, len);
	u8 bytes[MO_COMMAND_MAX];
	int err = mo_save_lock(mo) ?: mo_encode(&mo->caps, op, args, len, bytes);

	if (err > 0)
		err = mo_save_begin(mo, item, mo_op_lock(op), hash);
	if (err > 0) {
		err = mo_send(mo, op, args, len) ?: mo_save_end(mo, item, hash);
		/* Surplus blanks may have been printed, or the bank in use changed. */
		if (item == MO_ITEM_SCREEN || item >= MO_ITEM_GLYPH)
			mo_request(mo, BIT(MO_DRAW_DOUBT));
	}
	mutex_unlock(&mo->link.lock);
	return err;
}

/* Settings that have no save command of their own go out with Remember on. */
static int mo_remember(struct mo_display *mo, const struct mo_settings *s)
{
	unsigned long wanted = s->set & (BIT(MO_SET_LIGHT) | BIT(MO_SET_KEY_LIGHT) |
					 BIT(MO_SET_DEBOUNCE));
	unsigned int which;
	int err;

	if (mo_has(mo, MO_F_LED_COMMAND))
		wanted |= s->set & MO_SET_INDICATORS;
	if (!wanted)
		return 0;

	mo->eeprom.remembering = true;
	err = mo_send1(mo, MO_OP_REMEMBER, 1);
	for_each_set_bit(which, &wanted, MO_SETTINGS)
		err = err ?: mo_send_setting(mo, which, s->value[which]);
	mo->eeprom.remembering = false;

	/* "Off" goes out again before the next command, in case this one is lost. */
	mo->eeprom.remember_unsure = true;
	return mo_send1(mo, MO_OP_REMEMBER, 0) ?: err;
}

static int mo_save_indicator(struct mo_display *mo, unsigned int index, u8 color)
{
	u8 outputs = mo_indicator_outputs(mo, color);

	return mo_send(mo, MO_OP_SAVE_GPO, (u8[]){ 2 * index + 1, outputs & 1 }, 2) ?:
	       mo_send(mo, MO_OP_SAVE_GPO, (u8[]){ 2 * index + 2, outputs >> 1 }, 2);
}

static int mo_send_saves(struct mo_display *mo, const struct mo_settings *s)
{
	u8 level = s->value[MO_SET_BRIGHTNESS];
	unsigned int i;
	int err = 0;

	if (s->set & BIT(MO_SET_BRIGHTNESS))
		err = mo_has(mo, MO_F_VFD) ?
		      mo_send1(mo, MO_OP_SAVE_VFD_DIM, MO_VFD_LEVELS - level) :
		      mo_send1(mo, MO_OP_SAVE_BRIGHTNESS, level);
	if (!err && s->set & BIT(MO_SET_CONTRAST))
		err = mo_send1(mo, MO_OP_SAVE_CONTRAST, s->value[MO_SET_CONTRAST]);
	for (i = 0; !err && i < MO_INDICATORS; i++)
		if (s->set & BIT(MO_SET_INDICATOR + i) && !mo_has(mo, MO_F_LED_COMMAND))
			err = mo_save_indicator(mo, i, s->value[MO_SET_INDICATOR + i]);
	return err ?: mo_remember(mo, s);
}

int mo_save_settings(struct mo_display *mo)
{
	struct mo_settings s;
	int err = mo_save_lock(mo);
	u64 hash;

	mo_lasting_settings(mo, &s);
	hash = mo_hash(&s, sizeof(s));
	if (!err)
		err = mo_save_begin(mo, MO_ITEM_SETTINGS, MO_LOCK_SETTINGS, hash);
	if (err > 0) {
		err = mo_send_saves(mo, &s) ?: mo_save_end(mo, MO_ITEM_SETTINGS, hash);
		/* That overrode a flash or a timeout. */
		mo_resend(mo, BIT(MO_SET_LIGHT));
	}
	mutex_unlock(&mo->link.lock);
	return err;
}

/* The display was told to move. Follow it, or stay if it turns out not to have. */
static int mo_follow(struct mo_display *mo, u32 setting)
{
	struct mo_link *link = &mo->link;
	u32 old = link->setting;
	u8 type, version;
	int err;

	err = mo_link_tune(link, setting);
	mo_link_pause(link, MO_SPEED_SETTLE_MS);
	if (err || !mo->version || !mo_ping(mo) || !mo_identify(mo, &type, &version))
		return err;

	if (!mo_link_tune(link, old) && !mo_identify(mo, &type, &version)) {
		dev_warn(mo->dev, "the display ignored the change; it may be locked (see data_lock)\n");
		return -EIO;
	}
	return mo_link_tune(link, setting);
}

static int mo_move(struct mo_display *mo, u32 setting, u32 actual, enum mo_op op,
		   const u8 *args, size_t len)
{
	struct mo_link *link = &mo->link;
	u64 hash = mo_hash(args, len);
	int err = mo_save_lock(mo);

	/* A setting that only the display can reach would be stored, and lose it. */
	if (!err)
		err = mo_link_try(link, setting, actual);
	if (!err)
		err = mo_save_begin(mo, MO_ITEM_LINK, mo_op_lock(op), hash);
	if (err <= 0)
		goto out;

	err = mo_send(mo, op, args, len) ?: mo_follow(mo, setting);
	if (err)
		goto out;
	mo->eeprom.saved[MO_ITEM_LINK] = hash;
	if (mo_link_polled(link))
		dev_notice(mo->dev, "now at address 0x%02x: change the overlay's address (reg) to match\n",
			   setting);
	else
		dev_notice(mo->dev, "now at %u baud: change the overlay's current-speed, or ldattach's speed, to match\n",
			   setting);
out:
	mutex_unlock(&mo->link.lock);
	return err;
}

int mo_save_speed(struct mo_display *mo, u32 baud)
{
	struct mo_speed speed;

	return mo_encode_speed(&mo->caps, baud, &speed) ?:
	       mo_move(mo, baud, speed.actual, speed.op, speed.args, speed.len);
}

int mo_save_address(struct mo_display *mo, u8 address)
{
	u8 arg = address << 1;

	return mo_move(mo, address, address, MO_OP_SAVE_ADDRESS, &arg, 1);
}

int mo_set_lock(struct mo_display *mo, u8 lock, bool save)
{
	struct mo_eeprom *e = &mo->eeprom;
	u64 hash = mo_hash(&lock, 1);
	bool frees, repeat;
	int err = 0;

	if (lock & ~MO_LOCK_MASK)
		return -EINVAL;
	/* What was written before the lock must not be lost to it. */
	mo_paint_flush(mo);

	/* Not mo_save_lock(): a display under a command lock is silent, and needs this. */
	mutex_lock(&mo->link.lock);
	frees = !lock && (e->lock || (save && e->saved_lock));
	repeat = lock && lock == e->lock && (!save || e->saved[MO_ITEM_SAVED_LOCK] == hash);
	if (repeat)
		goto out;

	/* The limit never keeps a user from undoing a lock. */
	if (!frees)
		err = mo_eeprom_spend(mo);
	if (!err)
		err = mo_send1(mo, save ? MO_OP_SAVE_LOCK : MO_OP_LOCK, lock);
	if (err)
		goto out;

	WRITE_ONCE(e->lock, lock);
	if (save) {
		e->saved_lock = lock;
		e->saved[MO_ITEM_SAVED_LOCK] = hash;
	}
	/* Whatever a lock made the display ignore, known or not, may work now. */
	if (!lock) {
		memset(e->saved, 0, sizeof(e->saved));
		mo_health_event(mo, MO_RX_NOISE);
	}
	if (!(lock & MO_LOCK_TEXT))
		mo_restore(mo, MO_REFRESH);
out:
	mutex_unlock(&mo->link.lock);
	return err;
}
