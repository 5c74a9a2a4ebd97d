// SPDX-License-Identifier: GPL-2.0
/* Tells the owner what the port has left undone of a command, and what to do instead. */
#include <linux/bitops.h>

#include "hints.h"

#define MO_IGNORES	"ignores"
#define MO_UNSTORED	"obeys but does not store"

/*
 * The commands that would write the EEPROM or cut the driver off. A remedy exists only on a
 * display that has what it @needs, and for which any @present returns true.
 */
static const struct mo_port_hint {
	const char *outcome;
	const char *remedy;
	u64 needs;
	bool (*present)(struct mo_display *mo);
} mo_hints[MO_OPS] = {
	[MO_OP_REPLY_TO]	= { MO_IGNORES, "the driver routes replies itself" },
	[MO_OP_REMEMBER]	= { MO_IGNORES, "use saved/settings", MO_F_STORE },
	[MO_OP_HEADER_MODE]	= { MO_IGNORES, "use header_mode", MO_F_HEADER_MODE },
	[MO_OP_LOCK]		= { MO_IGNORES, "use data_lock", MO_F_STORE },
	[MO_OP_SAVE_LOCK]	= { MO_IGNORES, "use saved/data_lock", MO_F_STORE },
	[MO_OP_SAVE_ADDRESS]	= { MO_IGNORES, "use saved/i2c_address", MO_F_STORE,
				    mo_has_address },
	[MO_OP_SAVE_SPEED]	= { MO_IGNORES, "use saved/baud_rate", MO_F_STORE, mo_has_speed },
	[MO_OP_SAVE_DIVISOR]	= { MO_IGNORES, "use saved/baud_rate", MO_F_STORE, mo_has_speed },
	[MO_OP_SAVE_SCREEN]	= { MO_IGNORES, "use saved/startup_screen", MO_F_STORE },
	[MO_OP_SAVE_GPO]	= { MO_IGNORES, "use saved/gpo", MO_F_STORE },
	[MO_OP_SAVE_SIZE]	= { MO_IGNORES, "use saved/size", MO_F_SIZE },
	[MO_OP_SAVE_CUSTOMER]	= { MO_IGNORES, "use the nvmem device", MO_F_STORE },
	[MO_OP_SAVE_SERIAL]	= { MO_IGNORES },
	[MO_OP_FAN_RATE]	= { MO_IGNORES },
	[MO_OP_SAVE_FAN_RATE]	= { MO_IGNORES },
	[MO_OP_W1_SEARCH]	= { "finds no devices for", "use /sys/bus/w1", MO_F_ONEWIRE },
	[MO_OP_W1_TRANSFER]	= { "finds no devices for", "use /sys/bus/w1", MO_F_ONEWIRE },
	[MO_OP_SAVE_GLYPH]	= { MO_UNSTORED, "use saved/glyph", MO_F_BANKS },
	[MO_OP_SAVE_BOOT_GLYPH]	= { MO_UNSTORED, "use saved/glyph", MO_F_BANKS },
	[MO_OP_SAVE_KEY_CODES]	= { MO_UNSTORED },
	[MO_OP_SAVE_BRIGHTNESS]	= { MO_UNSTORED, "use saved/settings", MO_F_STORE },
	[MO_OP_SAVE_VFD_DIM]	= { MO_UNSTORED, "use saved/settings", MO_F_STORE },
	[MO_OP_SAVE_CONTRAST]	= { MO_UNSTORED, "use saved/settings", MO_F_STORE },
	[MO_OP_SAVE_KEY_LIGHT]	= { MO_UNSTORED, "use saved/settings", MO_F_STORE },
};

/*
 * Bad arguments need no hint, since a bare display ignores them too. The exceptions are the
 * commands in the table and those for fans, for which a display may accept more than the
 * driver does.
 */
static bool mo_falls_short(struct mo_display *mo, const struct mo_decoded *cmd)
{
	if (cmd->op == MO_OP_FAN_POWER || cmd->op == MO_OP_FAN_SPEED)
		return cmd->error;
	/* Adafruit's backpack stores these by itself. */
	if (cmd->op == MO_OP_SAVE_BRIGHTNESS || cmd->op == MO_OP_SAVE_CONTRAST)
		return !mo_has(mo, MO_F_AUTOSAVE);
	return mo_hints[cmd->op].outcome || cmd->error == -EOPNOTSUPP;
}

/* Log a line if the command needs one and has not had it. @logged has a bit for each op. */
void mo_hint_at_remedy(struct mo_display *mo, unsigned long *logged, const struct mo_decoded *cmd)
{
	const struct mo_port_hint *hint = &mo_hints[cmd->op];
	const char *outcome = cmd->error ? MO_IGNORES : hint->outcome;
	const char *remedy = "send it with the driver detached";

	if (!mo_falls_short(mo, cmd) || __test_and_set_bit(cmd->op, logged))
		return;
	if (cmd->error == -EOPNOTSUPP || !hint->outcome)
		remedy = "if this display has it, send it with the driver detached";
	else if (hint->remedy && mo_has(mo, hint->needs) && (!hint->present || hint->present(mo)))
		remedy = hint->remedy;
	dev_notice(mo_dev(mo), "the port %s command FE %02X: %s\n", outcome, cmd->opcode, remedy);
}
