// SPDX-License-Identifier: GPL-2.0
/* Saves. Each is a request, and one that would change nothing is not sent. */
#include <linux/siphash.h>

#include "private.h"

#define MO_SPEED_SETTLE_MS	100

/**
 * struct mo_save - a request to send one command that saves
 * @item: what it saves
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @setting: for MO_ITEM_LINK, the speed or address that the host is to take
 * @actual: and the one that the display will really have
 */
struct mo_save {
	enum mo_item item;
	enum mo_op op;
	const u8 *args;
	size_t len;
	u32 setting;
	u32 actual;
};

/**
 * struct mo_lock_change - a request to set the data lock
 * @lock: MO_LOCK_* bits
 * @save: it also holds after a power cycle
 */
struct mo_lock_change {
	u8 lock;
	bool save;
};

static u32 mo_hash(const void *value, size_t len)
{
	static const siphash_key_t key;

	return (u32)siphash(value, len, &key) ?: 1;
}

/* Return: 1 if the item is to be saved now, 0 if it has that value, or an error. */
static int mo_save_begin(struct mo_display *mo, enum mo_item item, u8 lock, u32 hash)
{
	int err;

	if (mo->eeprom.lock & lock)
		return -EPERM;
	if (mo->eeprom.saved[item] == hash)
		return 0;
	err = mo_link_count_save(&mo->link);
	if (err)
		return err;
	mo->eeprom.saved[item] = 0;
	if (item == MO_ITEM_CUSTOMER)
		WRITE_ONCE(mo->eeprom.customer_known, false);
	return 1;
}

static int mo_send_save(struct mo_link *link, const void *arg)
{
	const struct mo_save *s = arg;

	return mo_send(link, s->op, s->args, s->len);
}

/* A start-up screen may end in blanks that the display, already saving, does not need. */
static size_t mo_significant_bytes(struct mo_display *mo, const struct mo_save *s)
{
	const struct mo_model *model = mo_caps(mo)->model;

	return s->item == MO_ITEM_SCREEN ? 2 + model->cols * model->rows : MO_COMMAND_MAX;
}

/* Bytes sent while the link is out of step could land in the middle of a command. */
static int mo_can_save(struct mo_display *mo)
{
	return mo_version(mo) ? mo_link_can_ask(&mo->link) : 0;
}

static int mo_run_save(struct mo_display *mo, void *arg)
{
	const struct mo_save *s = arg;
	u32 hash = mo_hash(s->args, s->len);
	u8 bytes[MO_COMMAND_MAX];
	int err = mo_can_save(mo) ?: mo_encode(mo_caps(mo), s->op, s->args, s->len, bytes);

	if (err > 0)
		err = mo_save_begin(mo, s->item, mo_op_lock(s->op), hash);
	if (err <= 0)
		return err;

	err = mo_send_checked(&mo->link, mo_send_save, s, mo_significant_bytes(mo, s));
	if (!err)
		mo->eeprom.saved[s->item] = hash;
	/* Surplus blanks may have been printed, or the bank in use changed. */
	if (s->item == MO_ITEM_SCREEN || s->item >= MO_ITEM_GLYPH)
		mo_mark_unsent(mo, MO_DRAW_REFRESH);
	if (s->item == MO_ITEM_SIZE)
		mo_mark_unsent(mo, MO_DRAW_FORGET);
	return err;
}

int mo_save(struct mo_display *mo, enum mo_item item, enum mo_op op, const u8 *args, size_t len)
{
	struct mo_save save = { item, op, args, len };

	return mo_request(mo, mo_run_save, &save);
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

	err = mo_send_remember(&mo->link, true);
	for_each_set_bit(which, &wanted, MO_SETTINGS)
		err = err ?: mo_send_setting(mo, which, s->value[which]);
	return mo_send_remember(&mo->link, false) ?: err;
}

static int mo_save_indicator(struct mo_display *mo, unsigned int index, u8 color)
{
	u8 outputs = mo_indicator_outputs(mo, color);
	u8 odd = mo_first_indicator_output(mo) + 2 * index;

	return mo_send(&mo->link, MO_OP_SAVE_GPO, (u8[]){ odd, outputs & 1 }, 2) ?:
	       mo_send(&mo->link, MO_OP_SAVE_GPO, (u8[]){ odd + 1, outputs >> 1 }, 2);
}

static int mo_send_saves(struct mo_link *link, const void *arg)
{
	struct mo_display *mo = container_of(link, struct mo_display, link);
	const struct mo_settings *s = arg;
	u8 level = s->value[MO_SET_BRIGHTNESS];
	unsigned int i;
	int err = 0;

	if (s->set & BIT(MO_SET_BRIGHTNESS))
		err = mo_has(mo, MO_F_VFD) ?
		      mo_send1(link, MO_OP_SAVE_VFD_DIM, mo_vfd_code(s, level)) :
		      mo_send1(link, MO_OP_SAVE_BRIGHTNESS, level);
	if (!err && s->set & BIT(MO_SET_CONTRAST))
		err = mo_send1(link, MO_OP_SAVE_CONTRAST, s->value[MO_SET_CONTRAST]);
	for (i = 0; !err && i < MO_INDICATORS; i++)
		if (s->set & BIT(MO_SET_INDICATOR + i) && !mo_has(mo, MO_F_LED_COMMAND))
			err = mo_save_indicator(mo, i, s->value[MO_SET_INDICATOR + i]);
	return err ?: mo_remember(mo, s);
}

