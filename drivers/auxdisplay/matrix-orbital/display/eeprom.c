// SPDX-License-Identifier: GPL-2.0
/*
 * The display's EEPROM, which is only ever written on a user's request.
 *
 * Each save is a request, and one that would change nothing is not sent. The functions
 * that save return 0 once the display has had time for it, -EINVAL, -EPERM under a data
 * lock, -EAGAIN over the limit on saves, or the link's error.
 */
#include <linux/bitops.h>
#include <linux/siphash.h>
#include <linux/string.h>

#include "private.h"

#define MO_SPEED_SETTLE_MS	100
#define MO_CUSTOMER_VERSION	0x50
#define MO_CUSTOMER_TRIES	3

struct mo_save {
	enum mo_item item;
	enum mo_op op;
	const u8 *args;
	size_t len;
	u32 setting;	/* for MO_ITEM_LINK, the speed or address that the host is to take */
	u32 actual;	/* and the one that the display will really have */
};

struct mo_lock_change {
	u8 lock;
	bool save;
};

static u32 mo_hash(const void *value, size_t len)
{
	static const siphash_key_t key;

	return (u32)siphash(value, len, &key) ?: 1;
}

/* Return 1 if the item is to be saved now, 0 if it has that value already, or an error. */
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
	if (s->item == MO_ITEM_COLOR)
		mo_forget_color(mo);
	if (s->item == MO_ITEM_SIZE)
		mo_mark_unsent(mo, MO_DRAW_FORGET);
	return err;
}

int mo_save(struct mo_display *mo, enum mo_item item, enum mo_op op, const u8 *args, size_t len)
{
	struct mo_save save = { item, op, args, len };

	return mo_request(mo, mo_run_save, &save);
}

/* The limit is checked for all saves at once, since half of them would spoil the old screen. */
static int mo_run_save_frame(struct mo_display *mo, void *arg)
{
	const struct mo_caps *caps = mo_caps(mo);
	u8 glyphs[MO_SLOTS][1 + MO_GLYPH_ROWS], codes[MO_COMMAND_MAX];
	unsigned int i, count = 0, due = 0, cells = caps->cols * caps->rows;
	struct mo_save saves[MO_SLOTS + 1];
	const struct mo_frame *frame = arg;
	int err;

	memset(codes, ' ', sizeof(codes));
	for (i = 0; i < cells; i++)
		codes[i] = frame->cell[i];
	for (i = 0; i < MO_SLOTS; i++) {
		if (!(frame->slots & BIT(i)) || !memchr(codes, i, cells))
			continue;
		glyphs[i][0] = i;
		memcpy(glyphs[i] + 1, frame->glyph[i], MO_GLYPH_ROWS);
		saves[count++] = (struct mo_save){
			MO_ITEM_GLYPH + i, MO_OP_SAVE_BOOT_GLYPH, glyphs[i], sizeof(glyphs[i])
		};
	}
	saves[count++] = (struct mo_save){
		MO_ITEM_SCREEN, MO_OP_SAVE_SCREEN, codes, caps->model->startup_len
	};

	for (i = 0; i < count; i++)
		due += mo->eeprom.saved[saves[i].item] != mo_hash(saves[i].args, saves[i].len);
	err = mo_link_allow_saves(&mo->link, due);
	for (i = 0; i < count && !err; i++)
		err = mo_run_save(mo, &saves[i]);
	return err;
}

/* Store a frame of the model's own size, which mo_frame_for_startup() has accepted. */
int mo_save_frame(struct mo_display *mo, const struct mo_frame *frame)
{
	return mo_request(mo, mo_run_save_frame, (void *)frame);
}

/* Take the settings that can be saved and that a user has set. All else is 0, for the hash. */
static void mo_lasting_settings(struct mo_display *mo, struct mo_values *out)
{
	unsigned int which;

	memset(out, 0, sizeof(*out));
	spin_lock_irq(&mo->lock);
	for_each_set_bit(which, &mo->settings.set, MO_SETTINGS) {
		if (!mo_settings[which].save && !mo_settings[which].remembered)
			continue;
		out->set |= BIT(which);
		/* A flash or a timeout will pass, so the user's wish is what counts. */
		out->value[which] = which == MO_SET_LIGHT ? mo->light.on : mo_get(mo, which);
	}
	/* With other values of these two, the same settings would be saved as other bytes. */
	out->value[MO_SET_VFD_REVERSED] = mo_get(mo, MO_SET_VFD_REVERSED);
	memcpy(out->led_map, mo->settings.led_map, MO_COLORS);
	spin_unlock_irq(&mo->lock);
	out->set &= ~mo_blocked_indicators(mo);
}

/* In its Remember mode, a display stores each setting that it is sent. */
static int mo_remember(struct mo_display *mo, const struct mo_values *s, unsigned long wanted)
{
	int err = mo_send_remember(&mo->link, true);
	unsigned int which;

	for_each_set_bit(which, &wanted, MO_SETTINGS)
		err = err ?: mo_settings[which].send(mo, which, s->value[which]);
	return mo_send_remember(&mo->link, false) ?: err;
}

