// SPDX-License-Identifier: GPL-2.0
/* Commands, and the modes that the driver keeps a display in. */
#include "link.h"

#define MO_EEPROM_MARGIN_MS	20

enum { MO_KEYS_REPEAT, MO_KEYS_RELEASE };

/* Remember cannot save these, and their answers tell whether the display has it. */
static bool mo_identifies(enum mo_op op)
{
	return op == MO_OP_READ_TYPE || op == MO_OP_READ_VERSION;
}

int mo_queue(struct mo_link *link, enum mo_op op, const u8 *args, size_t len)
{
	u8 bytes[MO_COMMAND_MAX];
	int err, size;

	/*
	 * With Remember on, even a refresh would wear the EEPROM out. Where only some
	 * units have the command, the others print its argument, which is the lesser harm.
	 */
	if (link->remember_unsure && op != MO_OP_REMEMBER && !mo_identifies(op) &&
	    mo_link_has(link, MO_F_REMEMBER)) {
		err = mo_send_undisturbed(link, MO_OP_REMEMBER, 0);
		if (err)
			return err;
		link->remember_unsure = false;
	}

	size = mo_encode(&link->caps, op, args, len, bytes);
	if (size < 0)
		return size;
	return mo_link_queue(link, bytes, size) ?: size;
}

int mo_send(struct mo_link *link, enum mo_op op, const u8 *args, size_t len)
{
	int err = mo_queue(link, op, args, len);

	if (err >= 0)
		err = mo_link_flush(link);
	if (!err && (mo_op_writes_eeprom(op) || link->remembering ||
		     mo_op_autosaves(&link->caps, op)))
		mo_link_pause(link, len * MO_EEPROM_BYTE_MS + MO_EEPROM_MARGIN_MS);
	return err;
}

int mo_send_undisturbed(struct mo_link *link, enum mo_op op, u8 arg)
{
	unsigned int tries;

	for (tries = 0; tries < MO_SEND_TRIES; tries++) {
		u32 retries = link->count.retries;
		int err = mo_send1(link, op, arg);

		if (err || link->count.retries == retries)
			return err;
	}
	return -EIO;
}

int mo_send_remember(struct mo_link *link, bool on)
{
	link->remembering = on;
	/* "Off" goes out again before the next command, in case this one is lost. */
	if (!on)
		link->remember_unsure = true;
	return mo_send1(link, MO_OP_REMEMBER, on);
}

int mo_send_reply_route(struct mo_link *link, enum mo_reply_route route)
{
	return mo_link_has(link, MO_F_REPLY_ROUTE) ? mo_send1(link, MO_OP_REPLY_TO, route) : 0;
}

int mo_save_scroll_off(struct mo_link *link)
{
	int err;

	if (!link->scroll_unsure || !mo_op_autosaves(&link->caps, MO_OP_SCROLL_OFF))
		return 0;
	err = mo_send0(link, MO_OP_SCROLL_OFF);
	link->scroll_unsure = err;
	return err;
}

int mo_send_modes(struct mo_link *link)
{
	bool pushed = link->type->pushes_keys && !link->keys_held;
	int err = 0;

	if (mo_link_has(link, MO_F_SCROLL) && !mo_op_autosaves(&link->caps, MO_OP_SCROLL_OFF))
		err = mo_send0(link, MO_OP_SCROLL_OFF);
	if (!err && mo_link_has(link, MO_F_WRAP))
		err = mo_send0(link, MO_OP_WRAP_ON);
	if (!err && mo_link_reroutes_replies(link))
		err = mo_send_reply_route(link, link->type->reply_route);
	if (err || !mo_link_has(link, MO_F_KEYPAD))
		return err;

	err = mo_send1(link, MO_OP_KEY_MODE, MO_KEYS_RELEASE);
	/* Out of step, the keys are safer in the display's buffer. */
	if (!err && (!pushed || mo_link_in_step(link)))
		err = mo_send0(link, pushed ? MO_OP_KEYS_PUSHED : MO_OP_KEYS_POLLED);
	return err;
}

void mo_send_factory_modes(struct mo_link *link)
{
	int err = 0;

	if (mo_link_has(link, MO_F_KEYPAD))
		err = mo_send0(link, MO_OP_KEYS_PUSHED) ?:
		      mo_send1(link, MO_OP_KEY_MODE, MO_KEYS_REPEAT);
	if (!err && mo_link_reroutes_replies(link))
		mo_send_reply_route(link, MO_REPLY_TO_UART);
}
