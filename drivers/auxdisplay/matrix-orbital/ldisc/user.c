// SPDX-License-Identifier: GPL-2.0
/*
 * What programs get when they open the tty that a display is wired to: its port.
 *
 * N_TTY cannot serve, since it writes to the wire and sets its speed. This is what is
 * left of it for a raw serial port. Settings are kept and read back, but of them only
 * VMIN and VTIME have an effect.
 */
#include <linux/pid.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "../display/display.h"
#include "ldisc.h"

#define MO_STALE_ANSWER_S	2

static struct mo_tty_user *mo_user_of(struct tty_struct *tty)
{
	struct mo_tty *t = tty->disc_data;

	return &t->user;
}

static void mo_user_answer(struct mo_channel *ch, const u8 *bytes, size_t len)
{
	struct mo_tty_user *u = container_of(ch, struct mo_tty_user, channel);

	kfifo_in(&u->unread, bytes, len);
	u->answered_at = jiffies;
	kill_fasync(&ch->tty->fasync, SIGIO, POLL_IN);
	wake_up_interruptible_poll(&ch->tty->read_wait, EPOLLIN | EPOLLRDNORM);
}

static unsigned int mo_count_unread(struct mo_tty_user *u)
{
	unsigned int len;

	spin_lock_irq(&u->channel.lock);
	len = kfifo_len(&u->unread);
	spin_unlock_irq(&u->channel.lock);
	return len;
}

static void mo_discard_unread(struct mo_tty_user *u)
{
	spin_lock_irq(&u->channel.lock);
	kfifo_reset(&u->unread);
	spin_unlock_irq(&u->channel.lock);
}

/*
 * A tty forgets its input and TIOCEXCL when its last user closes it. This one stays
 * open, and a discipline is not told who comes and goes. So it keeps nobody out, and
 * looks at whether its user has ended. What that one has left unread is then dropped,
 * unless it is fresh and the newcomer reads: one process may ask and the next listen.
 */
static void mo_note_user(struct tty_struct *tty, bool writes)
{
	struct mo_tty_user *u = mo_user_of(tty);

	clear_bit(TTY_EXCLUSIVE, &tty->flags);
	spin_lock_irq(&u->channel.lock);
	if (!u->process || !pid_has_task(u->process, PIDTYPE_TGID)) {
		if (writes || time_after(jiffies, u->answered_at + MO_STALE_ANSWER_S * HZ))
			kfifo_reset(&u->unread);
		put_pid(u->process);
		u->process = get_pid(task_tgid(current));
	}
	spin_unlock_irq(&u->channel.lock);
}

static void mo_note_reader(struct tty_struct *tty)
{
	mo_note_user(tty, false);
	mo_channel_note_reader(&mo_user_of(tty)->channel);
}

static void mo_get_termios(struct tty_struct *tty, struct ktermios *termios)
{
	struct mo_tty_user *u = mo_user_of(tty);

	down_read(&tty->termios_rwsem);
	spin_lock_irq(&u->channel.lock);
	*termios = u->termios_set ? u->termios : tty->termios;
	spin_unlock_irq(&u->channel.lock);
	up_read(&tty->termios_rwsem);
}

static size_t mo_take_unread(struct mo_tty_user *u, u8 *buf, size_t count)
{
	return kfifo_out_spinlocked(&u->unread, buf, count, &u->channel.lock);
}

static ssize_t mo_await_input(struct tty_struct *tty, struct file *file, u8 *buf, size_t count)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	size_t len = 0, minimum;
	struct ktermios termios;
	long between, timeout;
	int err = 0;

	mo_get_termios(tty, &termios);
	minimum = termios.c_lflag & ICANON ? 1 : termios.c_cc[VMIN];
	between = termios.c_lflag & ICANON ? 0 : termios.c_cc[VTIME] * HZ / 10;
	timeout = minimum ? MAX_SCHEDULE_TIMEOUT : between;
	minimum = min(minimum ?: 1, count);

	add_wait_queue(&tty->read_wait, &wait);
	for (;;) {
		size_t more = mo_take_unread(mo_user_of(tty), buf + len, count - len);

		len += more;
		if (more && between)
			timeout = between;
		if (len >= minimum || !timeout || tty_hung_up_p(file))
			break;
		if (tty_io_nonblock(tty, file) || signal_pending(current)) {
			err = signal_pending(current) ? -ERESTARTSYS : -EAGAIN;
			break;
		}
		timeout = wait_woken(&wait, TASK_INTERRUPTIBLE, timeout);
	}
	mo_note_reader(tty);
	remove_wait_queue(&tty->read_wait, &wait);
	return len ? (ssize_t)len : err;
}

static ssize_t mo_user_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			    void **cookie, unsigned long offset)
{
	ssize_t len;

	mo_note_reader(tty);
	/* The tty layer has a small buffer, and comes back for more while there is a cookie. */
	len = *cookie ? mo_take_unread(mo_user_of(tty), buf, count) :
			mo_await_input(tty, file, buf, count);
	*cookie = len > 0 && len == count ? cookie : NULL;
	return len;
}

static bool mo_has_room(struct tty_struct *tty)
{
	return mo_channel_waiting(&mo_user_of(tty)->channel) < MO_CHANNEL_SIZE;
}

/*
 * Nothing tells a discipline of tcdrain() or close(). So a writer does the decoding
 * itself, and nothing that it does next can overtake its bytes or flush them. It finds
 * no room only while the display is still being looked for.
 */
