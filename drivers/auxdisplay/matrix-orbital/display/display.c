// SPDX-License-Identifier: GPL-2.0
/*
 * What the other files here share: the facts about a display, the values that users
 * want, and the waking of the workers.
 *
 * Settings are state, not a queue. A setter notes the value and wakes the paint worker,
 * which sends the newest. So setters work in any context, and nothing piles up.
 */
#include <linux/bitops.h>
#include <linux/slab.h>

#include "private.h"

static struct workqueue_struct *mo_workqueue;
struct workqueue_struct *mo_request_workqueue;

/* A reference keeps the display's data valid after a detach. Requests then fail with -ENODEV. */
void mo_display_get(struct mo_display *mo)
{
	kref_get(&mo->ref);
}

static void mo_display_free(struct kref *ref)
{
	struct mo_display *mo = container_of(ref, struct mo_display, ref);

	put_device(mo_dev(mo));
	kfree(mo);
}

void mo_display_put(struct mo_display *mo)
{
	kref_put(&mo->ref, mo_display_free);
}

/* This device has the display's properties, and is the parent of its parts. */
struct device *mo_dev(const struct mo_display *mo)
{
	return mo->link.dev;
}

/* The display called "lcd" has the number 0, "lcd1" has 1, and so on. */
int mo_id(const struct mo_display *mo)
{
	return mo->parts.id;
}

const char *mo_name(const struct mo_display *mo)
{
	return mo->parts.name;
}

/* The model and the size never change while the display has parts. */
const struct mo_caps *mo_caps(const struct mo_display *mo)
{
	return &mo->link.caps;
}

/* Whether the display has all of these MO_F_* bits. */
bool mo_has(const struct mo_display *mo, u64 features)
{
	return mo_link_has(&mo->link, features);
}

/* The firmware's version byte is 0 if the display has never answered. */
u8 mo_version(const struct mo_display *mo)
{
	return READ_ONCE(mo->health.version);
}

/* The type byte that the display last gave, or else its model's, which is 0 for a clone. */
u8 mo_type_byte(const struct mo_display *mo)
{
	return READ_ONCE(mo->link.rx.type) ?: mo_caps(mo)->model->types[0];
}

/* This is NULL unless the transport has called mo_display_set_tty_channel(). */
struct mo_channel *mo_tty_channel(const struct mo_display *mo)
{
	return mo->tty_channel;
}

/* Callers may look at what the link can do, but only the link calls its functions. */
const struct mo_link_type *mo_link_type(const struct mo_display *mo)
{
	return mo->link.type;
}

/* Whether the display is on a serial line. */
bool mo_has_speed(struct mo_display *mo)
{
	return mo->link.type->set_speed;
}

/* Whether it is on I2C. */
bool mo_has_address(struct mo_display *mo)
{
	return mo->link.type->set_address;
}

/* Whether the display answered when it was last asked what it is. */
bool mo_responding(const struct mo_display *mo)
{
	return mo_health_responding(READ_ONCE(mo->health.state));
}

/* Whether the display is being detached, or has been. */
bool mo_stopping(const struct mo_display *mo)
{
	return READ_ONCE(mo->link.closing);
}

/*
 * Return 0 if the display can be asked something now, -ENODEV once detaching has begun,
 * -EBUSY during suspend, or -ETIMEDOUT until the display has been identified.
 */
int mo_can_ask(struct mo_display *mo)
{
	return mo_link_can_ask(&mo->link);
}

/* Requests are not frozen with the other work, since displays come and go during suspend too. */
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

/*
 * All work but requests is queued under the display's lock, and only while the display
 * is not stopping. So work that is cancelled after mo_work_stop() stays cancelled.
 */
void mo_work_after(struct mo_display *mo, struct delayed_work *work, unsigned long delay)
{
	lockdep_assert_held(&mo->lock);
	if (!mo_stopping(mo))
		mod_delayed_work(mo_workqueue, work, delay);
}

/* This also ends questions to the display. What is queued or running already may go on. */
void mo_work_stop(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	WRITE_ONCE(mo->link.closing, true);
	spin_unlock_irq(&mo->lock);
}

/* Wake the paint worker. @bits has BIT() of each setting to send, and MO_DRAW_* bits. */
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

u32 mo_get(const struct mo_display *mo, enum mo_setting which)
{
	return READ_ONCE(mo->settings.value[which]);
}

/* Until a user has set a setting, the display keeps whatever value it has stored. */
bool mo_is_set(const struct mo_display *mo, enum mo_setting which)
{
	return READ_ONCE(mo->settings.set) & BIT(which);
}

/* Change a value without sending it, now or in a refresh. */
void mo_set_quietly(struct mo_display *mo, enum mo_setting which, u32 value)
{
	WRITE_ONCE(mo->settings.value[which], value);
}

void mo_set_locked(struct mo_display *mo, enum mo_setting which, u32 value)
{
	lockdep_assert_held(&mo->lock);
	/* Class devices turn themselves off when they go, but the display is to stay as it is. */
	if (mo_stopping(mo) || (mo_is_set(mo, which) && mo_get(mo, which) == value))
		return;
	mo_set_quietly(mo, which, value);
	mo->settings.set |= BIT(which);
	mo_mark_unsent_locked(mo, BIT(which));
}

void mo_set(struct mo_display *mo, enum mo_setting which, u32 value)
{
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	mo_set_locked(mo, which, value);
	spin_unlock_irqrestore(&mo->lock, flags);
}

/* Have those of the settings in @bits sent again that a user has set. */
void mo_resend(struct mo_display *mo, unsigned long bits)
{
	mo_mark_unsent(mo, bits & READ_ONCE(mo->settings.set));
}

void mo_beep(struct mo_display *mo)
{
	mo_mark_unsent(mo, BIT(MO_SET_BEEP));
}
