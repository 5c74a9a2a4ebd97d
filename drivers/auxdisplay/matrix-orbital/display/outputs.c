// SPDX-License-Identifier: GPL-2.0
/*
 * The header's outputs. Unlike other settings, each change is a request: a relay
 * must see every edge of a pulse, and in order.
 */
#include <linux/bitops.h>

#include "../link/exchange.h"
#include "../link/question.h"
#include "internal.h"
#include "outputs.h"

/**
 * struct mo_line_change - a request about one line
 * @line: the line
 * @on: it is to be held, or switched on
 */
struct mo_line_change {
	unsigned int line;
	bool on;
};

int mo_send_output(struct mo_display *mo, u8 number, bool on)
{
	if (mo_has(mo, MO_F_GPO_ALONE))
		return mo_send0(&mo->link, on ? MO_OP_ONLY_GPO_ON : MO_OP_ONLY_GPO_OFF);
	return mo_send_undisturbed(&mo->link, on ? MO_OP_GPO_ON : MO_OP_GPO_OFF, number);
}

static int mo_send_line(struct mo_display *mo, unsigned int line)
{
	return mo_send_output(mo, mo->outputs.first + line, mo_output_get(mo, line));
}

static bool mo_may_share_indicators(struct mo_display *mo)
{
	return mo_has(mo, MO_F_GPO_UNSURE) && !mo_outputs_separate(mo) &&
	       mo_get_first_output(mo) <= 2 * MO_INDICATORS;
}

/* Return: the indicator that has a line's number too, or MO_INDICATORS or more if none. */
static unsigned int mo_line_indicator(struct mo_display *mo, unsigned int line)
{
	return mo_may_share_indicators(mo) ? (mo_get_first_output(mo) + line - 1) / 2 :
					     MO_INDICATORS;
}

/* Whether a line and an indicator would undo each other, if they do share an output. */
static bool mo_line_contested(struct mo_display *mo, unsigned int line)
{
	unsigned int index = mo_line_indicator(mo, line), bit = (mo->outputs.first + line - 1) % 2;
	u8 outputs;

	if (index >= MO_INDICATORS || !mo_is_set(mo, MO_SET_INDICATOR + index))
		return false;
	outputs = mo_indicator_outputs(mo, mo_get(mo, MO_SET_INDICATOR + index));
	return (outputs >> bit & 1) != mo_output_get(mo, line);
}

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

int mo_send_outputs(struct mo_display *mo, bool overridden)
{
	unsigned int line;
	int err = 0;

	for_each_set_bit(line, &mo->outputs.set, MO_GPO_MAX)
		if (!err && mo_line_overridden(mo, line) == overridden)
			err = mo_send_line(mo, line);
	return err;
}

static int mo_send_header_mode(struct mo_link *link, const void *header)
{
	return mo_send1(link, MO_OP_HEADER_MODE, *(const enum mo_header *)header == MO_HEADER_GPO);
}

int mo_send_header(struct mo_display *mo, enum mo_header header)
{
	if (header == MO_HEADER_UNCHANGED || !mo_has(mo, MO_F_HEADER_MODE))
		return 0;
	/* The paint worker tries again and again, which must not use up the limit on saves. */
	return mo_confirm_sent(&mo->link) ?: mo_link_count_save(&mo->link) ?:
	       mo_send_checked(&mo->link, mo_send_header_mode, &header, MO_COMMAND_MAX);
}

static bool mo_indicators_used(struct mo_display *mo)
{
	return READ_ONCE(mo->settings.set) & MO_SET_INDICATORS;
}

void mo_set_indicator(struct mo_display *mo, unsigned int index, enum mo_color color)
{
	enum mo_setting which = MO_SET_INDICATOR + index;
	unsigned int line;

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

	if (change->on && mo_has(mo, MO_F_SHARED_HEADER) && mo->outputs.header != MO_HEADER_GPO)
		return -EBUSY;
	assign_bit(change->line, &mo->outputs.held, change->on);
	return 0;
}

