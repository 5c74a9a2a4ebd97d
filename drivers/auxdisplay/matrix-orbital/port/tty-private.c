// SPDX-License-Identifier: GPL-2.0
/*
 * A session leader that opens a tty without O_NOCTTY gets it as its controlling terminal,
 * and hangs it up by exiting. Any script that a service runs is such a leader. A tty that
 * has a session already is never taken like that. So the driver gives its ttys the PID of
 * kthreadd as their session, to which no process belongs.
 */
#include <linux/pid_namespace.h>
#include <linux/tty.h>

#include "port.h"

#define MO_KTHREADD_PID		2

/* A hangup and the last close end the reservation too. */
void mo_tty_reserve_session(struct tty_struct *tty, bool reserve)
{
	struct pid *nobody;

	rcu_read_lock();
	nobody = find_pid_ns(MO_KTHREADD_PID, &init_pid_ns);
	spin_lock_irq(&tty->ctrl.lock);
	if (reserve && !tty->ctrl.session) {
		tty->ctrl.session = get_pid(nobody);
	} else if (!reserve && tty->ctrl.session == nobody) {
		tty->ctrl.session = NULL;
		put_pid(nobody);
	}
	spin_unlock_irq(&tty->ctrl.lock);
	rcu_read_unlock();
}