static ssize_t mo_user_write(struct tty_struct *tty, struct file *file, const u8 *bytes,
			     size_t len)
{
	struct mo_channel *ch = &mo_user_of(tty)->channel;
	size_t done = 0;
	int err = 0;

	mo_note_user(tty, true);
	mo_tty_consider_leaving(tty->disc_data, MO_TTY_WRITTEN_TO);
	while (!err) {
		done += mo_channel_write(ch, bytes + done, len - done);
		mo_channel_decode(ch);
		if (done == len)
			break;

		if (tty_hung_up_p(file))
			err = -EIO;
		else if (tty_io_nonblock(tty, file))
			err = -EAGAIN;
		else
			err = wait_event_interruptible(tty->write_wait, mo_has_room(tty) ||
						       tty_hung_up_p(file) ||
						       tty_io_nonblock(tty, file));
	}
	return done ? (ssize_t)done : err;
}

static __poll_t mo_user_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	__poll_t events = tty_hung_up_p(file) ? EPOLLHUP : 0;

	if (mo_polls_for_input(wait)) {
		mo_note_reader(tty);
		poll_wait(file, &tty->read_wait, wait);
	}
	poll_wait(file, &tty->write_wait, wait);
	if (mo_count_unread(mo_user_of(tty)))
		events |= EPOLLIN | EPOLLRDNORM;
	if (mo_channel_waiting(&mo_user_of(tty)->channel) <= MO_CHANNEL_SIZE / 2)
		events |= EPOLLOUT | EPOLLWRNORM;
	return events;
}

/* A program's struct termios is the first @size bytes of the kernel's. */
static int mo_termios_to_user(struct tty_struct *tty, void __user *arg, size_t size)
{
	struct ktermios termios;

	mo_get_termios(tty, &termios);
	return copy_to_user(arg, &termios, size) ? -EFAULT : 0;
}

static int mo_termios_from_user(struct tty_struct *tty, const void __user *arg, size_t size,
				bool drain, bool flush)
{
	struct mo_tty_user *u = mo_user_of(tty);
	struct ktermios termios;

	mo_get_termios(tty, &termios);
	if (copy_from_user(&termios, arg, size))
		return -EFAULT;
	termios.c_ospeed = tty_termios_baud_rate(&termios);
	termios.c_ispeed = termios.c_ospeed;

	if (drain)
		mo_channel_drain(&u->channel);
	if (flush)
		mo_discard_unread(u);
	spin_lock_irq(&u->channel.lock);
	u->termios = termios;
	u->termios_set = true;
	spin_unlock_irq(&u->channel.lock);
	return 0;
}

static int mo_user_flush(struct mo_tty_user *u, unsigned long queue)
{
	if (queue != TCIFLUSH && queue != TCOFLUSH && queue != TCIOFLUSH)
		return -EINVAL;
	if (queue != TCOFLUSH)
		mo_discard_unread(u);
	if (queue != TCIFLUSH)
		mo_channel_discard(&u->channel);
	return 0;
}

static int mo_user_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct mo_tty_user *u = mo_user_of(tty);
	void __user *p = (void __user *)arg;

	switch (cmd) {
	case TCGETS:
		return mo_termios_to_user(tty, p, sizeof(struct termios));
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return mo_termios_from_user(tty, p, sizeof(struct termios), cmd != TCSETS,
					    cmd == TCSETSF);
#ifdef TCGETS2
	case TCGETS2:
		return mo_termios_to_user(tty, p, sizeof(struct termios2));
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
		return mo_termios_from_user(tty, p, sizeof(struct termios2), cmd != TCSETS2,
					    cmd == TCSETSF2);
#endif
	case TCFLSH:
		return mo_user_flush(u, arg);
	case TCXONC:
		/* A display has no flow control. */
		return 0;
	case TIOCINQ:
		mo_note_reader(tty);
		return put_user(mo_count_unread(u), (unsigned int __user *)p);
	case TIOCOUTQ:
		return put_user(mo_channel_waiting(&u->channel), (unsigned int __user *)p);
	default:
		return -ENOIOCTLCMD;
	}
}

void mo_tty_user_ops(struct tty_ldisc_ops *ops)
{
	ops->read = mo_user_read;
	ops->write = mo_user_write;
	ops->poll = mo_user_poll;
	ops->ioctl = mo_user_ioctl;
}

int mo_tty_user_init(struct mo_tty *t)
{
	struct mo_tty_user *u = &t->user;

	INIT_KFIFO(u->unread);
	mo_display_set_tty_channel(t->mo, &u->channel);
	return mo_channel_init(&u->channel, t->tty, MO_SIDE_WIRED, mo_user_answer);
}

static void mo_pass_to_wire(struct mo_tty *t)
{
	struct mo_tty_user *u = &t->user;
	struct tty_struct *tty = t->tty;
	u8 bytes[64];
	size_t len;

	if (u->termios_set)
		tty_set_termios(tty, &u->termios);
	while ((len = mo_channel_take(&u->channel, bytes, sizeof(bytes)))) {
		if (tty_write_room(tty) < len)
			tty_wait_until_sent(tty, HZ);
		if (tty_io_error(tty) || tty->ops->write(tty, bytes, len) != len)
			break;
	}
}

void mo_tty_user_exit(struct mo_tty *t)
{
	if (current_work() == &t->leave_work)
		mo_pass_to_wire(t);
	mo_channel_exit(&t->user.channel);
	put_pid(t->user.process);
}