int mo_output_hold(struct mo_display *mo, unsigned int line, bool held)
{
	struct mo_line_change change = { line, held };

	return mo_request(mo, mo_run_hold, &change);
}

static int mo_run_switch(struct mo_display *mo, void *arg)
{
	const struct mo_line_change *change = arg;

	if (mo_may_share_indicators(mo) && !mo->outputs.set && mo_indicators_used(mo))
		dev_warn(mo_dev(mo), "the header's outputs may also drive the indicators; see first_gpo\n");
	set_bit(change->line, &mo->outputs.set);
	assign_bit(change->line, &mo->outputs.on, change->on);
	set_bit(change->line, &mo->outputs.newer);
	/* A colour that is still on its way would get there last. */
	if (mo_line_contested(mo, change->line))
		mo_mark_unsent(mo, BIT(MO_SET_GPOS));
	return mo_send_line(mo, change->line) ?: mo_confirm_sent(&mo->link);
}

int mo_output_set(struct mo_display *mo, unsigned int line, bool on)
{
	struct mo_line_change change = { line, on };

	return mo_request(mo, mo_run_switch, &change);
}

static int mo_run_switch_if_free(struct mo_display *mo, void *arg)
{
	const struct mo_line_change *change = arg;

	if (test_bit(change->line, &mo->outputs.held) || mo->outputs.header == MO_HEADER_KEYPAD)
		return -EBUSY;
	return mo_run_switch(mo, arg);
}

int mo_output_set_if_free(struct mo_display *mo, unsigned int line, bool on)
{
	struct mo_line_change change = { line, on };

	return mo_request(mo, mo_run_switch_if_free, &change);
}

bool mo_output_get(struct mo_display *mo, unsigned int line)
{
	return test_bit(line, &mo->outputs.on);
}

/* What was set was meant for other pins. */
static void mo_forget_lines(struct mo_outputs *outputs)
{
	WRITE_ONCE(outputs->set, 0);
	WRITE_ONCE(outputs->on, 0);
}

enum mo_header mo_get_header(struct mo_display *mo)
{
	return READ_ONCE(mo->outputs.header);
}

static int mo_run_set_header(struct mo_display *mo, void *arg)
{
	enum mo_header header = *(enum mo_header *)arg;
	bool changes = header != mo->outputs.header;
	int err = changes && mo->outputs.held ? -EBUSY : mo_send_header(mo, header);

	if (!err && changes) {
		WRITE_ONCE(mo->outputs.header, header);
		mo_forget_lines(&mo->outputs);
		mo_link_release_keys(&mo->link, ~0U);
	}
	return err;
}

int mo_set_header(struct mo_display *mo, enum mo_header header)
{
	return mo_request(mo, mo_run_set_header, &header);
}

u8 mo_get_first_output(struct mo_display *mo)
{
	return READ_ONCE(mo->outputs.first);
}

bool mo_outputs_separate(struct mo_display *mo)
{
	return READ_ONCE(mo->outputs.separate);
}

void mo_set_outputs_separate(struct mo_display *mo, bool separate)
{
	WRITE_ONCE(mo->outputs.separate, separate);
}

u8 mo_first_indicator_output(struct mo_display *mo)
{
	/* If the header has the first numbers and is known to have them alone, these follow. */
	if (mo_has(mo, MO_F_GPO_UNSURE) && mo_outputs_separate(mo) && mo_get_first_output(mo) == 1)
		return 1 + mo_caps(mo)->model->gpos;
	return 1;
}

static int mo_run_set_first(struct mo_display *mo, void *arg)
{
	u8 first = *(u8 *)arg;

	if (first == mo->outputs.first)
		return 0;
	if (mo->outputs.held)
		return -EBUSY;
	mo_forget_lines(&mo->outputs);
	WRITE_ONCE(mo->outputs.first, first);
	return 0;
}

int mo_set_first_output(struct mo_display *mo, u8 first)
{
	return mo_request(mo, mo_run_set_first, &first);
}
