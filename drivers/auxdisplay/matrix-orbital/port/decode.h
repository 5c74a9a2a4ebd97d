/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol from a display's side: a program's bytes in, commands and their answers out. */
#ifndef _MO_DECODE_H
#define _MO_DECODE_H

#include "../protocol/command.h"

#define MO_FIXED_ANSWER_MAX	14

/**
 * struct mo_decoder - one stream's unfinished command; starts zeroed
 * @padding: bytes that may still belong to a start-up screen
 * @len: bytes in @bytes
 * @bytes: the command so far, from its prefix
 */
struct mo_decoder {
	u8 padding;
	u8 len;
	u8 bytes[MO_COMMAND_MAX];
};

/**
 * struct mo_decoded - a whole command, or one byte of text
 * @op: which; MO_OP_TEXT comes with any byte but the prefix, control characters too
 * @opcode: its second byte, for messages
 * @len: the number of arguments
 * @args: the arguments, which last until the decoder's next byte
 * @error: 0, -EOPNOTSUPP if the display lacks the command, or -EINVAL for
 *	arguments that the manuals do not allow
 */
struct mo_decoded {
	enum mo_op op;
	u8 opcode;
	u8 len;
	const u8 *args;
	int error;
};

/**
 * mo_decode() - take one byte that a program meant for a display
 * @decoder: the stream
 * @caps: the display
 * @byte: the byte
 * @cmd: the result
 *
 * An unknown opcode is dropped with its prefix. A known one takes its arguments
 * even if the display lacks it, so that they do not turn into text.
 *
 * Return: true if the byte is text, or completes a command.
 */
bool mo_decode(struct mo_decoder *decoder, const struct mo_caps *caps, u8 byte,
	       struct mo_decoded *cmd);

/**
 * mo_fixed_answer() - the answer of a display that has no 1-Wire devices, or has been reset
 * @cmd: the command
 * @out: room for MO_FIXED_ANSWER_MAX bytes
 *
 * Return: the answer's length, which is 0 for all other commands.
 */
size_t mo_fixed_answer(const struct mo_decoded *cmd, u8 *out);

#endif
