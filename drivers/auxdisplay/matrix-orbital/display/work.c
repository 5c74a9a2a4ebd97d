// SPDX-License-Identifier: GPL-2.0
/*
 * Wakes the workers. All work but requests is queued under the display's lock, after
 * a look at whether it is stopping, so that work which is cancelled stays cancelled.
 */
#include "private.h"

struct workqueue_struct *mo_workqueue;
struct workqueue_struct *mo_request_workqueue;

int mo_work_init(void)
{
	unsigned int flags = WQ_UNBOUND | WQ_HIGHPRI;

	mo_workqueue = alloc_workqueue(MO_DRIVER_NAME, flags | WQ_FREEZABLE, 0);
	if (!mo_workqueue)
		return -ENOMEM;
	mo_request_workqueue = alloc_workqueue(MO_DRIVER_NAME "-requests", flags, 0);
	if (!mo_request_workqueue) {
		destroy_workqueue(mo_workqueue);
		return -ENOMEM;
	}
	return 0;
}

void mo_work_exit(void)
{
	destroy_workqueue(mo_request_workqueue);
	destroy_workqueue(mo_workqueue);
}

void mo_work_after(struct mo_display *mo, struct delayed_work *work, unsigned long delay)
{
	lockdep_assert_held(&mo->lock);
	if (!mo_stopping(mo))
		mod_delayed_work(mo_workqueue, work, delay);
}

void mo_mark_unsent_locked(struct mo_display *mo, unsigned long bits)
{
	lockdep_assert_held(&mo->lock);
	mo->unsent |= bits;
	if (!mo_stopping(mo))
		queue_work(mo_workqueue, &mo->paint.work);
}

void mo_mark_unsent(struct mo_display *mo, unsigned long bits)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_mark_unsent_locked(mo, bits);
	spin_unlock_irqrestore(&mo->lock, flags);
}

unsigned long mo_take_unsent(struct mo_display *mo, unsigned long mask)
{
	unsigned long bits;

	spin_lock_irq(&mo->lock);
	bits = mo->unsent & mask;
	mo->unsent &= ~mask;
	spin_unlock_irq(&mo->lock);
	return bits;
}

void mo_work_stop(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	WRITE_ONCE(mo->link.closing, true);
	spin_unlock_irq(&mo->lock);
}
