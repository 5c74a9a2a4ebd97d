// SPDX-License-Identifier: GPL-2.0
/* The command decoder. It reads the encoder's table, so the two cannot disagree. */
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "decode.h"
#include "../protocol/reply.h"

#define MO_W1_HEADER_ARGS	3	/* flags, bits to send, bits to read */
#define MO_W1_SEARCH_PAYLOAD	10

enum { MO_W1_UNKNOWN_COMMAND = 1, MO_W1_NO_DEVICES };

/*
 * Commands for these features are accepted on every model, since the driver imitates them.
 * One that sets and saves a value then only sets it.
 */
#define MO_F_EMULATED	(MO_F_STORE | MO_F_BANKS | MO_F_BARS | MO_F_MEDIUM | MO_F_STEPS | \
			 MO_F_SCROLL | MO_F_KEY_CODES)
/* No current manual has the commands for these, so other displays do not know their lengths. */
#define MO_F_UNLISTED	(MO_F_COLOR | MO_F_SIZE | MO_F_LEGACY | MO_F_FANS)

static bool mo_display_has(const struct mo_caps *caps, enum mo_op op)
{
	u64 features = caps->features | MO_F_EMULATED;

	/* Line wrap can be switched on all the vendor's models but the widest, which need none. */
	if (caps->model->types[0] && caps->model->cols < MO_MAX_COLS)
		features |= MO_F_WRAP;
	return !(mo_commands[op].needs & ~features);
}

static bool mo_head_agrees(const struct mo_decoder *dec, enum mo_op op)
{
	const struct mo_command *row = &mo_commands[op];

	return !memcmp(dec->bytes + 1, row->head, min_t(size_t, dec->len - 1, row->head_len));
}

/*
 * Rows can share an opcode, and differ in a constant byte or in who has them. Of two
 * that a display has, the one that needs more features is meant. Returns the first row
 * that best fits the bytes so far, or MO_OP_TEXT if none has the opcode.
 */
static enum mo_op mo_find_row(const struct mo_decoder *dec, const struct mo_caps *caps)
{
	enum mo_op op, best = MO_OP_TEXT;
	int best_fit = -1;

	for (op = MO_OP_TEXT + 1; op < MO_OPS; op++) {
		int fit;

		if (mo_commands[op].head[0] != dec->bytes[1] ||
		    mo_commands[op].needs & MO_F_UNLISTED & ~caps->features)
			continue;
		fit = mo_head_agrees(dec, op) ? U8_MAX : 0;
		if (mo_display_has(caps, op))
			fit += 1 + hweight64(mo_commands[op].needs & caps->features);
		if (fit > best_fit) {
			best_fit = fit;
			best = op;
		}
	}
	return best;
}

static int mo_startup_cells(const struct mo_caps *caps)
{
	const struct mo_model *model = caps->model;

	/* The vendor's firmware goes by its own size, whatever panel it has been given. */
	if (model->features & MO_F_ANSWERS && model->cols)
		return model->cols * model->rows;
	return caps->cols * caps->rows;
}

/* How many arguments a command has, as far as the first @have of them can tell. */
static size_t mo_count_args(const struct mo_caps *caps, enum mo_op op, const u8 *args, int have)
{
	const struct mo_model *model = caps->model;

	switch (op) {
	case MO_OP_W1_TRANSFER:
		return MO_W1_HEADER_ARGS + (have < 2 ? 0 : DIV_ROUND_UP(args[1], 8));
	case MO_OP_SAVE_SCREEN:
		return min(mo_startup_cells(caps), MO_COMMAND_MAX - 2);
	case MO_OP_SAVE_KEY_CODES:
		return model->keys ? 2 * strlen(model->keys->codes) : 0;
	default:
		return mo_commands[op].args;
	}
}

/* One manual has a position past the end of a row mean the start of the next. */
static void mo_wrap_position(const struct mo_caps *caps, u8 *args)
{
	if (caps->features & MO_F_GOTO_WRAPS && args[0] > caps->cols && args[1] &&
	    args[1] <= caps->rows) {
		args[0] = 1;
		args[1] = args[1] % caps->rows + 1;
	}
}

