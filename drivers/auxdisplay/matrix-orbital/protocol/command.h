/* SPDX-License-Identifier: GPL-2.0 */
/* The display's commands by meaning. Only command.c knows their bytes. */
#ifndef _MO_COMMAND_H
#define _MO_COMMAND_H

#include <linux/bits.h>
#include <linux/types.h>

#include "model.h"

#define MO_COMMAND_MAX		82	/* the start-up screen */
#define MO_SLOTS		8	/* glyphs that the display holds at a time */
#define MO_GLYPH_ROWS		8
#define MO_GLYPH_COLS		5
#define MO_BANKS		5
#define MO_HBAR_MAX		100	/* pixels */
#define MO_LIGHT_MINUTES_MAX	90	/* some models take more */
#define MO_GPO_MAX		9
#define MO_RGB			3	/* bytes in a colour */
#define MO_CUSTOMER_LEN		16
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

/* The arguments follow each name. Columns, rows and outputs count from 1. */
enum mo_op {
	/* Drawing: with auto scroll, all that a write to the node's screen can cause. */
	MO_OP_TEXT,		/* ROM code or glyph slot */
	MO_OP_CLEAR,
	MO_OP_HOME,
	MO_OP_BACK,
	MO_OP_FORWARD,
	MO_OP_GOTO,		/* column, row */
	MO_OP_UNDERLINE_ON,
	MO_OP_UNDERLINE_OFF,
	MO_OP_BLOCK_ON,
	MO_OP_BLOCK_OFF,
	MO_OP_GLYPH,		/* slot, pixels[8] */
	MO_OP_LOAD_BANK,	/* bank */
	MO_OP_INIT_HBAR,
	MO_OP_INIT_WIDE,
	MO_OP_INIT_NARROW,
	MO_OP_INIT_MEDIUM,
	MO_OP_INIT_LARGE,
	MO_OP_HBAR,		/* column, row, leftwards, pixels */
	MO_OP_VBAR,		/* column, pixels */
	MO_OP_MEDIUM,		/* row, column, digit */
	MO_OP_LARGE,		/* column, digit */
	MO_OP_LAST_DRAWING = MO_OP_LARGE,

	/* Modes and settings that last until the power goes, except with MO_F_AUTOSAVE. */
	MO_OP_SCROLL_ON,
	MO_OP_SCROLL_OFF,
	MO_OP_WRAP_ON,
	MO_OP_REPLY_TO,		/* enum mo_reply_route */
	MO_OP_KEYS_PUSHED,
	MO_OP_KEYS_POLLED,
	MO_OP_KEYS_CLEAR,
	MO_OP_KEY_MODE,		/* 0 to repeat, 1 to send releases */
	MO_OP_DEBOUNCE,		/* units of 6.554 ms */
	MO_OP_KEY_LIGHT_OFF,
	MO_OP_KEY_LIGHT,	/* level */
	MO_OP_LIGHT_ON,
	MO_OP_LIGHT_TIMED,	/* minutes, from 1 */
	MO_OP_LIGHT_OFF,
	MO_OP_BRIGHTNESS,	/* level */
	MO_OP_VFD_DIM,		/* 0 (brightest) to 3 */
	MO_OP_CONTRAST,		/* level */
	MO_OP_COLOR,		/* red, green, blue */
	MO_OP_GPO_OFF,		/* output */
	MO_OP_GPO_ON,		/* output */
	MO_OP_ONLY_GPO_OFF,
	MO_OP_ONLY_GPO_ON,
	MO_OP_INDICATOR,	/* 0 to 2, enum mo_color */
	MO_OP_BEEP,		/* units of 100 ms */
	MO_OP_KEY_BEEP,		/* bit 0 on press, bit 1 on release */

	/* Questions. */
	MO_OP_POLL_KEY,
	MO_OP_READ_TYPE,
	MO_OP_READ_VERSION,
	MO_OP_READ_CUSTOMER,
	MO_OP_W1_SEARCH,
	MO_OP_W1_TRANSFER,	/* flags, bits to send, bits to read, data[] */
	MO_OP_RESET,

