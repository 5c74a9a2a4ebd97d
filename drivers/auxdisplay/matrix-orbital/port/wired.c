// SPDX-License-Identifier: GPL-2.0
/*
 * The port on the tty that a display is wired to, such as /dev/ttyUSB0, so that programs
 * need not be told of /dev/ttyMO<n>. The line discipline passes their calls on to here.
 *
 * N_TTY cannot serve, since it would write to the UART and set its speed. This does as
 * much of N_TTY's job as a raw serial port needs. Settings are kept and read back, but of
 * them only VMIN and VTIME have an effect.
 */
#include <linux/fs.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "port.h"
#include "tty-private.h"

struct mo_wired {
	struct tty_struct *tty;
	spinlock_t openers_lock;	/* makes one step of counting them and acting on that */
	struct mo_channel channel;	/* its reader's lock also guards the rest */
	struct ktermios termios;	/* what programs have set; the UART keeps its own */
	bool termios_set;
	bool writing;			/* the core lets no other write in meanwhile; no lock */
};

static unsigned int mo_count_unread(struct mo_wired *wired)
{
	unsigned int len;

	spin_lock_irq(&wired->channel.reader.lock);
	len = kfifo_len(&wired->channel.reader.unread);
	spin_unlock_irq(&wired->channel.reader.lock);
	return len;
}

/*
 * A tty forgets its input when its last user closes it. But whoever attached the driver
 * keeps this one open, and a line discipline is not told who else comes and goes. So each
 * call and each key marks the files that are open. A program has been there since the last
 * time if a file that has made a call is left, or two that have been seen.
 *
 * @caller is NULL if it is not known. Returns whether a program has the tty open now.
 */
static bool mo_note_openers(struct mo_wired *wired, struct file *caller, bool writes)
{
	struct mo_reader *reader = &wired->channel.reader;
	struct mo_tty_files files;

	spin_lock(&wired->openers_lock);
	files = mo_tty_count_files(wired->tty, caller);
	/* One of the readable files is ldattach's, which makes no calls. */
	WRITE_ONCE(reader->readable, files.readable > 1 || files.caller_reads);
	if (files.seen < 2 && !files.called)
		mo_reader_closed(reader, !writes);
	spin_unlock(&wired->openers_lock);
	return files.open > 1 || files.called;
}

static bool mo_wired_is_open(struct mo_reader *reader)
{
	return mo_note_openers(container_of(reader, struct mo_wired, channel.reader), NULL, false);
}

static void mo_note_user(struct mo_wired *wired, struct file *file, bool writes)
{
	mo_tty_end_exclusion(wired->tty);
	mo_note_openers(wired, file, writes);
	if (writes)
		mo_reader_writes(&wired->channel.reader, file);
	else
		mo_channel_note_reader(&wired->channel);
}

static void mo_get_termios(struct mo_wired *wired, struct ktermios *termios)
{
	struct tty_struct *tty = wired->tty;

	down_read(&tty->termios_rwsem);
	spin_lock_irq(&wired->channel.reader.lock);
	*termios = wired->termios_set ? wired->termios : tty->termios;
	spin_unlock_irq(&wired->channel.reader.lock);
	up_read(&tty->termios_rwsem);
}

static size_t mo_take_unread(struct mo_wired *wired, u8 *buf, size_t count)
{
	struct mo_reader *reader = &wired->channel.reader;
	size_t len = kfifo_out_spinlocked(&reader->unread, buf, count, &reader->lock);

	mo_reader_took(reader, len);
	return len;
}

/*
 * The error for a call that must not wait any longer, or 0. After a change of discipline, a
 * blocking call goes on in the next one.
 */
static int mo_why_not_wait(struct tty_struct *tty, struct file *file)
{
	if (signal_pending(current))
		return -ERESTARTSYS;
	if (file->f_flags & O_NONBLOCK)
		return -EAGAIN;
	return mo_tty_is_changing(tty) ? restart_syscall() : 0;
}