static int mo_send_saves(struct mo_link *link, const void *arg)
{
	struct mo_display *mo = container_of(link, struct mo_display, link);
	const struct mo_values *s = arg;
	unsigned long remembered = 0;
	unsigned int which;

	for_each_set_bit(which, &s->set, MO_SETTINGS) {
		const struct mo_setting_info *row = &mo_settings[which];
		int err = row->save ? row->save(mo, which, s->value[which]) : 0;

		if (err)
			return err;
		if (row->remembered)
			remembered |= BIT(which);
	}
	/* These have just been saved as pairs of outputs. */
	if (!mo_has(mo, MO_F_LED_COMMAND))
		remembered &= ~MO_SET_INDICATORS;
	return remembered ? mo_remember(mo, s, remembered) : 0;
}

static int mo_run_save_settings(struct mo_display *mo, void *arg)
{
	struct mo_values s;
	int err = mo_can_save(mo);
	u32 hash;

	mo_lasting_settings(mo, &s);
	hash = mo_hash(&s, sizeof(s));
	if (!err)
		err = mo_save_begin(mo, MO_ITEM_SETTINGS, MO_LOCK_SETTINGS, hash);
	if (err > 0) {
		err = mo_send_checked(&mo->link, mo_send_saves, &s, MO_COMMAND_MAX);
		/* If led_map or brightness_reversed has just changed, the hash may be wrong. */
		mo_lasting_settings(mo, &s);
		if (!err && hash == mo_hash(&s, sizeof(s)))
			mo->eeprom.saved[MO_ITEM_SETTINGS] = hash;
		/* Saving the light has overridden a flash or a timeout. */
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
	/* If the host could not follow, the display would store the change and be unreachable. */
	int err = mo_can_save(mo) ?: mo_confirm_sent(link) ?:
		  mo_link_try_tune(link, s->setting, s->actual) ?:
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

/* Move both ends of a serial link to another speed. */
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

/* Move the display to another 7-bit I2C address, and follow it. -EBUSY means that it is taken. */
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

/* @lock has MO_LOCK_* bits. With @save, it also holds after a power cycle. */
int mo_set_data_lock(struct mo_display *mo, u8 lock, bool save)
{
	struct mo_lock_change change = { lock, save };

	if (lock & ~MO_LOCK_MASK)
		return -EINVAL;
	/* What was written before the lock must not be lost to it. */
	mo_flush(mo);
	return mo_request(mo, mo_run_set_lock, &change);
}

/* No command reads the lock back, so this is only what the driver has set. */
u8 mo_get_data_lock(struct mo_display *mo)
{
	return READ_ONCE(mo->eeprom.lock);
}

static int mo_run_read_customer(struct mo_display *mo, void *data)
{
	int err = mo_ask_customer(&mo->link, data);

	if (err)
		return err;
	spin_lock_irq(&mo->lock);
	memcpy(mo->eeprom.customer, data, MO_CUSTOMER_LEN);
	mo->eeprom.customer_known = true;
	spin_unlock_irq(&mo->lock);
	return 0;
}

/* This succeeds only if the display returns all MO_CUSTOMER_LEN bytes. */
int mo_read_customer(struct mo_display *mo, u8 *data)
{
	return mo_request(mo, mo_run_read_customer, data);
}

/* On old firmware the same commands are about a serial number, set once and for all. */
static bool mo_may_have_customer_data(struct mo_display *mo)
{
	return mo_has(mo, MO_F_STORE) && mo_version(mo) >= MO_CUSTOMER_VERSION &&
	       READ_ONCE(mo->eeprom.customer_tries) < MO_CUSTOMER_TRIES;
}

/*
 * Only reading the data shows that they exist. After a few failures, the driver gives up.
 * This is only for the time when parts are being registered.
 */
bool mo_has_customer_data(struct mo_display *mo)
{
	u8 data[MO_CUSTOMER_LEN];

	if (!mo_may_have_customer_data(mo))
		return false;
	if (!mo_read_customer(mo, data))
		return true;
	WRITE_ONCE(mo->eeprom.customer_tries, mo->eeprom.customer_tries + 1);
	return false;
}

/* Return data that have been read before without using the wire, and otherwise read them. */
int mo_recall_customer(struct mo_display *mo, u8 *data)
{
	bool known;

	spin_lock_irq(&mo->lock);
	known = READ_ONCE(mo->eeprom.customer_known);
	memcpy(data, mo->eeprom.customer, MO_CUSTOMER_LEN);
	spin_unlock_irq(&mo->lock);

	if (known)
		return 0;
	return mo_may_have_customer_data(mo) ? mo_read_customer(mo, data) : -EOPNOTSUPP;
}
