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

#define MO_CMD(_needs, _args, ...) {					\
	.needs = _needs, .args = _args, .head = { __VA_ARGS__ },	\
	.head_len = sizeof((u8[]){ __VA_ARGS__ }) }

const struct mo_command mo_commands[MO_OPS] = {
	[MO_OP_TEXT]		= { .args = 1 },
	[MO_OP_CLEAR]		= MO_CMD(0, 0, 0x58),
	[MO_OP_HOME]		= MO_CMD(0, 0, 0x48),
	[MO_OP_BACK]		= MO_CMD(MO_F_STEPS, 0, 0x4c),
	[MO_OP_FORWARD]		= MO_CMD(MO_F_STEPS, 0, 0x4d),
	[MO_OP_GOTO]		= MO_CMD(0, 2, 0x47),
	[MO_OP_UNDERLINE_ON]	= MO_CMD(0, 0, 0x4a),
	[MO_OP_UNDERLINE_OFF]	= MO_CMD(0, 0, 0x4b),
	[MO_OP_BLOCK_ON]	= MO_CMD(0, 0, 0x53),
	[MO_OP_BLOCK_OFF]	= MO_CMD(0, 0, 0x54),
	[MO_OP_GLYPH]		= MO_CMD(MO_F_GLYPHS, 9, 0x4e),
	[MO_OP_LOAD_BANK]	= MO_CMD(MO_F_BANKS, 1, 0xc0),
	[MO_OP_INIT_HBAR]	= MO_CMD(MO_F_BARS, 0, 0x68),
	[MO_OP_INIT_WIDE]	= MO_CMD(MO_F_BARS, 0, 0x76),
	[MO_OP_INIT_NARROW]	= MO_CMD(MO_F_BARS, 0, 0x73),
	[MO_OP_INIT_MEDIUM]	= MO_CMD(MO_F_MEDIUM, 0, 0x6d),
	[MO_OP_INIT_LARGE]	= MO_CMD(MO_F_LARGE, 0, 0x6e),
	[MO_OP_HBAR]		= MO_CMD(MO_F_BARS, 4, 0x7c),
	[MO_OP_VBAR]		= MO_CMD(MO_F_BARS, 2, 0x3d),
	[MO_OP_MEDIUM]		= MO_CMD(MO_F_MEDIUM, 3, 0x6f),
	[MO_OP_LARGE]		= MO_CMD(MO_F_LARGE, 2, 0x23),

	[MO_OP_SCROLL_ON]	= MO_CMD(MO_F_SCROLL, 0, 0x51),
	[MO_OP_SCROLL_OFF]	= MO_CMD(MO_F_SCROLL, 0, 0x52),
	[MO_OP_WRAP_ON]		= MO_CMD(MO_F_WRAP, 0, 0x43),
	[MO_OP_REPLY_TO]	= MO_CMD(MO_F_REPLY_ROUTE, 1, 0xa0),
	[MO_OP_KEYS_PUSHED]	= MO_CMD(MO_F_KEYPAD, 0, 0x41),
	[MO_OP_KEYS_POLLED]	= MO_CMD(MO_F_KEYPAD, 0, 0x4f),
	[MO_OP_KEYS_CLEAR]	= MO_CMD(MO_F_KEYPAD, 0, 0x45),
	[MO_OP_KEY_MODE]	= MO_CMD(MO_F_KEYPAD, 1, 0x7e),
	[MO_OP_DEBOUNCE]	= MO_CMD(MO_F_KEYPAD, 1, 0x55),
	[MO_OP_KEY_LIGHT_OFF]	= MO_CMD(MO_F_KEY_LIGHT, 0, 0x9b),
	[MO_OP_KEY_LIGHT]	= MO_CMD(MO_F_KEY_LIGHT, 1, 0x9c),
	/* The manuals disagree on what the minutes mean, except for 0. */
	[MO_OP_LIGHT_ON]	= MO_CMD(MO_F_LIGHT, 0, 0x42, 0),
	[MO_OP_LIGHT_TIMED]	= MO_CMD(MO_F_LIGHT, 1, 0x42),
	[MO_OP_LIGHT_OFF]	= MO_CMD(MO_F_LIGHT, 0, 0x46),
	[MO_OP_BRIGHTNESS]	= MO_CMD(MO_F_DIMMER, 1, 0x99),
	[MO_OP_VFD_DIM]		= MO_CMD(MO_F_VFD, 1, 0x59),
	[MO_OP_CONTRAST]	= MO_CMD(MO_F_CONTRAST, 1, 0x50),
	[MO_OP_COLOR]		= MO_CMD(MO_F_COLOR, 3, 0xd0),
	[MO_OP_GPO_OFF]		= MO_CMD(MO_F_GPO, 1, 0x56),
	[MO_OP_GPO_ON]		= MO_CMD(MO_F_GPO, 1, 0x57),
	[MO_OP_ONLY_GPO_OFF]	= MO_CMD(MO_F_GPO | MO_F_GPO_ALONE, 0, 0x56),
	[MO_OP_ONLY_GPO_ON]	= MO_CMD(MO_F_GPO | MO_F_GPO_ALONE, 0, 0x57),
	[MO_OP_INDICATOR]	= MO_CMD(MO_F_LED_COMMAND, 2, 0x5a),
	[MO_OP_BEEP]		= MO_CMD(MO_F_BUZZER, 1, 0x8c),
	[MO_OP_KEY_BEEP]	= MO_CMD(MO_F_BUZZER, 1, 0xb6),

	[MO_OP_POLL_KEY]	= MO_CMD(MO_F_KEYPAD, 0, 0x26),
	[MO_OP_READ_TYPE]	= MO_CMD(MO_F_ANSWERS, 0, 0x37),
	[MO_OP_READ_VERSION]	= MO_CMD(MO_F_ANSWERS, 0, 0x36),
	[MO_OP_READ_CUSTOMER]	= MO_CMD(MO_F_STORE, 0, 0x35),
	[MO_OP_W1_SEARCH]	= MO_CMD(MO_F_ONEWIRE, 0, 0xc8, 2),
	[MO_OP_W1_TRANSFER]	= MO_CMD(MO_F_ONEWIRE, MO_VARIABLE, 0xc8, 1),
	[MO_OP_RESET]		= MO_CMD(MO_F_RESET, 0, 0xfd, 0x4d, 0x4f, 0x75, 0x6e),

	[MO_OP_REMEMBER]	= MO_CMD(MO_F_REMEMBER, 1, 0x93),
	[MO_OP_HEADER_MODE]	= MO_CMD(MO_F_HEADER_MODE, 1, 0x25),
	[MO_OP_LOCK]		= MO_CMD(MO_F_STORE, 1, 0xca, 0xf5, 0xa0),
	[MO_OP_SAVE_LOCK]	= MO_CMD(MO_F_STORE, 1, 0xcb, 0xf5, 0xa0),
	[MO_OP_SAVE_ADDRESS]	= MO_CMD(MO_F_STORE, 1, 0x33),
	[MO_OP_SAVE_SPEED]	= MO_CMD(MO_F_STORE, 1, 0x39),
	[MO_OP_SAVE_DIVISOR]	= MO_CMD(MO_F_ANY_SPEED, 2, 0xa4),
	[MO_OP_SAVE_SCREEN]	= MO_CMD(MO_F_STORE, MO_VARIABLE, 0x40),
	[MO_OP_SAVE_GLYPH]	= MO_CMD(MO_F_BANKS, 10, 0xc1),
	[MO_OP_SAVE_BOOT_GLYPH]	= MO_CMD(MO_F_STORE, 9, 0xc2),
	[MO_OP_SAVE_GPO]	= MO_CMD(MO_F_STORE | MO_F_GPO, 2, 0xc3),
	[MO_OP_SAVE_BRIGHTNESS]	= MO_CMD(MO_F_STORE | MO_F_DIMMER, 1, 0x98),
	[MO_OP_SAVE_VFD_DIM]	= MO_CMD(MO_F_STORE | MO_F_VFD, 1, 0x91),
	[MO_OP_SAVE_CONTRAST]	= MO_CMD(MO_F_STORE | MO_F_CONTRAST, 1, 0x91),
	[MO_OP_SAVE_COLOR]	= MO_CMD(MO_F_RGB, 3, 0x82),
	[MO_OP_SAVE_SIZE]	= MO_CMD(MO_F_SIZE, 2, 0xd1),
	[MO_OP_SAVE_KEY_CODES]	= MO_CMD(MO_F_KEY_CODES, MO_VARIABLE, 0xd5),
	[MO_OP_SAVE_CUSTOMER]	= MO_CMD(MO_F_STORE, MO_CUSTOMER_LEN, 0x34),

	[MO_OP_WRAP_OFF]	= MO_CMD(MO_F_WRAP, 0, 0x44),
	[MO_OP_REPEAT_OFF]	= MO_CMD(MO_F_KEYPAD, 0, 0x60),
	[MO_OP_SAVE_KEY_LIGHT]	= MO_CMD(MO_F_KEY_LIGHT, 1, 0x9d),
	[MO_OP_FAN_POWER]	= MO_CMD(MO_F_FANS, 2, 0xc0),
	[MO_OP_FAN_SPEED]	= MO_CMD(MO_F_FANS, 1, 0xc1),
	[MO_OP_W1_OTHER]	= MO_CMD(MO_F_ONEWIRE, 1, 0xc8),
};