static int mo_run_save_settings(struct mo_display *mo, void *arg)
{
	struct mo_settings s;
	int err = mo_can_save(mo);
	u32 hash;

	mo_lasting_settings(mo, &s);
	s.set &= ~mo_blocked_indicators(mo);
	hash = mo_hash(&s, sizeof(s));
	if (!err)
		err = mo_save_begin(mo, MO_ITEM_SETTINGS, MO_LOCK_SETTINGS, hash);
	if (err > 0) {
		err = mo_send_checked(&mo->link, mo_send_saves, &s, MO_COMMAND_MAX);
		if (!err)
			mo->eeprom.saved[MO_ITEM_SETTINGS] = hash;
		/* That overrode a flash or a timeout. */
		mo_resend(mo, BIT(MO_SET_LIGHT));
	}
	return err;
}

int mo_save_settings(struct mo_display *mo)
{
	return mo_request(mo, mo_run_save_settings, NULL);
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
	if (!err && !mo_version(mo))
		return mo_link_pause(link, 0);
	if (err || !mo_ping(link) || !mo_ask_identity(link, &type, &version))
		return err;

	if (!mo_link_tune_back(link, old) && !mo_ask_identity(link, &type, &version)) {
		dev_warn(mo_dev(mo), "the display ignored the change; it may be locked (see data_lock)\n");
		return -EIO;
	}
	return mo_link_tune(link, setting) ?: mo_link_pause(link, 0);
}

static int mo_run_move(struct mo_display *mo, void *arg)
{
	const struct mo_save *s = arg;
	struct mo_link *link = &mo->link;
	u32 hash = mo_hash(s->args, s->len);
	/* A setting that only the display can reach would be stored, and lose it. */
	int err = mo_can_save(mo) ?: mo_confirm_sent(link) ?:
		  mo_link_try(link, s->setting, s->actual) ?:
		  mo_save_begin(mo, s->item, mo_op_lock(s->op), hash);

	if (err <= 0)
		return err;
	err = mo_send_save(link, s) ?: mo_follow(mo, s->setting);
	if (err)
		return err;

	mo->eeprom.saved[s->item] = hash;
	if (s->op == MO_OP_SAVE_ADDRESS)
		dev_notice(mo_dev(mo), "now at address 0x%02x: change the overlay's address (reg) to match\n",
			   s->setting);
	else
		dev_notice(mo_dev(mo), "now at %u baud: change the overlay's current-speed, or ldattach's speed, to match\n",
			   s->setting);
	return 0;
}

int mo_save_speed(struct mo_display *mo, u32 baud)
{
	struct mo_speed speed;
	struct mo_save save;
	int err = mo_encode_speed(mo_caps(mo), baud, &speed);

	if (err)
		return err;
	save = (struct mo_save){
		MO_ITEM_LINK, speed.op, speed.args, speed.len, baud, speed.actual
	};
	return mo_request(mo, mo_run_move, &save);
}

int mo_save_address(struct mo_display *mo, u8 address)
{
	u8 arg = address << 1;
	struct mo_save save = { MO_ITEM_LINK, MO_OP_SAVE_ADDRESS, &arg, 1, address, address };

	return mo_request(mo, mo_run_move, &save);
}

static int mo_run_set_lock(struct mo_display *mo, void *arg)
{
	const struct mo_lock_change *c = arg;
	struct mo_eeprom *e = &mo->eeprom;
	struct mo_save s = { MO_ITEM_SAVED_LOCK, c->save ? MO_OP_SAVE_LOCK : MO_OP_LOCK,
			     &c->lock, 1 };
	u32 hash = mo_hash(&c->lock, 1);
	bool frees = !c->lock && (e->lock || (c->save && e->saved_lock));
	int err;

	if (c->lock && c->lock == e->lock && (!c->save || e->saved[MO_ITEM_SAVED_LOCK] == hash))
		return 0;

	/*
	 * The limit never keeps a user from undoing a lock. Nor does mo_can_save():
	 * a display under a command lock is silent, and needs this.
	 */
	err = frees ? 0 : mo_link_count_save(&mo->link);
	if (!err)
		err = mo_send_checked(&mo->link, mo_send_save, &s, MO_COMMAND_MAX);
	if (err)
		return err;

	WRITE_ONCE(e->lock, c->lock);
	if (c->save) {
		e->saved_lock = c->lock;
		e->saved[MO_ITEM_SAVED_LOCK] = hash;
	}
	/* Whatever a lock made the display ignore, known or not, may work now. */
	if (!c->lock) {
		memset(e->saved, 0, sizeof(e->saved));
		mo_health_event(mo, MO_RX_NOISE);
	}
	if (!(c->lock & MO_LOCK_TEXT))
		mo_restore(mo, MO_REFRESH);
	return 0;
}

int mo_set_data_lock(struct mo_display *mo, u8 lock, bool save)
{
	struct mo_lock_change change = { lock, save };

	if (lock & ~MO_LOCK_MASK)
		return -EINVAL;
	/* What was written before the lock must not be lost to it. */
	mo_flush(mo);
	return mo_request(mo, mo_run_set_lock, &change);
}

u8 mo_get_data_lock(struct mo_display *mo)
{
	return READ_ONCE(mo->eeprom.lock);
}
