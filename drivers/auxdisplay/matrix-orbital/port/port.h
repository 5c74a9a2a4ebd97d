/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The port, as the files that make it up see it. To a program it is a bare display on a
 * serial port. The code says "port", since "port" is the link's word for the real one.
 */
#ifndef _MO_PORT_H
#define _MO_PORT_H

#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../display/display.h"
#include "decode.h"
#include "bare.h"
#include "channel.h"

#define MO_KEY_BUFFER		10

enum mo_repeat { MO_REPEAT_PRESS, MO_SEND_RELEASE, MO_REPEAT_OFF };

/**
 * struct mo_key_modes - how a program wants its keys
 * @polled: they wait in @buffer, and are not pushed
 * @repeat: what a key that is held causes
 * @buffered: bytes in @buffer
 * @buffer: those that wait, oldest first
 * @codes: the byte for each key's press, and for its release
 */
struct mo_key_modes {
	bool polled;
	enum mo_repeat repeat;
	u8 buffered;
	u8 buffer[MO_KEY_BUFFER];
	u8 codes[2][MO_KEYS];
};

/**
 * struct mo_port_keys - who gets keys, and how; bit n is the key whose press is 'A' + n
 * @watch_work: has keys polled for as long as anybody reads
 * @repeat_work: repeats the key that was pressed last
 * @modes: the program's choices
 * @read_until: for each side, until when it counts as being read, in jiffies
 * @down: held keys whose press went to the port
 * @kept: those of them that did not go to the input device too
 * @last: the number of the key that was pressed last
 * @watching: @watch_work will run again
 * @listening: it has asked for keys; its own
 */
struct mo_port_keys {
	struct delayed_work watch_work;
	struct delayed_work repeat_work;
	struct mo_key_modes modes;
	u64 read_until[MO_SIDES];
	u32 down;
	u32 kept;
	u8 last;
	bool watching;
	bool listening;
};

/**
 * struct mo_port_settings - what the port was last told, so that a repeat changes nothing
 * @light_work: ends the minutes of "backlight on"
 * @light_timed: it is meant to
 * @known: bit for each enum mo_setting that has a @value
 * @value: the values
 * @color: that of MO_SET_COLOR
 * @outputs_known: bit for each output's number that has a state
 * @outputs_on: the states
 */
struct mo_port_settings {
	struct delayed_work light_work;
	bool light_timed;
	unsigned long known;
	u8 value[MO_SETTINGS];
	u8 color[MO_RGB];
	unsigned long outputs_known;
	unsigned long outputs_on;
};

/**
 * struct mo_port - one display's port
 * @mo: the display, of which this holds a reference
 * @ref: held by the part, and by each channel
 * @ttymo_opened: /dev/ttyMO<n> has been opened; guarded by that tty's lock
 * @lock: lets one channel decode at a time, and guards the fields from here to @key_lock
 * @decoder: each side's unfinished command, which lasts from one open to the next
 * @bare: the cursor and the modes
 * @draft: the screen, while @editing
 * @editing: drawing commands have begun an edit
 * @logged: the commands whose swallowing has been logged
 * @settings: the rest of what programs have sent
 * @key_lock: guards the rest
 * @gone: the part is being removed, so nothing more is decoded or queued
 * @channel: each side's channel, or NULL
 * @keys: the keys
 */
struct mo_port {
	struct mo_display *mo;
	struct kref ref;
	bool ttymo_opened;

	struct mutex lock;	/* see above */
	struct mo_decoder decoder[MO_SIDES];
	struct mo_bare bare;
	struct mo_screen draft;
	bool editing;
	DECLARE_BITMAP(logged, MO_OPS);
	struct mo_port_settings settings;

	spinlock_t key_lock;	/* see above */
	bool gone;
	struct mo_channel *channel[MO_SIDES];
	struct mo_port_keys keys;
};

/* Give bytes to a channel's readers, from any context. */
static inline void mo_port_answer(struct mo_channel *ch, const u8 *bytes, size_t len)
{
	unsigned long flags;

	spin_lock_irqsave(&ch->lock, flags);
	ch->answer(ch, bytes, len);
	spin_unlock_irqrestore(&ch->lock, flags);
}

/* port-keys.c */

/**
 * mo_port_keys_init() - start in the factory's modes, with no reader
 * @port: the port
 */
void mo_port_keys_init(struct mo_port *port);

/**
 * mo_port_keys_exit() - stop the workers
 * @port: the port, which is gone
 */
void mo_port_keys_exit(struct mo_port *port);

/**
 * mo_port_note_reader() - let one side have the keys for a while
 * @port: the port
 * @side: the side
 */
void mo_port_note_reader(struct mo_port *port, enum mo_side side);

/**
 * mo_port_key() - the part's key hook
 * @data: the port
 * @code: the press or release byte
 *
 * Return: true if the input device is not to get it.
 */
bool mo_port_key(void *data, u8 code);

/**
 * mo_port_key_command() - carry out a command, if it is about keys
 * @port: the port
 * @ch: the channel that it came by
 * @cmd: the command, which is valid
 */
void mo_port_key_command(struct mo_port *port, struct mo_channel *ch,
			  const struct mo_decoded *cmd);

/* port-settings.c */

/**
 * mo_port_settings_init() - start with nothing sent
 * @port: the port
 */
void mo_port_settings_init(struct mo_port *port);

/**
 * mo_port_setting_command() - carry out a command, if it is about a light, a level or an output
 * @port: the port, locked and not editing
 * @cmd: the command, which is valid
 */
void mo_port_setting_command(struct mo_port *port, const struct mo_decoded *cmd);

/* port-commands.c */

/**
 * mo_port_feed() - decode bytes, and carry out the commands that they complete
 * @port: the port, locked
 * @ch: the channel that they came by
 * @bytes: the bytes
 * @len: their number
 *
 * mo_port_end_edit() must follow before the lock is dropped.
 */
void mo_port_feed(struct mo_port *port, struct mo_channel *ch, const u8 *bytes, size_t len);

/**
 * mo_port_end_edit() - have what was drawn shown
 * @port: the port, locked
 */
void mo_port_end_edit(struct mo_port *port);

/* channel.c */

/**
 * mo_port_put() - drop a reference
 * @port: the port
 */
void mo_port_put(struct mo_port *port);

/* ttymo.c */

/**
 * mo_ttymo_register() - make a port's /dev/ttyMO<n>
 * @port: the port
 *
 * Return: 0 or an error.
 */
int mo_ttymo_register(struct mo_port *port);

/**
 * mo_ttymo_unregister() - remove it, and hang up whoever has it open
 * @port: the port, which is gone
 */
void mo_ttymo_unregister(struct mo_port *port);

#endif
