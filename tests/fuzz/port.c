// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz the path from the port to the glass, which takes nothing but drawing commands.
 *
 * An input is three bytes that choose the display and the size of a write, then a
 * program's bytes.
 */
#include <errno.h>

#include "fuzz.h"

static struct rig rig;

/* Whatever the decoder finds valid, the encoder must make the same command of. */
static void check_round_trip(const struct mo_decoded *cmd)
{
	u8 bytes[MO_COMMAND_MAX + 6];
	int i, len = mo_encode(&rig.caps, cmd->op, cmd->args, cmd->len, bytes);
	struct mo_decoder decoder = {};
	struct mo_decoded again;

	require(!cmd->error || len < 0 || cmd->error == -EINVAL, "a command is lacking, and sent");
	if (cmd->error || len < 0)
		return;
	for (i = 0; i < len; i++)
		require(mo_decode(&decoder, &rig.caps, bytes[i], &again) == (i + 1 == len),
			"the encoder and the decoder disagree on a length");
	require(again.op == cmd->op && !again.error && again.len == cmd->len &&
		!memcmp(again.args, cmd->args, cmd->len), "a command changes on the way");
}

static void check_decoder(const u8 *data, size_t size)
{
	struct mo_decoder decoder = {};
	u8 answer[MO_FIXED_ANSWER_MAX];
	struct mo_decoded cmd;

	while (size--) {
		if (mo_decode(&decoder, &rig.caps, *data++, &cmd)) {
			check_round_trip(&cmd);
			mo_fixed_answer(&cmd, answer);
		}
		require(decoder.len < sizeof(decoder.bytes), "a command does not end");
	}
}

int fuzz(const u8 *data, size_t size)
{
	size_t at, step;

	if (size < 3)
		return 0;
	pick_display(&rig, data);
	mo_screen_keep_startup(&rig.screen);
	check_decoder(data + 3, size - 3);

	step = 1 + (data[2] >> 2 & 7) * 8;
	for (at = 3; at < size; at += step) {
		const char *fault;

		rig_write_port(&rig, data + at, min(step, size - at));
		fault = rig_draw(&rig, CHECK_GLYPHS);
		require(!fault, fault);
	}
	return 0;
}