/* A display does not look at the bits of a glyph's rows that lie beyond its width. */
static void mo_trim_glyph(u8 *pixels)
{
	unsigned int row;

	for (row = 0; row < MO_GLYPH_ROWS; row++)
		pixels[row] &= GENMASK(MO_GLYPH_COLS - 1, 0);
}

static bool mo_decode_command(struct mo_decoder *dec, const struct mo_caps *caps,
			      struct mo_decoded *cmd)
{
	enum mo_op op = mo_find_row(dec, caps);
	u8 *args = dec->bytes + 1 + mo_commands[op].head_len;
	int have = dec->bytes + dec->len - args;

	if (op == MO_OP_TEXT) {
		dec->len = 0;
		return false;
	}
	if (have < (int)mo_count_args(caps, op, args, have))
		return false;

	if (op == MO_OP_GOTO)
		mo_wrap_position(caps, args);
	if (op == MO_OP_GLYPH || op == MO_OP_SAVE_GLYPH || op == MO_OP_SAVE_BOOT_GLYPH)
		mo_trim_glyph(args + have - MO_GLYPH_ROWS);
	/*
	 * Some manuals ask for more bytes than the screen has cells, and programs send either
	 * number. The largest screens also exceed the decoder's buffer. The excess is skipped.
	 */
	if (op == MO_OP_SAVE_SCREEN)
		dec->padding = max_t(int, caps->model->startup_len, mo_startup_cells(caps)) - have;

	*cmd = (struct mo_decoded){ op, dec->bytes[1], have, args };
	if (!mo_display_has(caps, op))
		cmd->error = -EOPNOTSUPP;
	else if (!mo_head_agrees(dec, op) || !mo_valid_args(caps, op, args, have))
		cmd->error = -EINVAL;
	dec->len = 0;
	return true;
}

/*
 * Take one byte that a program meant for a display. Returns true, and fills @cmd in, if
 * the byte is text or completes a command.
 *
 * An unknown opcode is dropped with its prefix. A known one takes its arguments even if
 * the display lacks it, so that they do not turn into text.
 */
bool mo_decode(struct mo_decoder *dec, const struct mo_caps *caps, u8 byte, struct mo_decoded *cmd)
{
	if (dec->padding && byte != MO_PREFIX) {
		dec->padding--;
		return false;
	}
	dec->padding = 0;

	dec->bytes[dec->len] = byte;
	if (!dec->len && byte != MO_PREFIX) {
		*cmd = (struct mo_decoded){ .op = MO_OP_TEXT, .len = 1, .args = dec->bytes };
		return true;
	}
	return ++dec->len > 1 && mo_decode_command(dec, caps, cmd);
}

/* Frame @len bytes that the caller puts at @out + MO_PACKET_OVERHEAD, and return the total. */
size_t mo_frame_packet(u8 kind, u8 len, u8 *out)
{
	const u8 header[MO_PACKET_OVERHEAD] = { MO_PACKET_START, MO_PACKET_START_2, len, kind };

	memcpy(out, header, sizeof(header));
	return MO_PACKET_OVERHEAD + len;
}

static size_t mo_error_packet(u8 error, u8 len, u8 *out)
{
	memset(out + MO_PACKET_OVERHEAD, 0, len);
	out[MO_PACKET_OVERHEAD] = error;
	return mo_frame_packet(MO_PACKET_W1, len, out);
}

/*
 * Answer as a display that has no 1-Wire devices, or has just been reset. @out has room for
 * MO_FIXED_ANSWER_MAX bytes. Returns the answer's length, which is 0 for other commands.
 */
size_t mo_fixed_answer(const struct mo_decoded *cmd, u8 *out)
{
	if (cmd->error == -EOPNOTSUPP)
		return 0;

	switch (cmd->op) {
	case MO_OP_W1_SEARCH:
		return mo_error_packet(MO_W1_NO_DEVICES, MO_W1_SEARCH_PAYLOAD, out);
	case MO_OP_W1_TRANSFER:
		/* Also with flags that the driver itself never sends. */
		return mo_error_packet(MO_W1_NO_DEVICES, 1, out);
	case MO_OP_W1_OTHER:
		return mo_error_packet(MO_W1_UNKNOWN_COMMAND, 1, out);
	case MO_OP_RESET:
		out[0] = MO_PREFIX;
		out[1] = MO_RESET_DONE;
		return cmd->error ? 0 : 2;
	default:
		return 0;
	}
}
