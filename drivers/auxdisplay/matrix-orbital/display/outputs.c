// SPDX-License-Identifier: GPL-2.0
/*
 * The outputs on the header, and the indicator LEDs, which may share their pins.
 *
 * Unlike a setting, each change of a line is a request: a relay must see every edge of a
 * pulse, and in order. But while the display is unreachable, only a line's latest value is
 * kept, and sent when the display returns.
 *
 * A line may have a safe value, which it has whenever nobody holds it. During a suspend, a
 * shutdown or a detach, that is sent in place of the holder's, which is kept for a resume.
 *
 * Each indicator is two outputs, one for each colour. The LK162B-7T's manual does not say
 * which numbers its header has, so there a line may be one of an indicator's outputs too.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "private.h"

/* Warnings that are given only once. */
enum { MO_LOGGED_BLOCKED, MO_LOGGED_NO_OUTPUTS };

struct mo_line_change {
	unsigned int line;
	bool on;	/* it is to be held, or to be switched on */
	bool fan;	/* it is to have @power, in place of all or nothing */
	u8 power;
};

/* Lines count from 0, but the display has numbers of its own for its outputs. */
static u8 mo_line_number(struct mo_display *mo, unsigned int line)
{
	return mo_get(mo, MO_SET_FIRST_GPO) + line;
}

static int mo_send_output(struct mo_display *mo, u8 number, bool on)
{
	if (mo_has(mo, MO_F_GPO_ALONE))
		return mo_send0(&mo->link, on ? MO_OP_ONLY_GPO_ON : MO_OP_ONLY_GPO_OFF);
	return mo_send_undisturbed(&mo->link, on ? MO_OP_GPO_ON : MO_OP_GPO_OFF, number);
}

static bool mo_line_level(struct mo_display *mo, unsigned int line)
{
	const struct mo_safe_values *safe = &mo->outputs.safe;

	if (test_bit(line, &safe->lines) && mo_unattended(mo))
		return test_bit(line, &safe->on);
	return mo_output_get(mo, line);
}

/* "On" and "off" may not override a fan's power, so a fan gets its power with them. */
static int mo_send_line(struct mo_display *mo, unsigned int line)
{
	bool on = mo_line_level(mo, line);
	u8 number = mo_line_number(mo, line);

	if (test_bit(line, &mo->outputs.fans)) {
		bool safe = test_bit(line, &mo->outputs.safe.lines);
		u8 power = !on ? 0 : safe ? U8_MAX : mo->outputs.power[line];
		int err = mo_send(&mo->link, MO_OP_FAN_POWER, (u8[]){ number, power }, 2);

		if (err || (power && power < U8_MAX))
			return err;
	}
	return mo_send_output(mo, number, on);
}

/* A display that has never answered may have only its input wired, and is taken on trust. */
static bool mo_stopped_responding(struct mo_display *mo)
{
	return mo_version(mo) && !mo_responding(mo);
}

/* Send @lines and wait for that. After a failure, the next paint sends them again. */
static int mo_switch_lines(struct mo_display *mo, unsigned long lines)
{
	int err = mo_stopped_responding(mo) ? -EIO : 0;
	unsigned int line;

	if (!lines)
		return 0;
	for_each_set_bit(line, &lines, MO_GPO_MAX)
		err = err ?: mo_send_line(mo, line);
	err = err ?: mo_confirm_sent(&mo->link);
	if (err)
		mo_mark_unsent(mo, BIT(MO_SET_GPOS));
	return err;
}

static void mo_note_line(struct mo_outputs *outputs, unsigned int line, bool on)
{
	assign_bit(line, &outputs->on, on);
	set_bit(line, &outputs->set);
	set_bit(line, &outputs->newer);
	if (line < MO_FANS)
		outputs->power[line] = U8_MAX;
}

/* Give each line its safe value unless a holder has set it, and return those lines. */
static unsigned long mo_fall_back(struct mo_outputs *outputs)
{
	unsigned long lines = outputs->safe.lines & ~(outputs->held & outputs->set);
	unsigned int line;

	for_each_set_bit(line, &lines, MO_GPO_MAX)
		mo_note_line(outputs, line, test_bit(line, &outputs->safe.on));
	return lines;
}

/* No refresh may follow to repair a loss, and only an answer shows that a wire is whole. */
static int mo_switch_to_safe(struct mo_display *mo, unsigned long lines)
{
	int err = mo_switch_lines(mo, lines);

	if (lines && !err && !mo_link_can_ask(&mo->link) && mo_ping(&mo->link))
		return -EIO;
	return err;
}

