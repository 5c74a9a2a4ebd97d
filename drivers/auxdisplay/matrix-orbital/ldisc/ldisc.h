/* SPDX-License-Identifier: GPL-2.0 */
/* What the line discipline's files share. */
#ifndef _MO_TTY_H
#define _MO_TTY_H

#include <linux/device.h>
#include <linux/kfifo.h>
#include <linux/tty.h>

#include "../port/channel.h"

#define MO_UNREAD_SIZE		1024

/* Why the driver would give a tty up. */
enum { MO_TTY_WRITTEN_TO, MO_TTY_UNDRIVEN, MO_TTY_UNSUPPORTED, MO_TTY_LEAVING, MO_TTY_CLOSED };

/**
 * struct mo_tty_user - the tty as programs see it, which is the display's port
 * @channel: the way there; its lock also guards the rest
 * @termios: the settings that programs have made, which are not the wire's
 * @termios_set: there are some
 * @process: the first to read or write since the one before it ended
 * @answered_at: when the last byte was put into @unread, in jiffies
 * @unread: answers and keys
 */
struct mo_tty_user {
	struct mo_channel channel;
	struct ktermios termios;
	bool termios_set;
	struct pid *process;
	unsigned long answered_at;
	DECLARE_KFIFO(unread, u8, MO_UNREAD_SIZE);
};

/**
 * struct mo_tty - a tty that has the discipline
 * @dev: the parent of the display's devices, whose last reference frees this
 * @tty: the tty
 * @mo: the display
 * @state: MO_TTY_* bits, which are only ever set
 * @leave_work: makes it a plain tty again
 * @user: the programs' side, if the port is built
 */
struct mo_tty {
	struct device dev;
	struct tty_struct *tty;
	struct mo_display *mo;
	unsigned long state;
	struct work_struct leave_work;
	struct mo_tty_user user;
};

/* tty-leave.c */

/**
 * mo_tty_leave_init() - make the workqueue
 *
 * Return: 0 or -ENOMEM.
 */
int mo_tty_leave_init(void);

/**
 * mo_tty_leave_exit() - wait for its work, and destroy it
 */
void mo_tty_leave_exit(void);

/**
 * mo_tty_consider_leaving() - note a reason, and give the tty up if there are enough
 * @t: the tty
 * @reason: MO_TTY_WRITTEN_TO, MO_TTY_UNDRIVEN or MO_TTY_UNSUPPORTED
 */
void mo_tty_consider_leaving(struct mo_tty *t, unsigned int reason);

/* tty-user.c, which is built with the port */

/**
 * mo_tty_user_init() - prepare the programs' side
 * @t: the tty, whose display is not attached yet
 *
 * Return: 0 or -ENOMEM.
 */
int mo_tty_user_init(struct mo_tty *t);

/**
 * mo_tty_user_exit() - undo that; if the driver is leaving, the wire gets what programs wanted
 * @t: the tty, whose display is detached
 */
void mo_tty_user_exit(struct mo_tty *t);

/**
 * mo_tty_user_ops() - fill in the discipline's functions that programs call
 * @ops: the discipline
 */
void mo_tty_user_ops(struct tty_ldisc_ops *ops);

#endif