/* Wait as VMIN and VTIME say. In canonical mode, any byte ends the wait. */
static ssize_t mo_await_input(struct mo_wired *wired, struct file *file, u8 *buf, size_t count)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	struct tty_struct *tty = wired->tty;
	size_t len = 0, minimum;
	struct ktermios termios;
	long between, timeout;
	int err = 0;

	mo_get_termios(wired, &termios);
	minimum = termios.c_lflag & ICANON ? 1 : termios.c_cc[VMIN];
	between = termios.c_lflag & ICANON ? 0 : termios.c_cc[VTIME] * HZ / 10;
	timeout = minimum ? MAX_SCHEDULE_TIMEOUT : between;
	minimum = min(minimum ?: 1, count);

	add_wait_queue(&tty->read_wait, &wait);
	for (;;) {
		size_t more = mo_take_unread(wired, buf + len, count - len);

		len += more;
		if (more && between)
			timeout = between;
		if (len >= minimum || !timeout || tty_hung_up_p(file))
			break;
		err = mo_why_not_wait(tty, file);
		if (err)
			break;
		timeout = wait_woken(&wait, TASK_INTERRUPTIBLE, timeout);
	}
	remove_wait_queue(&tty->read_wait, &wait);
	return len ? (ssize_t)len : err;
}

ssize_t mo_wired_read(struct mo_wired *wired, struct file *file, u8 *buf, size_t count,
		      void **cookie)
{
	ssize_t len;

	/* The tty layer has a small buffer, and comes back for more while there is a cookie. */
	if (*cookie) {
		len = mo_take_unread(wired, buf, count);
	} else {
		mo_note_user(wired, file, false);
		len = mo_await_input(wired, file, buf, count);
	}
	*cookie = len > 0 && len == count ? cookie : NULL;
	return len;
}

/* Bytes pile up only while the display is still being looked for. */
static bool mo_caught_up(struct mo_wired *wired)
{
	if (mo_wired_connected(wired))
		return mo_channel_idle(&wired->channel);
	return mo_channel_waiting(&wired->channel) < MO_CHANNEL_SIZE;
}

/* Returns whether the wait was cut short by the end of the program or of the discipline. */
static bool mo_await_worker(struct mo_wired *wired, struct file *file)
{
	struct tty_struct *tty = wired->tty;

	if (file->f_flags & O_NONBLOCK)
		return false;
	wait_event_interruptible(tty->write_wait, mo_caught_up(wired) || tty_hung_up_p(file) ||
				 mo_tty_is_changing(tty));
	return mo_wired_connected(wired) &&
	       (fatal_signal_pending(current) || mo_tty_is_changing(tty));
}

/*
 * A line discipline is not told of tcdrain() or close(). So a blocking write waits for its
 * bytes to be carried out. It also waits for earlier ones first, so that it can take back its
 * own alone, and no relay goes on switching for a program that has been killed.
 */
ssize_t mo_wired_write(struct mo_wired *wired, struct file *file, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = wired->tty;
	size_t done = 0;
	int err = 0;

	mo_note_user(wired, file, true);
	WRITE_ONCE(wired->writing, true);
	while (!done && !err) {
		if (!mo_await_worker(wired, file) && !tty_hung_up_p(file))
			done = mo_channel_write(&wired->channel, bytes, len);
		if (done && mo_await_worker(wired, file))
			done -= min(done, mo_channel_take_back(&wired->channel));
		if (!done)
			err = tty_hung_up_p(file) ? -EIO : mo_why_not_wait(tty, file);
	}
	WRITE_ONCE(wired->writing, false);
	return done ? (ssize_t)done : err;
}

__poll_t mo_wired_poll(struct mo_wired *wired, struct file *file, poll_table *wait)
{
	__poll_t events = tty_hung_up_p(file) ? EPOLLHUP : 0;

	if (mo_polls_for_input(file, wait))
		mo_note_user(wired, file, false);
	poll_wait(file, &wired->tty->read_wait, wait);
	poll_wait(file, &wired->tty->write_wait, wait);
	if (mo_count_unread(wired))
		events |= EPOLLIN | EPOLLRDNORM;
	if (!READ_ONCE(wired->writing) &&
	    mo_channel_waiting(&wired->channel) <= MO_CHANNEL_SIZE / 2)
		events |= EPOLLOUT | EPOLLWRNORM;
	return events;
}

/* A program's struct termios is the first @size bytes of the kernel's. */
static int mo_termios_to_user(struct mo_wired *wired, void __user *arg, size_t size)
{
	struct ktermios termios;

	mo_get_termios(wired, &termios);
	return copy_to_user(arg, &termios, size) ? -EFAULT : 0;
}

/* The core gives up a change of discipline after five seconds, so this restarts each second. */
static int mo_await_drained(struct mo_wired *wired)
{
	struct tty_struct *tty = wired->tty;
	long left = wait_event_interruptible_timeout(tty->write_wait, mo_caught_up(wired), HZ);

	if (!left)
		return restart_syscall();
	return left < 0 ? left : 0;
}

