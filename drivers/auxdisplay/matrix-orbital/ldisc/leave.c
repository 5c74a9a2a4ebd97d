// SPDX-License-Identifier: GPL-2.0
/*
 * Gives a tty back. Programs could use it before the driver came, so they must be able
 * to if the driver will not drive what is on it. A display that is only silent or
 * unknown may yet be driven, and is waited for until a program writes to it.
 */
#include <linux/workqueue.h>

#include "ldisc.h"

/* Its own, since the work outlasts the discipline's reference to the module. */
static struct workqueue_struct *mo_leave_workqueue;

int mo_tty_leave_init(void)
{
	mo_leave_workqueue = alloc_ordered_workqueue("matrix-orbital-tty", WQ_FREEZABLE);
	return mo_leave_workqueue ? 0 : -ENOMEM;
}

void mo_tty_leave_exit(void)
{
	destroy_workqueue(mo_leave_workqueue);
}

static void mo_leave_work(struct work_struct *work)
{
	struct mo_tty *t = container_of(work, struct mo_tty, leave_work);
	int err = test_bit(MO_TTY_CLOSED, &t->state) ? 0 : tty_set_ldisc(t->tty, N_TTY);

	/* EIO means that the tty has been hung up or closed meanwhile. */
	if (err && err != -EIO)
		dev_err(&t->dev, "cannot give the tty back: %pe\n", ERR_PTR(err));
	tty_kref_put(t->tty);
	put_device(&t->dev);
}

void mo_tty_consider_leaving(struct mo_tty *t, unsigned int reason)
{
	bool wanted;

	if (test_and_set_bit(reason, &t->state) || mo_channel_connected(&t->user.channel))
		return;
	wanted = test_bit(MO_TTY_WRITTEN_TO, &t->state) && test_bit(MO_TTY_UNDRIVEN, &t->state);
	if ((!wanted && reason != MO_TTY_UNSUPPORTED) ||
	    test_and_set_bit(MO_TTY_LEAVING, &t->state))
		return;

	if (wanted)
		dev_notice(&t->dev, "leaving the tty to the program that writes to it\n");
	get_device(&t->dev);
	tty_kref_get(t->tty);
	INIT_WORK(&t->leave_work, mo_leave_work);
	queue_work(mo_leave_workqueue, &t->leave_work);
}
