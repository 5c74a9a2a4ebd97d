/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol from a display's side: a program's bytes in, commands and their answers out. */
#ifndef _MO_DECODE_H
#define _MO_DECODE_H

#include "../protocol/command.h"

#define MO_FIXED_ANSWER_MAX	14

/* One stream's unfinished command. It starts zeroed. */
struct mo_decoder {
	u8 padding;			/* bytes that may still belong to a start-up screen */
	u8 len;
	u8 bytes[MO_COMMAND_MAX];	/* from the prefix on */
};

/* A whole command, or one byte of text. */
struct mo_decoded {
	enum mo_op op;			/* MO_OP_TEXT for any byte but the prefix, even a control */
	u8 opcode;			/* the command's second byte, for messages */
	u8 len;
	const u8 *args;			/* valid until the decoder's next byte */
	int error;			/* -EOPNOTSUPP if the display lacks the command, or
					 * -EINVAL for arguments that the manuals do not allow
					 */
};

bool mo_decode(struct mo_decoder *decoder, const struct mo_caps *caps, u8 byte,
	       struct mo_decoded *cmd);
size_t mo_frame_packet(u8 kind, u8 len, u8 *out);
size_t mo_fixed_answer(const struct mo_decoded *cmd, u8 *out);

#endif
