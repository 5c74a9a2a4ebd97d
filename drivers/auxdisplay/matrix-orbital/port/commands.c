// SPDX-License-Identifier: GPL-2.0
/*
 * Sorts a program's commands into drawing, settings, keys, questions and those that
 * are swallowed. None of its bytes goes further than this: the display is only ever
 * sent what the driver's own state calls for.
 */
#include <linux/bitops.h>

#include "../display/display.h"
#include "port.h"

/* The commands that would write the EEPROM or cut the driver off, and have no other effect. */
static const char *const mo_instead[MO_OPS] = {
	[MO_OP_REPLY_TO]	= "the driver routes replies itself",
	[MO_OP_REMEMBER]	= "use saved/settings",
	[MO_OP_HEADER_MODE]	= "use header_mode",
	[MO_OP_LOCK]		= "use data_lock",
	[MO_OP_SAVE_LOCK]	= "use saved/data_lock",
	[MO_OP_SAVE_ADDRESS]	= "use saved/i2c_address",
	[MO_OP_SAVE_SPEED]	= "use saved/baud_rate",
	[MO_OP_SAVE_DIVISOR]	= "use saved/baud_rate",
	[MO_OP_SAVE_SCREEN]	= "use saved/startup_screen",
	[MO_OP_SAVE_GLYPH]	= "use saved/glyph",
	[MO_OP_SAVE_BOOT_GLYPH]	= "use saved/glyph",
	[MO_OP_SAVE_GPO]	= "use saved/gpo",
	[MO_OP_SAVE_COLOR]	= "use saved/backlight_color",
	[MO_OP_SAVE_SIZE]	= "use saved/size",
	[MO_OP_SAVE_CUSTOMER]	= "use the nvmem device",
};

static void mo_port_draw(struct mo_port *v, const struct mo_decoded *cmd)
{
	if (!v->editing)
		mo_text_begin_piece(v->mo, &v->draft);
	v->editing = true;
	mo_bare_apply(&v->bare, &v->draft, cmd->op, cmd->args);
}

void mo_port_end_edit(struct mo_port *v)
{
	if (!v->editing)
		return;
	v->editing = false;
	mo_bare_finish(&v->bare, &v->draft);
	/* A display that is locked ignores text too, and a program is not told. */
	if (mo_get_data_lock(v->mo) & MO_LOCK_TEXT)
		mo_text_cancel(v->mo);
	else
		mo_text_commit(v->mo, &v->draft);
}

/* Return: the length of the answer, which is 0 if there is none or the driver does not know it. */
static size_t mo_find_answer(struct mo_display *mo, const struct mo_decoded *cmd, u8 *out)
{
	switch (cmd->op) {
	case MO_OP_READ_TYPE:
		*out = mo_type_byte(mo);
		return !!*out;
	case MO_OP_READ_VERSION:
		*out = mo_version(mo);
		return !!*out;
	case MO_OP_READ_CUSTOMER:
		return mo_recall_customer(mo, out) ? 0 : MO_CUSTOMER_LEN;
	default:
		return mo_fixed_answer(cmd, out);
	}
}

static void mo_port_command(struct mo_port *v, struct mo_channel *ch,
			     const struct mo_decoded *cmd)
{
	u8 answer[MO_CUSTOMER_LEN];
	size_t len;

	static_assert(sizeof(answer) >= MO_FIXED_ANSWER_MAX);

	if (!cmd->error && mo_bare_handles(cmd->op)) {
		mo_port_draw(v, cmd);
		if (cmd->op != MO_OP_RESET)
			return;
	}

	/* Others may write text while this waits for the wire. */
	mo_port_end_edit(v);
	if (!cmd->error) {
		mo_port_setting_command(v, cmd);
		mo_port_key_command(v, ch, cmd);
	}
	len = mo_find_answer(v->mo, cmd, answer);
	if (len)
		mo_port_answer(ch, answer, len);

	if (mo_instead[cmd->op] && !__test_and_set_bit(cmd->op, v->logged))
		dev_notice(mo_dev(v->mo), "the port ignores command FE %02X: %s\n",
			   cmd->opcode, mo_instead[cmd->op]);
}

void mo_port_feed(struct mo_port *v, struct mo_channel *ch, const u8 *bytes, size_t len)
{
	struct mo_decoded cmd;

	lockdep_assert_held(&v->lock);
	for (; len && !READ_ONCE(v->gone); len--)
		if (mo_decode(&v->decoder[ch->side], mo_caps(v->mo), *bytes++, &cmd))
			mo_port_command(v, ch, &cmd);
}
