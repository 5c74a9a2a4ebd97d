// SPDX-License-Identifier: GPL-2.0
/* Carries programs' bytes from a tty to a port, either of which may go first. */
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "../display/display.h"
#include "port.h"

#define MO_DECODE_STEP		64

static void mo_port_free(struct kref *ref)
{
	struct mo_port *v = container_of(ref, struct mo_port, ref);

	mo_display_put(v->mo);
	kfree(v);
}

void mo_port_put(struct mo_port *v)
{
	kref_put(&v->ref, mo_port_free);
}

/* Return: the port with a reference, or NULL. */
static struct mo_port *mo_channel_get_port(struct mo_channel *ch)
{
	struct mo_port *v;

	spin_lock_irq(&ch->lock);
	v = ch->port;
	if (v)
		kref_get(&v->ref);
	spin_unlock_irq(&ch->lock);
	return v;
}

size_t mo_channel_write(struct mo_channel *ch, const u8 *bytes, size_t len)
{
	return kfifo_in_spinlocked(&ch->written, bytes, len, &ch->lock);
}

size_t mo_channel_take(struct mo_channel *ch, u8 *bytes, size_t size)
{
	return kfifo_out_spinlocked(&ch->written, bytes, size, &ch->lock);
}

void mo_channel_discard(struct mo_channel *ch)
{
	unsigned long flags;

	spin_lock_irqsave(&ch->lock, flags);
	kfifo_reset(&ch->written);
	spin_unlock_irqrestore(&ch->lock, flags);
	tty_wakeup(ch->tty);
}

unsigned int mo_channel_waiting(struct mo_channel *ch)
{
	unsigned long flags;
	unsigned int len;

	spin_lock_irqsave(&ch->lock, flags);
	len = kfifo_len(&ch->written);
	spin_unlock_irqrestore(&ch->lock, flags);
	return len;
}

/* Take only what waits now, so that a flood leaves the other side its turn. */
static void mo_decode_waiting(struct mo_channel *ch, struct mo_port *v)
{
	size_t len, left = mo_channel_waiting(ch);
	u8 bytes[MO_DECODE_STEP];

	while (!signal_pending(current) &&
	       (len = mo_channel_take(ch, bytes, min(left, sizeof(bytes))))) {
		mo_port_feed(v, ch, bytes, len);
		left -= len;
	}
	mo_port_end_edit(v);
}

void mo_channel_decode(struct mo_channel *ch)
{
	struct mo_port *v = mo_channel_get_port(ch);

	if (!v)
		return;
	if (!mutex_lock_interruptible(&v->lock)) {
		mo_decode_waiting(ch, v);
		mutex_unlock(&v->lock);
		tty_wakeup(ch->tty);
	}
	if (signal_pending(current))
		mo_channel_decode_later(ch);
	mo_port_put(v);
}

static void mo_channel_work(struct work_struct *work)
{
	mo_channel_decode(container_of(work, struct mo_channel, work));
}

void mo_channel_decode_later(struct mo_channel *ch)
{
	unsigned long flags;

	spin_lock_irqsave(&ch->lock, flags);
	if (ch->port)
		queue_work(system_freezable_wq, &ch->work);
	spin_unlock_irqrestore(&ch->lock, flags);
}

void mo_channel_drain(struct mo_channel *ch)
{
	struct mo_port *v = mo_channel_get_port(ch);

	if (!v)
		return;
	mo_channel_decode(ch);
	/* Like a serial port, this cannot tell a program that the display is not there. */
	if (!signal_pending(current))
		mo_flush(v->mo);
	mo_port_put(v);
}

void mo_channel_note_reader(struct mo_channel *ch)
{
	struct mo_port *v = mo_channel_get_port(ch);

	if (!v)
		return;
	mo_port_note_reader(v, ch->side);
	mo_port_put(v);
}

int mo_channel_connect(struct mo_channel *ch, struct mo_port *v)
{
	int err = -ENODEV;

	spin_lock_irq(&v->key_lock);
	if (!v->gone) {
		v->channel[ch->side] = ch;
		kref_get(&v->ref);
		spin_lock(&ch->lock);
		WRITE_ONCE(ch->port, v);
		spin_unlock(&ch->lock);
		err = 0;
	}
	spin_unlock_irq(&v->key_lock);

	mo_channel_decode_later(ch);
	return err;
}

void mo_channel_disconnect(struct mo_channel *ch)
{
	struct mo_port *v = ch->port;

	spin_lock_irq(&v->key_lock);
	v->channel[ch->side] = NULL;
	spin_lock(&ch->lock);
	WRITE_ONCE(ch->port, NULL);
	spin_unlock(&ch->lock);
	spin_unlock_irq(&v->key_lock);

	mo_channel_discard(ch);
	cancel_work_sync(&ch->work);
	mo_port_put(v);
}

int mo_channel_init(struct mo_channel *ch, struct tty_struct *tty, enum mo_side side,
		    void (*answer)(struct mo_channel *ch, const u8 *bytes, size_t len))
{
	ch->tty = tty;
	ch->side = side;
	/* A pty counts its master too. */
	ch->in_use = tty->count > (tty->link ? 2 : 1);
	ch->answer = answer;
	INIT_WORK(&ch->work, mo_channel_work);
	spin_lock_init(&ch->lock);
	return kfifo_alloc(&ch->written, MO_CHANNEL_SIZE, GFP_KERNEL);
}

void mo_channel_exit(struct mo_channel *ch)
{
	kfifo_free(&ch->written);
}