static void mo_log_unsafe(struct mo_display *mo, unsigned int line, int err)
{
	if (err && err != -EOPNOTSUPP)
		dev_err_ratelimited(mo_dev(mo), "line %u may not have its safe value: %pe\n", line,
				    ERR_PTR(err));
}

/* The caller has made mo_unattended() true, so even held lines get their safe values. */
void mo_send_safe_values(struct mo_display *mo)
{
	unsigned int line;

	if (!mo->outputs.safe.lines)
		return;
	mo_link_reclaim(&mo->link);
	/* This is the last chance, so every line is tried, even on a display that seems missing. */
	for_each_set_bit(line, &mo->outputs.safe.lines, MO_GPO_MAX)
		mo_log_unsafe(mo, line, mo_send_line(mo, line));
	mo_link_pause(&mo->link, 0);
	/*
	 * The last paint repeats them, in case a byte was lost. The display would then take
	 * the start of the next command in its place, so the modes go first.
	 */
	mo_mark_unsent(mo, BIT(MO_SET_MODES) | BIT(MO_SET_GPOS));
}

/* This runs once the model is known, with the link's lock held. */
void mo_outputs_init(struct mo_display *mo)
{
	const struct mo_model *model = mo_caps(mo)->model;
	const struct mo_config *config = &mo->config;
	struct mo_outputs *outputs = &mo->outputs;

	mo_set_quietly(mo, MO_SET_FIRST_GPO, model->first_gpo);
	if (mo_has(mo, MO_F_GPO_UNSURE) && config->first_gpo != MO_UNSET)
		mo_set_quietly(mo, MO_SET_FIRST_GPO, config->first_gpo);
	mo_set_quietly(mo, MO_SET_SEPARATE_GPOS, config->separate_gpos);
	if (mo_has(mo, MO_F_SHARED_HEADER))
		mo_set_quietly(mo, MO_SET_HEADER, config->header);

	/* Refusing the display for this would leave the lines that it does have unsafe. */
	if (config->safe.count > model->gpos)
		dev_warn(mo_dev(mo), "matrix-orbital,gpo-safe lists %u lines, but %s has %u\n",
			 config->safe.count, model->name, model->gpos);
	outputs->safe = config->safe;
	outputs->safe.lines &= BIT(model->gpos) - 1;
	mo_fall_back(outputs);
}

static bool mo_may_share_indicators(struct mo_display *mo)
{
	return mo_has(mo, MO_F_GPO_UNSURE) && !mo_get(mo, MO_SET_SEPARATE_GPOS) &&
	       mo_line_number(mo, 0) <= 2 * MO_INDICATORS;
}

/* Return the indicator that may share a line, or MO_INDICATORS or more if none does. */
static unsigned int mo_line_indicator(struct mo_display *mo, unsigned int line)
{
	return mo_may_share_indicators(mo) ? (mo_line_number(mo, line) - 1) / 2 : MO_INDICATORS;
}

/* Return BIT() of the indicators that are never sent, since they could undo a safe value. */
unsigned long mo_blocked_indicators(struct mo_display *mo)
{
	unsigned long bits = 0, lines = READ_ONCE(mo->outputs.safe.lines);
	unsigned int line;

	for_each_set_bit(line, &lines, MO_GPO_MAX)
		bits |= BIT(MO_SET_INDICATOR + mo_line_indicator(mo, line));
	return bits & MO_SET_INDICATORS;
}

static bool mo_indicator_blocked(struct mo_display *mo, unsigned int index)
{
	return mo_blocked_indicators(mo) & BIT(MO_SET_INDICATOR + index);
}

/* Whether a line and an indicator would undo each other, if they do share an output. */
static bool mo_line_contested(struct mo_display *mo, unsigned int line)
{
	unsigned int index = mo_line_indicator(mo, line);
	unsigned int bit = (mo_line_number(mo, line) - 1) % 2;
	u8 outputs;

	if (index >= MO_INDICATORS || !mo_is_set(mo, MO_SET_INDICATOR + index) ||
	    mo_indicator_blocked(mo, index))
		return false;
	outputs = mo_indicator_outputs(mo, mo_get(mo, MO_SET_INDICATOR + index));
	return (outputs >> bit & 1) != mo_output_get(mo, line);
}

/*
 * Return BIT() of the indicators that a line may have changed since they were set. This
 * needs the link's lock.
 */
