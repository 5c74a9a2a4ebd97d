/* SPDX-License-Identifier: GPL-2.0 */
/* What programs read from the port: keys, and the answers to their questions. */
#ifndef _MO_PORT_KEYS_H
#define _MO_PORT_KEYS_H

#include <linux/fs.h>
#include <linux/kfifo.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../display/display.h"
#include "decode.h"

#define MO_PORT_KEY_BUFFER	10
#define MO_WIRED_UNREAD_SIZE	1024

struct tty_struct;

/* The two ttys that lead to a port: /dev/ttyMO<n>, and the one that the display is wired to. */
enum mo_side { MO_SIDE_TTYMO, MO_SIDE_WIRED, MO_SIDES };

/*
 * The input of one of them, and what programs have done with it since the tty was last
 * closed. Only the wired tty uses @unread; the other has N_TTY for that.
 */
struct mo_reader {
	struct tty_struct *tty;
	enum mo_side side;
	/* Whether a program has it open. If this is NULL, one has while it is connected. */
	bool (*is_open)(struct mo_reader *reader);
	bool readable;			/* a program has it open for reading, or has had */
	bool writer_reads;		/* the last program to write has it open for reading */
	bool unanswered;		/* the last command was a question that gets no answer */

	spinlock_t lock;		/* guards the rest, a flip buffer and struct mo_wired */
	bool has_keys;			/* a program has shown that it wants them */
	bool may_want_keys;		/* it has, unless undecoded bytes hold a question */
	unsigned int answers;		/* bytes of answers that have not been read */
	u32 down;			/* held keys that were pressed while it was open */
	DECLARE_KFIFO(unread, u8, MO_WIRED_UNREAD_SIZE);
};

/* How a program has asked for its keys. */
struct mo_key_modes {
	bool polled;			/* keys wait in @buffer until they are asked for */
	enum { MO_REPEAT_PRESS, MO_SEND_RELEASE, MO_REPEAT_OFF } repeat;
	u8 buffered;
	u8 buffer[MO_PORT_KEY_BUFFER];	/* oldest first */
	u8 codes[2][MO_KEYS];		/* the byte for each key's press, and for its release */
};

/* Key n is the one for whose press the display sends 'A' + n. */
struct mo_port_keys {
	struct mo_display *mo;
	struct delayed_work repeat_work;
	bool listening;			/* keys are polled for the buffer; under the port's lock */

	spinlock_t lock;		/* guards the rest; taken before a reader's */
	bool gone;			/* nothing more is decoded, connected or queued */
	struct mo_reader *reader[MO_SIDES];	/* NULL while that tty is not connected */
	struct mo_key_modes modes;
	u8 last;			/* the key that was pressed last */

	/* For keys whose stored codes are not the factory's. */
	bool stray_down;
	bool releases_known;		/* their releases have turned out to be the factory's */
	unsigned long stray_at;		/* when the last was pressed */
};

/* Call this before the bytes are passed on. */
static inline void mo_reader_writes(struct mo_reader *reader, const struct file *file)
{
	WRITE_ONCE(reader->writer_reads, !!(file->f_mode & FMODE_READ));
}

void mo_reader_init(struct mo_reader *reader, struct tty_struct *tty, enum mo_side side);
void mo_reader_looks(struct mo_reader *reader, bool undecoded);
void mo_reader_answer(struct mo_reader *reader, const u8 *bytes, size_t len);
void mo_reader_decoded(struct mo_reader *reader);
void mo_reader_took(struct mo_reader *reader, ssize_t len);
void mo_reader_flush(struct mo_reader *reader);
void mo_reader_closed(struct mo_reader *reader, bool keep_answers);

void mo_port_keys_init(struct mo_port_keys *keys, struct mo_display *mo);
void mo_port_keys_exit(struct mo_port_keys *keys);
bool mo_port_keys_wanted(struct mo_port_keys *keys);
void mo_port_keys_event(struct mo_port_keys *keys, u8 code);
void mo_port_keys_stray(struct mo_port_keys *keys, u8 byte);
void mo_port_keys_command(struct mo_port_keys *keys, struct mo_reader *sender,
			  const struct mo_decoded *cmd);

#endif
