/* SPDX-License-Identifier: GPL-2.0 */
/* What programs read from the port: keys, and the answers to their questions. */
#ifndef _MO_PORT_KEYS_H
#define _MO_PORT_KEYS_H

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

/* The input of one of them. Only the wired tty uses @unread; the other has N_TTY for that. */
struct mo_reader {
	struct tty_struct *tty;
	enum mo_side side;
	spinlock_t lock;		/* guards the rest, a flip buffer and struct mo_wired */
	unsigned long answered_at;	/* when @unread was last added to, in jiffies */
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
	struct delayed_work watch_work;
	struct delayed_work repeat_work;
	bool listening;			/* keys are polled for us; only @watch_work uses this */

	spinlock_t lock;		/* guards the rest; taken before a reader's */
	bool gone;			/* nothing more is decoded, connected or queued */
	struct mo_reader *reader[MO_SIDES];	/* NULL while that tty is not connected */
	u64 read_until[MO_SIDES];	/* until when it counts as being read, in jiffies */
	struct mo_key_modes modes;
	u32 down;			/* held keys whose press went to the port */
	u32 kept;			/* those of them that the input device did not get too */
	u8 last;			/* the key that was pressed last */
	bool watching;			/* @watch_work will run again */
};

void mo_reader_init(struct mo_reader *reader, struct tty_struct *tty, enum mo_side side);
void mo_reader_give(struct mo_reader *reader, const u8 *bytes, size_t len);

void mo_port_keys_init(struct mo_port_keys *keys, struct mo_display *mo);
void mo_port_keys_exit(struct mo_port_keys *keys);
void mo_port_keys_note_reader(struct mo_port_keys *keys, enum mo_side side);
bool mo_port_keys_event(struct mo_port_keys *keys, u8 code);
void mo_port_keys_command(struct mo_port_keys *keys, struct mo_reader *sender,
			  const struct mo_decoded *cmd);

#endif