unsigned long mo_overridden_indicators(struct mo_display *mo)
{
	unsigned long bits = 0;
	unsigned int line;

	for_each_set_bit(line, &mo->outputs.set, MO_GPO_MAX)
		if (test_bit(line, &mo->outputs.newer) && mo_line_contested(mo, line))
			bits |= BIT(MO_SET_INDICATOR + mo_line_indicator(mo, line));
	return bits;
}

static bool mo_line_overridden(struct mo_display *mo, unsigned int line)
{
	return !test_bit(line, &mo->outputs.newer) && mo_line_contested(mo, line);
}

/* MO_SET_OLDER_GPOS is the lines that an indicator has overridden, and MO_SET_GPOS the rest. */
int mo_send_outputs(struct mo_display *mo, enum mo_setting which, u32 unused)
{
	bool overridden = which == MO_SET_OLDER_GPOS;
	unsigned int line;
	int err = 0;

	for_each_set_bit(line, &mo->outputs.set, MO_GPO_MAX)
		if (!err && mo_line_overridden(mo, line) == overridden)
			err = mo_send_line(mo, line);
	if (err == -EOPNOTSUPP && !test_and_set_bit(MO_LOGGED_NO_OUTPUTS, &mo->outputs.logged))
		dev_warn(mo_dev(mo), "safe values are not sent to this model until it reports firmware 5.0 or later\n");
	return err;
}

static int mo_send_header_mode(struct mo_link *link, const void *header)
{
	return mo_send1(link, MO_OP_HEADER_MODE, *(const u32 *)header == MO_HEADER_GPO);
}

/* The display may keep this in its EEPROM, so it can fail with -EAGAIN like a save. */
int mo_send_header(struct mo_display *mo, enum mo_setting which, u32 header)
{
	if (header == MO_HEADER_UNCHANGED || !mo_has(mo, MO_F_HEADER_MODE))
		return 0;
	/* The paint worker tries again and again, which must not use up the limit on saves. */
	return mo_confirm_sent(&mo->link) ?: mo_link_count_save(&mo->link) ?:
	       mo_send_checked(&mo->link, mo_send_header_mode, &header, MO_COMMAND_MAX);
}

/* Return the display's number for the first of the outputs that drive the indicators. */
u8 mo_first_indicator_output(struct mo_display *mo)
{
	/* If the lines start at 1 and share no pin with the indicators, those come after them. */
	if (mo_has(mo, MO_F_GPO_UNSURE) && mo_get(mo, MO_SET_SEPARATE_GPOS) &&
	    mo_line_number(mo, 0) == 1)
		return 1 + mo_caps(mo)->model->gpos;
	return 1;
}

/* @map has MO_COLORS bytes, as from mo_parse_led_map(). */
void mo_get_led_map(struct mo_display *mo, u8 *map)
{
	spin_lock_irq(&mo->lock);
	memcpy(map, mo->settings.led_map, MO_COLORS);
	spin_unlock_irq(&mo->lock);
}

void mo_set_led_map(struct mo_display *mo, const u8 *map)
{
	spin_lock_irq(&mo->lock);
	memcpy(mo->settings.led_map, map, MO_COLORS);
	spin_unlock_irq(&mo->lock);
	mo_resend(mo, MO_SET_INDICATORS);
}

/* Return how a pair of outputs shows a colour, with the odd output in bit 0. */
u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color)
{
	u8 outputs = 0;

	spin_lock_irq(&mo->lock);
	while (mo->settings.led_map[outputs] != color)
		outputs++;
	spin_unlock_irq(&mo->lock);
	return outputs;
}

int mo_send_indicator(struct mo_display *mo, enum mo_setting which, u32 color)
{
	u8 outputs, index = which - MO_SET_INDICATOR;
	u8 odd = mo_first_indicator_output(mo) + 2 * index;

	if (mo_has(mo, MO_F_LED_COMMAND))
		return mo_send(&mo->link, MO_OP_INDICATOR, (u8[]){ index, color }, 2);

	outputs = mo_indicator_outputs(mo, color);
	return mo_send_output(mo, odd, outputs & 1) ?: mo_send_output(mo, odd + 1, outputs & 2);
}

/* A model that has a command for the colour is made to remember that instead. */
int mo_save_indicator(struct mo_display *mo, enum mo_setting which, u32 color)
{
	u8 odd = mo_first_indicator_output(mo) + 2 * (which - MO_SET_INDICATOR);
	u8 outputs = mo_indicator_outputs(mo, color);

	if (mo_has(mo, MO_F_LED_COMMAND))
		return 0;
	return mo_send(&mo->link, MO_OP_SAVE_GPO, (u8[]){ odd, outputs & 1 }, 2) ?:
	       mo_send(&mo->link, MO_OP_SAVE_GPO, (u8[]){ odd + 1, outputs >> 1 }, 2);
}