static const struct {
	u32 baud;
	u8 code;
} mo_speeds[] = {
	{ 19200, 0x33 }, { 115200, 0x08 }, { 9600, 0x67 }, { 57600, 0x10 }, { 38400, 0x19 },
	{ 28800, 0x22 }, { 4800, 0xcf }, { 2400, 0x29 }, { 1200, 0x53 },
};

bool mo_printable(u8 code)
{
	return code != MO_PREFIX && (code < MO_SLOTS || code >= 0x10);
}

static bool mo_within(unsigned int value, unsigned int first, unsigned int last)
{
	return value >= first && value <= last;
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
	/* An unnumbered header may come after the indicators' outputs. */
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

bool mo_valid_args(const struct mo_caps *caps, enum mo_op op, const u8 *a, size_t len)
{
	switch (op) {
	case MO_OP_TEXT:
		return mo_printable(a[0]);
	case MO_OP_GOTO:
		return mo_within(a[0], 1, caps->cols) && mo_within(a[1], 1, caps->rows);
	case MO_OP_GLYPH:
	case MO_OP_SAVE_BOOT_GLYPH:
		return mo_valid_glyph(a);
	case MO_OP_SAVE_GLYPH:
		return a[0] < MO_BANKS && mo_valid_glyph(a + 1);
	case MO_OP_LOAD_BANK:
		return a[0] < MO_BANKS;
	case MO_OP_HBAR:
		return mo_within(a[0], 1, caps->cols) && mo_within(a[1], 1, caps->rows) &&
		       a[2] <= 1 && a[3] <= MO_HBAR_MAX;
	case MO_OP_VBAR:
		return mo_within(a[0], 1, caps->cols) && a[1] <= caps->rows * MO_GLYPH_ROWS;
	case MO_OP_MEDIUM:
		return mo_within(a[0], 1, caps->rows - 1) && mo_within(a[1], 1, caps->cols) &&
		       a[2] <= 9;
	case MO_OP_LARGE:
		return mo_within(a[0], 1, caps->cols) && a[1] <= 9;
	case MO_OP_REPLY_TO:
	case MO_OP_KEY_MODE:
	case MO_OP_REMEMBER:
	case MO_OP_HEADER_MODE:
		return a[0] <= 1;
	case MO_OP_VFD_DIM:
	case MO_OP_SAVE_VFD_DIM:
	case MO_OP_KEY_BEEP:
		return a[0] <= 3;
	case MO_OP_GPO_OFF:
	case MO_OP_GPO_ON:
		return mo_valid_gpo(caps, a[0]);
	case MO_OP_SAVE_GPO:
		return mo_valid_gpo(caps, a[0]) && a[1] <= 1;
	case MO_OP_INDICATOR:
		return a[0] < MO_INDICATORS && a[1] < MO_COLORS;
	case MO_OP_W1_TRANSFER:
		return len >= 3 && !(a[0] & ~MO_W1_RESET) && a[1] <= MO_W1_MAX_BYTES * 8 &&
		       a[2] <= MO_W1_MAX_BYTES * 8 && len - 3 == DIV_ROUND_UP(a[1], 8U);
	case MO_OP_LOCK:
	case MO_OP_SAVE_LOCK:
		return !(a[0] & ~MO_LOCK_MASK);
	case MO_OP_SAVE_ADDRESS:
		return !(a[0] & 1) && mo_within(a[0] >> 1, MO_ADDRESS_MIN, MO_ADDRESS_MAX);
	case MO_OP_SAVE_SPEED:
		return mo_valid_speed_code(a[0]);
	case MO_OP_SAVE_DIVISOR:
		return mo_within(a[0] | a[1] << 8, MO_DIVISOR_MIN, MO_DIVISOR_MAX);
	case MO_OP_SAVE_SCREEN:
		return mo_valid_screen(caps, a, len);
	case MO_OP_SAVE_SIZE:
		return mo_within(a[0], 1, MO_STORED_COLS_MAX) && mo_within(a[1], 1, MO_MAX_ROWS);
	case MO_OP_SAVE_KEY_CODES:
		return len == 2 * strlen(caps->model->keys->codes);
	case MO_OP_LIGHT_TIMED:
		return !(caps->features & MO_F_LIGHT_DELAY) || a[0] <= MO_LIGHT_MINUTES_MAX;
	default:
		return true;
	}
}

int mo_encode(const struct mo_caps *caps, enum mo_op op, const u8 *args, size_t len, u8 *out)
{
	const struct mo_command *cmd = &mo_commands[op];
	u8 *p = out;

	if (op > MO_OP_LAST_SENT || cmd->needs & ~caps->features)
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

bool mo_op_autosaves(const struct mo_caps *caps, enum mo_op op)
{
	return caps->features & MO_F_AUTOSAVE &&
	       (op == MO_OP_SCROLL_ON || op == MO_OP_SCROLL_OFF || op == MO_OP_BRIGHTNESS ||
		op == MO_OP_CONTRAST || op == MO_OP_COLOR);
}

u8 mo_op_lock(enum mo_op op)
{
	switch (op) {
	case MO_OP_SAVE_ADDRESS:
	case MO_OP_SAVE_SPEED:
	case MO_OP_SAVE_DIVISOR:
		return MO_LOCK_SPEED;
	default:
		return op >= MO_OP_SAVE_SCREEN ? MO_LOCK_SETTINGS : 0;
	}
}

u32 mo_standard_speed(unsigned int index)
{
	return index < ARRAY_SIZE(mo_speeds) ? mo_speeds[index].baud : 0;
}

bool mo_speeds_agree(u32 wanted, u32 actual)
{
	return (u64)(max(wanted, actual) - min(wanted, actual)) * 100 < (u64)wanted * 3;
}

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
	 * In the middle of a command, one byte more or less shifts the others, so
	 * only padding is safe. A blank is no opcode, no output and no lock bit.
	 * Taken for a 1-Wire bit count it asks for four more. But it is an I2C
	 * address, which an odd byte is not.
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

size_t mo_encode_terminator(u8 *out)
{
	out[0] = MO_PREFIX;
	out[1] = mo_commands[MO_OP_FORWARD].head[0];
	out[2] = MO_PREFIX;
	out[3] = mo_commands[MO_OP_BACK].head[0];
	return 4;
}

unsigned int mo_byte_gap_ms(const u8 *bytes, size_t len)
{
	return len > 2 && mo_is_command(bytes, MO_OP_SAVE_SCREEN) ? MO_SCREEN_BYTE_MS : 0;
}

bool mo_shift_misplaces_save(const u8 *bytes)
{
	return mo_is_command(bytes, MO_OP_SAVE_GLYPH) ||
	       mo_is_command(bytes, MO_OP_SAVE_BOOT_GLYPH);
}

bool mo_level_mimics_opcode(const u8 *bytes, size_t len)
{
	enum mo_op op;

	if (len != 3 || bytes[2] <= ' ')
		return false;
	for (op = 0; !mo_op_writes_eeprom(op); op++)
		if (mo_commands[op].head[0] == bytes[1])
			return true;
	return false;
}