	/* These write the EEPROM, or may. */
	MO_OP_REMEMBER,		/* 0 or 1 */
	MO_OP_HEADER_MODE,	/* 0 for the keypad, 1 for outputs */
	MO_OP_LOCK,		/* MO_LOCK_* */
	MO_OP_SAVE_LOCK,	/* MO_LOCK_* */
	MO_OP_SAVE_ADDRESS,	/* 8-bit I2C address */
	MO_OP_SAVE_SPEED,	/* code from mo_encode_speed() */
	MO_OP_SAVE_DIVISOR,	/* low, high from mo_encode_speed() */
	MO_OP_SAVE_SCREEN,	/* codes[model->startup_len] */
	MO_OP_SAVE_GLYPH,	/* bank, slot, pixels[8] */
	MO_OP_SAVE_BOOT_GLYPH,	/* slot, pixels[8] */
	MO_OP_SAVE_GPO,		/* output, 0 or 1 */
	MO_OP_SAVE_BRIGHTNESS,	/* level */
	MO_OP_SAVE_VFD_DIM,	/* 0 to 3 */
	MO_OP_SAVE_CONTRAST,	/* level */
	MO_OP_SAVE_COLOR,	/* red, green, blue */
	MO_OP_SAVE_SIZE,	/* columns, rows */
	MO_OP_SAVE_KEY_CODES,	/* presses[], releases[] */
	MO_OP_SAVE_CUSTOMER,	/* data[16] */
	MO_OP_LAST_SENT = MO_OP_SAVE_CUSTOMER,

	/* Programs send these to the port. The encoder refuses them. */
	MO_OP_WRAP_OFF,
	MO_OP_REPEAT_OFF,
	MO_OP_SAVE_KEY_LIGHT,	/* level */
	MO_OP_FAN_POWER,	/* fan, level */
	MO_OP_FAN_SPEED,	/* fan */
	MO_OP_W1_OTHER,		/* a 1-Wire command that does not exist */
	MO_OPS
};

enum mo_reply_route { MO_REPLY_TO_I2C, MO_REPLY_TO_UART };
enum mo_color { MO_DARK, MO_GREEN, MO_RED, MO_YELLOW, MO_COLORS };

/**
 * struct mo_caps - what the encoder may send to one display
 * @model: the model, or NULL while it is unknown
 * @features: its MO_F_* bits, less those that the firmware lacks
 * @cols: characters in a row; a property can override the model's
 * @rows: likewise for rows
 */
struct mo_caps {
	const struct mo_model *model;
	u64 features;
	u8 cols;
	u8 rows;
};

/**
 * struct mo_speed - how to ask a display for a line speed
 * @op: MO_OP_SAVE_SPEED or MO_OP_SAVE_DIVISOR
 * @args: the command's arguments
 * @len: their number
 * @actual: the speed that the display will then use
 */
struct mo_speed {
	enum mo_op op;
	u8 args[2];
	u8 len;
	u32 actual;
};

/**
 * mo_encode() - turn a command into bytes
 * @caps: the display that it is for
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @out: room for the result, which is at most @len + 6 bytes
 *
 * Return: the number of bytes, -EOPNOTSUPP if the display lacks the command,
 * or -EINVAL for arguments that the manuals do not allow.
 */
int mo_encode(const struct mo_caps *caps, enum mo_op op, const u8 *args, size_t len, u8 *out);

/**
 * mo_op_writes_eeprom() - whether a command writes the EEPROM, or may
 * @op: the command
 *
 * Return: true if it must stay out of anything periodic.
 */
static inline bool mo_op_writes_eeprom(enum mo_op op)
{
	return op >= MO_OP_REMEMBER && op <= MO_OP_LAST_SENT;
}

/**
 * mo_op_autosaves() - whether a display stores what is a mere setting on the others
 * @caps: the display
 * @op: the command
 *
 * Return: true if so. Auto scroll is written every time, and the rest on a change.
 */
bool mo_op_autosaves(const struct mo_caps *caps, enum mo_op op);