static bool mo_indicators_used(struct mo_display *mo)
{
	return READ_ONCE(mo->settings.set) & MO_SET_INDICATORS;
}

/* Like mo_set(), this may be called in any context. */
void mo_set_indicator(struct mo_display *mo, unsigned int index, enum mo_color color)
{
	enum mo_setting which = MO_SET_INDICATOR + index;
	unsigned int line;

	if (mo_indicator_blocked(mo, index)) {
		if (!test_and_set_bit(MO_LOGGED_BLOCKED, &mo->outputs.logged))
			dev_warn(mo_dev(mo), "indicator %u is left alone, since it may switch a line that has a safe value; see separate_gpos\n",
				 index + 1);
		mo_set(mo, which, color);
		return;
	}

	if (mo_may_share_indicators(mo) && READ_ONCE(mo->outputs.set) && !mo_indicators_used(mo))
		dev_warn(mo_dev(mo), "the indicators may also switch the header's outputs; see first_gpo\n");
	/* A colour that it has already is not sent, and so overrides nothing. */
	if (!mo_is_set(mo, which) || mo_get(mo, which) != color)
		for (line = 0; line < MO_GPO_MAX; line++)
			if (mo_line_indicator(mo, line) == index)
				clear_bit(line, &mo->outputs.newer);
	mo_set(mo, which, color);
}

static int mo_run_hold(struct mo_display *mo, void *arg)
{
	const struct mo_line_change *change = arg;
	int err;

	if (change->on && mo_has(mo, MO_F_SHARED_HEADER) &&
	    mo_get(mo, MO_SET_HEADER) != MO_HEADER_GPO)
		return -EBUSY;
	assign_bit(change->line, &mo->outputs.held, change->on);
	err = mo_switch_to_safe(mo, mo_fall_back(&mo->outputs) & BIT(change->line));
	mo_log_unsafe(mo, change->line, err);
	return err;
}

/*
 * Reserve a line, or let go of it, which switches it to its safe value if it has one.
 * Return -EBUSY if the pins may be scanning a keypad, or as mo_output_set() does.
 */
int mo_output_hold(struct mo_display *mo, unsigned int line, bool held)
{
	struct mo_line_change change = { line, held };

	return mo_request(mo, mo_run_hold, &change);
}

static void mo_note_change(struct mo_display *mo, const struct mo_line_change *change)
{
	if (mo_may_share_indicators(mo) && !mo->outputs.set && mo_indicators_used(mo))
		dev_warn(mo_dev(mo), "the header's outputs may also drive the indicators; see first_gpo\n");
	mo_note_line(&mo->outputs, change->line, change->on);
	if (change->fan) {
		set_bit(change->line, &mo->outputs.fans);
		mo->outputs.power[change->line] = change->power;
	}
	/* A colour that is still on its way would get there last. */
	if (mo_line_contested(mo, change->line))
		mo_mark_unsent(mo, BIT(MO_SET_GPOS));
}

static int mo_run_switch(struct mo_display *mo, void *arg)
{
	const struct mo_line_change *change = arg;

	mo_note_change(mo, change);
	return mo_switch_lines(mo, BIT(change->line));
}

/*
 * Switch a line, and wait until that has been sent. Return 0, -EIO while a display that
 * used to answer is missing, or the link's error. After an error the value still stands,
 * and is sent when the display is back.
 */
int mo_output_set(struct mo_display *mo, unsigned int line, bool on)
{
	struct mo_line_change change = { line, on };

	return mo_request(mo, mo_run_switch, &change);
}

static int mo_run_switch_if_free(struct mo_display *mo, void *arg)
{
	const struct mo_line_change *change = arg;

	if (test_bit(change->line, &mo->outputs.held) ||
	    mo_get(mo, MO_SET_HEADER) == MO_HEADER_KEYPAD)
		return -EBUSY;
	if (test_bit(change->line, &mo->outputs.safe.lines))
		return -EPERM;
	if (!mo->link.write_failed)
		return mo_run_switch(mo, arg);

	/* Each try would take a timeout, while the port's input piles up to be replayed. */
	mo_note_change(mo, change);
	mo_mark_unsent(mo, BIT(MO_SET_GPOS));
	return -EIO;
}

/*
 * This is mo_output_set() for a user who does not hold the line. It also fails with -EBUSY
 * if the line is held or scans a keypad, and with -EPERM if it has a safe value.
 */
