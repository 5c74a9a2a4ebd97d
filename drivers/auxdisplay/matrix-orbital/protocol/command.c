// SPDX-License-Identifier: GPL-2.0
/*
 * The command encoder.
 *
 * A display prints every byte that it gets, except that 0xFE starts a command:
 * an opcode, then a number of arguments that only the opcode tells. Nothing
 * frames a command or acknowledges it. A command that the model lacks, or one
 * argument too many, shows up as text, and one too few eats the next command.
 * So everything is checked here, before it reaches the link.
 */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "command.h"

#define MO_UART_CLOCK		(16000000 / 8)
#define MO_DIVISOR_MIN		12
#define MO_DIVISOR_MAX		2047
#define MO_SCREEN_BYTE_MS	35	/* users report 10 to 33 */

#define MO_UNUSED(...)
#define MO_HEAD(...)		.head = { __VA_ARGS__ }, .head_len = sizeof((u8[]){ __VA_ARGS__ })

/* A static assertion that can stand in an initializer, where it counts as 0. */
#define MO_CHECK(...)		(0 * sizeof(struct { static_assert(__VA_ARGS__); int unused; }))

const struct mo_command mo_commands[] = {
#define MO_COMMAND(name, _kind, _needs, head, _args, ...) {					\
	.needs = (_needs), MO_HEAD head, .args = (_args), .kind = MO_KIND_##_kind +		\
	MO_CHECK((MO_KIND_##_kind == MO_KIND_DRAW) == (MO_OP_##name <= MO_OP_LAST_DRAWING),	\
		 #name ": the DRAW rows must come first, and end at MO_OP_LAST_DRAWING") +	\
	MO_CHECK((MO_KIND_##_kind == MO_KIND_UNSENT) == (MO_OP_##name > MO_OP_LAST_SENT),	\
		 #name ": the UNSENT rows, and no others, must follow MO_OP_LAST_SENT") },
#include "command-list.h"
};

static_assert(ARRAY_SIZE(mo_commands) == MO_OPS, "an operation needs a row in command-list.h");

/* The speeds that every model has, likeliest first. */
static const struct {
	u32 baud;
	u8 code;
} mo_speeds[] = {
	{ 19200, 0x33 }, { 115200, 0x08 }, { 9600, 0x67 }, { 57600, 0x10 }, { 38400, 0x19 },
	{ 28800, 0x22 }, { 4800, 0xcf }, { 2400, 0x29 }, { 1200, 0x53 },
};

/* The prefix and the display's control characters cannot be sent as text. */
bool mo_printable(u8 code)
{
	return code != MO_PREFIX && (code < MO_SLOTS || code >= 0x10);
}

static bool mo_within(unsigned int value, unsigned int first, unsigned int last)
{
	return value >= first && value <= last;
}

static bool mo_valid_position(const struct mo_caps *caps, const u8 *col_and_row)
{
	return mo_within(col_and_row[0], 1, caps->cols) && mo_within(col_and_row[1], 1, caps->rows);
}

static bool mo_valid_glyph(const u8 *slot_and_pixels)
{
	unsigned int i;

	for (i = 1; i <= MO_GLYPH_ROWS; i++)
		if (slot_and_pixels[i] >> MO_GLYPH_COLS)
			return false;
	return slot_and_pixels[0] < MO_SLOTS;
}

static bool mo_valid_gpo(const struct mo_caps *caps, u8 number)
{
	const struct mo_model *model = caps->model;

	if (caps->features & MO_F_GPO_ALONE)
		return false;
	/* The header's outputs may be numbered after those that drive the LEDs. */
	if (caps->features & MO_F_GPO_UNSURE)
		return mo_within(number, 1, 2 * MO_INDICATORS + model->gpos);
	return mo_within(number, 1, model->first_gpo + model->gpos - 1);
}

static bool mo_valid_speed_code(u8 code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mo_speeds); i++)
		if (mo_speeds[i].code == code)
			return true;
	return false;
}

static bool mo_valid_screen(const struct mo_caps *caps, const u8 *codes, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		if (!mo_printable(codes[i]))
			return false;
	return len == caps->model->startup_len;
}

static bool mo_valid_transfer(const u8 *a, size_t len)
{
	return len >= 3 && !(a[0] & ~MO_W1_RESET) && a[1] <= MO_W1_MAX_BYTES * 8 &&
	       a[2] <= MO_W1_MAX_BYTES * 8 && len - 3 == DIV_ROUND_UP(a[1], 8U);
}

/*
 * Whether the manuals allow these arguments. The caller has checked that the display
 * has the command, and that @len is the row's, unless that is MO_VARIABLE.
 */
bool mo_valid_args(const struct mo_caps *caps, enum mo_op op, const u8 *a, size_t len)
{
	switch (op) {
#define MO_COMMAND(name, kind, needs, head, args, valid)	\
	case MO_OP_##name: {					\
		MO_UNUSED(kind, needs, head, args)		\
		return valid;					\
	}
#include "command-list.h"
	case MO_OPS:
		break;
	}
	return false;
}

/*
 * Put a command's bytes into @out, which needs room for @len + 6. Returns their number,
 * -EOPNOTSUPP if the display lacks the command, or -EINVAL for arguments that the
 * manuals do not allow.
 */
int mo_encode(const struct mo_caps *caps, enum mo_op op, const u8 *args, size_t len, u8 *out)
{
	const struct mo_command *cmd = &mo_commands[op];
	u8 *p = out;

	if (cmd->kind == MO_KIND_UNSENT || cmd->needs & ~caps->features)
		return -EOPNOTSUPP;
	if (cmd->args != MO_VARIABLE && cmd->args != len)
		return -EINVAL;
	if (!mo_valid_args(caps, op, args, len))
		return -EINVAL;

	if (cmd->head_len) {
		*p++ = MO_PREFIX;
		memcpy(p, cmd->head, cmd->head_len);
		p += cmd->head_len;
	}
	if (len)
		memcpy(p, args, len);
	return p - out + len;
}

/* The EEPROM wears out, so nothing periodic may send a command that might write it. */
bool mo_op_writes_eeprom(enum mo_op op)
{
	return mo_within(mo_commands[op].kind, MO_KIND_STORE, MO_KIND_SAVE);
}

/*
 * Some boards store settings that the vendor's displays keep only in RAM. They write
 * auto scroll every time that it is sent, and the others when they change.
 */
bool mo_op_autosaves(const struct mo_caps *caps, enum mo_op op)
{
	return caps->features & MO_F_AUTOSAVE &&
	       (op == MO_OP_SCROLL_ON || op == MO_OP_SCROLL_OFF || op == MO_OP_BRIGHTNESS ||
		op == MO_OP_CONTRAST || op == MO_OP_COLOR);
}

/* The MO_LOCK_* bit that makes the display ignore a command, or 0. */
u8 mo_op_lock(enum mo_op op)
{
	if (mo_commands[op].kind == MO_KIND_SAVE_LINK)
		return MO_LOCK_SPEED;
	return mo_commands[op].kind >= MO_KIND_SAVE ? MO_LOCK_SETTINGS : 0;
}

/* Returns 0 past the last speed. */
u32 mo_standard_speed(unsigned int index)
{
	return index < ARRAY_SIZE(mo_speeds) ? mo_speeds[index].baud : 0;
}

/* Two UARTs understand each other if their speeds differ by less than 3 %. */
bool mo_speeds_agree(u32 wanted, u32 actual)
{
	return (u64)(max(wanted, actual) - min(wanted, actual)) * 100 < (u64)wanted * 3;
}

/* Returns -EINVAL if the display cannot be trusted to reach @baud. */
int mo_encode_speed(const struct mo_caps *caps, u32 baud, struct mo_speed *speed)
{
	unsigned int i, divisor;

	for (i = 0; i < ARRAY_SIZE(mo_speeds); i++) {
		if (mo_speeds[i].baud == baud) {
			*speed = (struct mo_speed){
				MO_OP_SAVE_SPEED, { mo_speeds[i].code }, 1, baud
			};
			return 0;
		}
	}

	if (!(caps->features & MO_F_ANY_SPEED) || !mo_within(baud, MO_SPEED_MIN, MO_SPEED_MAX))
		return -EINVAL;
	divisor = DIV_ROUND_CLOSEST(MO_UART_CLOCK, baud) - 1;
	*speed = (struct mo_speed){
		MO_OP_SAVE_DIVISOR, { divisor & 0xff, divisor >> 8 }, 2,
		MO_UART_CLOCK / (divisor + 1)
	};
	return mo_speeds_agree(baud, speed->actual) ? 0 : -EINVAL;
}

static bool mo_is_command(const u8 *bytes, enum mo_op op)
{
	return bytes[0] == MO_PREFIX && bytes[1] == mo_commands[op].head[0];
}

/*
 * A command was cut off after @sent of its @len bytes, or with @unsure perhaps one
 * more. The display is waiting for the rest, and would take whatever comes next for it.
 * Put what must be sent first into @out, which needs room for MO_REST_MAX bytes, and
 * return the length. Those bytes never switch an output, and are harmless even if the
 * display has lost power since.
 */
size_t mo_encode_rest(const u8 *bytes, size_t len, size_t sent, bool unsure, u8 *out)
{
	/* By the time that the rest goes out, an output may be wanted the other way. */
	bool output = mo_is_command(bytes, MO_OP_GPO_ON) || mo_is_command(bytes, MO_OP_GPO_OFF);
	size_t i, rest = len - sent;

	if (bytes[0] != MO_PREFIX || (!sent && !unsure))
		return 0;

	/* At worst a lone prefix is waiting, and any harmless opcode ends it. */
	if (!sent || (output && sent == 1 && !unsure)) {
		out[0] = mo_commands[MO_OP_HOME].head[0];
		return 1;
	}

	/*
	 * It is not known how many arguments are missing, and one more or less would
	 * shift the others, so only padding is safe. A blank is not an opcode, an
	 * output or a lock bit. As a 1-Wire bit count it asks for four more bytes.
	 * It is a valid I2C address, though, so that command gets an odd byte.
	 */
	if (unsure && rest > 1) {
		bool address = mo_is_command(bytes, MO_OP_SAVE_ADDRESS);

		memset(out, address ? '!' : ' ', rest + 4);
		return rest + 4;
	}

	if (output) {
		out[0] = ' ';
		return 1;
	}

	/* These bytes are either just what is missing, or else mere text. */
	for (i = 0; i < rest; i++)
		out[i] = bytes[sent + i] == MO_PREFIX ? MO_PREFIX + 1 : bytes[sent + i];
	return rest;
}

/*
 * Four bytes to follow a command that may have lost one. A display that still waits for
 * an opcode or an argument gets one that is no command and no output. Any other only
 * moves its cursor forward and back.
 */
size_t mo_encode_terminator(u8 *out)
{
	out[0] = MO_PREFIX;
	out[1] = mo_commands[MO_OP_FORWARD].head[0];
	out[2] = MO_PREFIX;
	out[3] = mo_commands[MO_OP_BACK].head[0];
	return 4;
}

/* The pause that a display needs after each argument of this command, or 0 for none. */
unsigned int mo_byte_gap_ms(const u8 *bytes, size_t len)
{
	return len > 2 && mo_is_command(bytes, MO_OP_SAVE_SCREEN) ? MO_SCREEN_BYTE_MS : 0;
}

/*
 * Whether one byte more or less could make this command overwrite the wrong part of the
 * EEPROM: a glyph's rows can pass for a slot's number. @bytes must hold at least two.
 */
bool mo_command_saves_glyph(const u8 *bytes)
{
	return mo_is_command(bytes, MO_OP_SAVE_GLYPH) ||
	       mo_is_command(bytes, MO_OP_SAVE_BOOT_GLYPH);
}

/*
 * Whether this command's only argument could run as any other command if the opcode
 * were lost. Commands that write the EEPROM do not count, because the caller sends a
 * blank in place of the argument, and that must do no lasting harm.
 */
bool mo_level_looks_like_opcode(const u8 *bytes, size_t len)
{
	enum mo_op op;

	if (len != 3 || bytes[2] <= ' ')
		return false;
	for (op = 0; op < MO_OPS; op++)
		if (mo_commands[op].kind < MO_KIND_STORE && mo_commands[op].head[0] == bytes[1])
			return true;
	return false;
}