static int mo_termios_from_user(struct mo_wired *wired, const void __user *arg, size_t size,
				bool drain, bool flush)
{
	struct ktermios termios;
	int err;

	mo_get_termios(wired, &termios);
	if (copy_from_user(&termios, arg, size))
		return -EFAULT;
	termios.c_ospeed = tty_termios_baud_rate(&termios);
	termios.c_ispeed = termios.c_ospeed;

	err = drain ? mo_await_drained(wired) : 0;
	if (err)
		return err;
	if (flush)
		mo_reader_flush(&wired->channel.reader);
	spin_lock_irq(&wired->channel.reader.lock);
	wired->termios = termios;
	wired->termios_set = true;
	spin_unlock_irq(&wired->channel.reader.lock);
	return 0;
}

/* Output is never discarded, since the program may have called tcdrain() for it. */
static int mo_wired_flush(struct mo_wired *wired, unsigned long queue)
{
	if (queue != TCIFLUSH && queue != TCOFLUSH && queue != TCIOFLUSH)
		return -EINVAL;
	if (queue != TCOFLUSH)
		mo_reader_flush(&wired->channel.reader);
	return 0;
}

int mo_wired_ioctl(struct mo_wired *wired, unsigned int cmd, unsigned long arg)
{
	void __user *p = (void __user *)arg;

	switch (cmd) {
	case TCGETS:
		return mo_termios_to_user(wired, p, sizeof(struct termios));
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return mo_termios_from_user(wired, p, sizeof(struct termios), cmd != TCSETS,
					    cmd == TCSETSF);
#ifdef TCGETS2
	case TCGETS2:
		return mo_termios_to_user(wired, p, sizeof(struct termios2));
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
		return mo_termios_from_user(wired, p, sizeof(struct termios2), cmd != TCSETS2,
					    cmd == TCSETSF2);
#endif
	case TCFLSH:
		return mo_wired_flush(wired, arg);
	case TCXONC:
		/* A display has no flow control. */
		return 0;
	case TIOCINQ:
		mo_note_user(wired, NULL, false);
		return put_user(mo_count_unread(wired), (unsigned int __user *)p);
	case TIOCOUTQ:
		return put_user(mo_channel_waiting(&wired->channel), (unsigned int __user *)p);
	default:
		return -ENOIOCTLCMD;
	}
}

/* @mo must not be attached yet. Returns NULL if there is no memory. */
struct mo_wired *mo_wired_new(struct mo_display *mo, struct tty_struct *tty)
{
	struct mo_wired *wired = kzalloc(sizeof(*wired), GFP_KERNEL);

	if (!wired || mo_channel_init(&wired->channel, tty, MO_SIDE_WIRED)) {
		kfree(wired);
		return NULL;
	}
	wired->tty = tty;
	spin_lock_init(&wired->openers_lock);
	wired->channel.reader.is_open = mo_wired_is_open;
	wired->channel.in_use = mo_tty_is_shared(tty);
	mo_display_set_tty_channel(mo, &wired->channel);
	return wired;
}

/* Programs are served from the moment that the display's devices are registered. */
bool mo_wired_connected(const struct mo_wired *wired)
{
	return READ_ONCE(wired->channel.port);
}

/* Before a detach, give the last bytes of a program that did not wait for them a second. */
void mo_wired_finish(struct mo_wired *wired)
{
	if (mo_wired_connected(wired))
		wait_event_idle_timeout(wired->tty->write_wait, mo_caught_up(wired), HZ);
}

/* The driver is giving the tty up, so the UART gets the settings and bytes that have waited. */
void mo_wired_hand_over(struct mo_wired *wired)
{
	struct tty_struct *tty = wired->tty;
	u8 bytes[64];
	size_t len;

	if (wired->termios_set && !tty_io_error(tty))
		tty_set_termios(tty, &wired->termios);
	while ((len = mo_channel_take(&wired->channel, bytes, sizeof(bytes)))) {
		if (tty_write_room(tty) < len)
			tty_wait_until_sent(tty, HZ);
		if (tty_io_error(tty) || tty->ops->write(tty, bytes, len) != len)
			break;
	}
}

/* The display must have been detached. */
void mo_wired_free(struct mo_wired *wired)
{
	mo_channel_exit(&wired->channel);
	kfree(wired);
}