int mo_output_set_if_free(struct mo_display *mo, unsigned int line, bool on)
{
	struct mo_line_change change = { line, on };

	return mo_request(mo, mo_run_switch_if_free, &change);
}

/* The same for a fan, on a line below MO_FANS. With any @power but 0, the line counts as on. */
int mo_output_power_if_free(struct mo_display *mo, unsigned int line, u8 power)
{
	struct mo_line_change change = { line, power, true, power };

	return mo_request(mo, mo_run_switch_if_free, &change);
}

bool mo_output_get(struct mo_display *mo, unsigned int line)
{
	return test_bit(line, &mo->outputs.on);
}

/* Return what the display has been told, or -ENODATA if nothing or if it is away. */
int mo_output_state(struct mo_display *mo, unsigned int line)
{
	if (!test_bit(line, &mo->outputs.set) || !mo_has(mo, MO_F_GPO) ||
	    mo_stopped_responding(mo) || READ_ONCE(mo->link.write_failed))
		return -ENODATA;
	return mo_line_level(mo, line);
}

/* Return 0 or 1, or -ENODATA for a line that stays as it was last set. */
int mo_output_safe_value(struct mo_display *mo, unsigned int line)
{
	const struct mo_safe_values *safe = &mo->outputs.safe;

	return test_bit(line, &safe->lines) ? test_bit(line, &safe->on) : -ENODATA;
}

static int mo_run_set_safe(struct mo_display *mo, void *arg)
{
	const struct mo_safe_values *safe = arg;

	if (safe->lines && mo_get(mo, MO_SET_HEADER) == MO_HEADER_KEYPAD)
		return -EBUSY;
	WRITE_ONCE(mo->outputs.safe.on, safe->on);
	WRITE_ONCE(mo->outputs.safe.lines, safe->lines);
	return mo_switch_to_safe(mo, mo_fall_back(&mo->outputs));
}

/*
 * Replace all safe values, and switch the free lines to them. Nothing changes after
 * -EINVAL or -EBUSY. Otherwise the values stand, and the result is as from
 * mo_output_set().
 */
int mo_set_safe_values(struct mo_display *mo, struct mo_safe_values *safe)
{
	if (safe->count > mo_caps(mo)->model->gpos)
		return -EINVAL;
	return mo_request(mo, mo_run_set_safe, safe);
}

/* What was set was meant for other pins, but the safe values belong to the lines. */
static void mo_forget_lines(struct mo_display *mo)
{
	WRITE_ONCE(mo->outputs.set, 0);
	WRITE_ONCE(mo->outputs.on, 0);
	mo_switch_to_safe(mo, mo_fall_back(&mo->outputs));
}

static int mo_run_set_header(struct mo_display *mo, void *arg)
{
	u32 header = *(u32 *)arg;
	bool changes = header != mo_get(mo, MO_SET_HEADER);
	/* Scanning for keys would switch whatever the safe values protect. */
	bool busy = mo->outputs.held || (header == MO_HEADER_KEYPAD && mo->outputs.safe.lines);
	int err = changes && busy ? -EBUSY : mo_send_header(mo, MO_SET_HEADER, header);

	if (!err && changes) {
		mo_set_quietly(mo, MO_SET_HEADER, header);
		mo_forget_lines(mo);
		mo_link_release_keys(&mo->link, ~0U);
	}
	return err;
}

int mo_set_header(struct mo_display *mo, u32 header)
{
	return mo_request(mo, mo_run_set_header, &header);
}

/* The user says whether the lines are known to share no pin with an indicator. */
int mo_set_outputs_separate(struct mo_display *mo, u32 separate)
{
	unsigned long withheld = mo_blocked_indicators(mo);

	mo_set_quietly(mo, MO_SET_SEPARATE_GPOS, separate);
	mo_resend(mo, withheld);
	/* An indicator that is blocked from now on may have overridden a safe value. */
	if (mo_blocked_indicators(mo))
		mo_mark_unsent(mo, BIT(MO_SET_GPOS));
	return 0;
}

static int mo_run_set_first(struct mo_display *mo, void *arg)
{
	u32 first = *(u32 *)arg;

	if (first == mo_line_number(mo, 0))
		return 0;
	if (mo->outputs.held)
		return -EBUSY;
	mo_set_quietly(mo, MO_SET_FIRST_GPO, first);
	mo_forget_lines(mo);
	return 0;
}

int mo_set_first_output(struct mo_display *mo, u32 first)
{
	return mo_request(mo, mo_run_set_first, &first);
}
