/* SPDX-License-Identifier: GPL-2.0 */
/* The display's commands by meaning. Only command-list.h has their bytes. */
#ifndef _MO_COMMAND_H
#define _MO_COMMAND_H

#include <linux/bits.h>
#include <linux/types.h>

#include "model.h"

#define MO_PREFIX		0xfe	/* starts every command */
#define MO_VARIABLE		0xff	/* as a number of arguments */
#define MO_COMMAND_MAX		82	/* the longest saves the start-up screen */
#define MO_REST_MAX		(MO_COMMAND_MAX + 4)
#define MO_SLOTS		8	/* places for custom characters (glyphs) */
#define MO_GLYPH_ROWS		8
#define MO_GLYPH_COLS		5
#define MO_BANKS		5	/* sets of glyphs in the EEPROM */
#define MO_HBAR_MAX		100	/* pixels */
#define MO_LIGHT_MINUTES_MAX	90	/* some models take more */
#define MO_GPO_MAX		9
#define MO_FANS			3	/* the first outputs, with MO_F_FANS */
#define MO_RGB			3	/* bytes in a colour */
#define MO_CUSTOMER_LEN		16
#define MO_SERIAL_LEN		2
#define MO_W1_MAX_BYTES		31	/* each way, since the counts are in bits */
#define MO_W1_RESET		BIT(0)
#define MO_DEFAULT_SPEED	19200
#define MO_SPEED_MIN		977
#define MO_SPEED_MAX		153800
#define MO_ADDRESS_MIN		0x08
#define MO_ADDRESS_MAX		0x77

#define MO_LOCK_SPEED		BIT(3)
#define MO_LOCK_SETTINGS	BIT(4)
#define MO_LOCK_TEXT		BIT(7)
/* The command lock is left out: it would hide the display from this driver. */
#define MO_LOCK_MASK		(MO_LOCK_SPEED | MO_LOCK_SETTINGS | MO_LOCK_TEXT)

enum mo_op_kind {
	MO_KIND_DRAW,
	MO_KIND_SET,		/* lasts until the power goes, but see mo_op_autosaves() */
	MO_KIND_ASK,		/* the display answers */
	MO_KIND_STORE,		/* writes the EEPROM, or may, whatever is locked */
	MO_KIND_SAVE_LINK,	/* writes it unless MO_LOCK_SPEED is set */
	MO_KIND_SAVE,		/* writes it unless MO_LOCK_SETTINGS is set */
	MO_KIND_UNSENT,		/* only decoded, when a program sends it to /dev/ttyMO */
};

enum mo_op {
#define MO_COMMAND(name, ...)	MO_OP_##name,
#include "command-list.h"
	MO_OPS,
	/* The build fails if these two disagree with the kinds in the rows. */
	MO_OP_LAST_DRAWING = MO_OP_LARGE,
	MO_OP_LAST_SENT = MO_OP_SAVE_CUSTOMER,
};

enum mo_reply_route { MO_REPLY_TO_I2C, MO_REPLY_TO_UART };
enum mo_color { MO_DARK, MO_GREEN, MO_RED, MO_YELLOW, MO_COLORS };

struct mo_command {
	u64 needs;		/* MO_F_* bits that the display must have */
	u8 head[5];		/* the opcode, and any constant bytes that follow it */
	u8 head_len;
	u8 args;		/* their number, or MO_VARIABLE */
	u8 kind;		/* enum mo_op_kind */
};

/* What the encoder may send to one display. */
struct mo_caps {
	const struct mo_model *model;	/* NULL while it is unknown */
	u64 features;			/* the model's, less those that the firmware lacks */
	u8 cols;			/* a property can override the model's size */
	u8 rows;
};

/* The command that sets a line speed. */
struct mo_speed {
	enum mo_op op;
	u8 args[2];
	u8 len;
	u32 actual;		/* the speed that the display will then use */
};

extern const struct mo_command mo_commands[];

bool mo_printable(u8 code);
bool mo_valid_args(const struct mo_caps *caps, enum mo_op op, const u8 *a, size_t len);
int mo_encode(const struct mo_caps *caps, enum mo_op op, const u8 *args, size_t len, u8 *out);
bool mo_op_writes_eeprom(enum mo_op op);
bool mo_op_autosaves(const struct mo_caps *caps, enum mo_op op);
u8 mo_op_lock(enum mo_op op);

u32 mo_standard_speed(unsigned int index);
bool mo_speeds_agree(u32 wanted, u32 actual);
int mo_encode_speed(const struct mo_caps *caps, u32 baud, struct mo_speed *speed);

size_t mo_encode_rest(const u8 *bytes, size_t len, size_t sent, bool unsure, u8 *out);
size_t mo_encode_terminator(u8 *out);
unsigned int mo_byte_gap_ms(const u8 *bytes, size_t len);
bool mo_command_saves_glyph(const u8 *bytes);
bool mo_level_looks_like_opcode(const u8 *bytes, size_t len);

#endif