/**
 * mo_op_lock() - the data lock that makes the display ignore a command
 * @op: the command
 *
 * Return: a MO_LOCK_* bit, or 0.
 */
u8 mo_op_lock(enum mo_op op);

/**
 * mo_printable() - whether a byte can be sent as text
 * @code: the byte
 *
 * Return: false for the command prefix and the display's control characters.
 */
bool mo_printable(u8 code);

/**
 * mo_standard_speed() - list the speeds that every model has
 * @index: from 0, likeliest first
 *
 * Return: the speed, or 0 past the last.
 */
u32 mo_standard_speed(unsigned int index);

/**
 * mo_speeds_agree() - whether two ends of a line can understand each other
 * @wanted: one end's speed
 * @actual: the other's
 *
 * Return: true if they differ by less than 3 %.
 */
bool mo_speeds_agree(u32 wanted, u32 actual);

/**
 * mo_encode_speed() - choose the command for a line speed
 * @caps: the display
 * @baud: the speed wanted
 * @speed: the result
 *
 * Return: 0, or -EINVAL if the display cannot be trusted to reach it.
 */
int mo_encode_speed(const struct mo_caps *caps, u32 baud, struct mo_speed *speed);

/**
 * mo_encode_rest() - choose what must follow a command that was cut off
 * @bytes: the whole command
 * @len: its length
 * @sent: bytes known to have been taken
 * @unsure: the byte after those may have been taken too
 * @out: room for MO_REST_MAX bytes
 *
 * The display is waiting for the rest, and would take the next bytes for it,
 * whatever they are. The result is harmless also if it has since lost power,
 * and never switches an output.
 *
 * Return: the number of bytes to send before anything else.
 */
size_t mo_encode_rest(const u8 *bytes, size_t len, size_t sent, bool unsure, u8 *out);

/**
 * mo_encode_terminator() - choose what must follow a command that may have lost a byte
 * @out: room for four bytes
 *
 * A display that still waits for an opcode or an argument gets one that is no
 * command and no output. One that does not is left as it was.
 *
 * Return: the number of bytes.
 */
size_t mo_encode_terminator(u8 *out);

/**
 * mo_byte_gap_ms() - the pause that a display needs after each argument of a command
 * @bytes: the whole command
 * @len: its length
 *
 * Return: the time, or 0 if the arguments may follow at the link's own pace.
 */
unsigned int mo_byte_gap_ms(const u8 *bytes, size_t len);

/**
 * mo_shift_misplaces_save() - whether a byte more or less could overwrite another item
 * @bytes: a command of at least two bytes
 *
 * Return: true if it saves, and its data could pass for the place that it names.
 */
bool mo_shift_misplaces_save(const u8 *bytes);

/**
 * mo_level_mimics_opcode() - whether a command sets a level that is also an opcode
 * @bytes: the whole command
 * @len: its length
 *
 * Return: true if, without its opcode, it could be any other command, and if
 * sending it with a blank for its argument does no lasting harm.
 */
bool mo_level_mimics_opcode(const u8 *bytes, size_t len);

#define MO_REST_MAX		(MO_COMMAND_MAX + 4)

#define MO_PREFIX		0xfe
#define MO_VARIABLE		0xff

/**
 * struct mo_command - one row of the command table
 * @needs: MO_F_* bits that the display must have
 * @head: the opcode, and any constant bytes that follow it
 * @head_len: their number
 * @args: number of arguments, or MO_VARIABLE
 */
struct mo_command {
	u64 needs;
	u8 head[5];
	u8 head_len;
	u8 args;
};

extern const struct mo_command mo_commands[MO_OPS];

/**
 * mo_valid_args() - whether the manuals allow a command's arguments
 * @caps: the display, which has the command
 * @op: the command
 * @a: its arguments
 * @len: their number, which is the table's unless that says MO_VARIABLE
 *
 * Return: true if they do.
 */
bool mo_valid_args(const struct mo_caps *caps, enum mo_op op, const u8 *a, size_t len);

#endif
