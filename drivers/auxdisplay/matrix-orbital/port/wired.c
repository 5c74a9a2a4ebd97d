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

/* open() clears these flags and nothing reads them later, so they can mark open files. */
#define MO_SEEN		O_NOCTTY	/* it was open at the last call or key */
#define MO_CALLED	O_EXCL		/* a program has read, written or polled it */

struct mo_wired {
	struct tty_struct *tty;
	struct mo_channel channel;	/* its reader's lock also guards the rest */
	struct ktermios termios;	/* what programs have set; the UART keeps its own */
	bool termios_set;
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
	unsigned int files = 0, seen = 0, called = 0;
	struct tty_struct *tty = wired->tty;
	struct tty_file_private *entry;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		struct file *file = entry->file;

		/* One that is still being opened has the flags that its program gave. */
		if (!(file->f_mode & FMODE_OPENED) || tty_hung_up_p(file))
			continue;
		files++;
		spin_lock(&file->f_lock);
		seen += !!(file->f_flags & MO_SEEN);
		called += !!(file->f_flags & MO_CALLED);
		file->f_flags |= MO_SEEN | (file == caller ? MO_CALLED : 0);
		spin_unlock(&file->f_lock);
	}
	if (seen < 2 && !called)
		mo_reader_closed(&wired->channel.reader, !writes);
	spin_unlock(&tty->files_lock);
	return files > 1 || called;
}

static bool mo_wired_is_open(struct mo_reader *reader)
{
	return mo_note_openers(container_of(reader, struct mo_wired, channel.reader), NULL, false);
}

/* TIOCEXCL would outlast the program that has set it, and so is not upheld. */
static void mo_note_user(struct mo_wired *wired, struct file *file, bool writes)
{
	clear_bit(TTY_EXCLUSIVE, &wired->tty->flags);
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
		if (tty_io_nonblock(tty, file) || signal_pending(current)) {
			err = signal_pending(current) ? -ERESTARTSYS : -EAGAIN;
			break;
		}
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

static bool mo_has_room(struct mo_wired *wired)
{
	return mo_channel_waiting(&wired->channel) < MO_CHANNEL_SIZE;
}

/*
 * A line discipline is not told of tcdrain() or close(). So a writer does the decoding
 * itself, and nothing that it does next can overtake its bytes or flush them. It finds
 * no room only while the display is still being looked for.
 */
ssize_t mo_wired_write(struct mo_wired *wired, struct file *file, const u8 *bytes, size_t len)
{
	struct mo_channel *ch = &wired->channel;
	struct tty_struct *tty = wired->tty;
	size_t done = 0;
	int err = 0;

	mo_note_user(wired, file, true);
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
			err = wait_event_interruptible(tty->write_wait, mo_has_room(wired) ||
						       tty_hung_up_p(file) ||
						       tty_io_nonblock(tty, file));
	}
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
	if (mo_channel_waiting(&wired->channel) <= MO_CHANNEL_SIZE / 2)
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

static int mo_termios_from_user(struct mo_wired *wired, const void __user *arg, size_t size,
				bool drain, bool flush)
{
	struct ktermios termios;

	mo_get_termios(wired, &termios);
	if (copy_from_user(&termios, arg, size))
		return -EFAULT;
	termios.c_ospeed = tty_termios_baud_rate(&termios);
	termios.c_ispeed = termios.c_ospeed;

	if (drain)
		mo_channel_drain(&wired->channel);
	if (flush)
		mo_reader_flush(&wired->channel.reader);
	spin_lock_irq(&wired->channel.reader.lock);
	wired->termios = termios;
	wired->termios_set = true;
	spin_unlock_irq(&wired->channel.reader.lock);
	return 0;
}

static int mo_wired_flush(struct mo_wired *wired, unsigned long queue)
{
	if (queue != TCIFLUSH && queue != TCOFLUSH && queue != TCIOFLUSH)
		return -EINVAL;
	if (queue != TCOFLUSH)
		mo_reader_flush(&wired->channel.reader);
	if (queue != TCIFLUSH)
		mo_channel_discard(&wired->channel);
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
	wired->channel.reader.is_open = mo_wired_is_open;
	/* A pty counts its master too. */
	wired->channel.in_use = tty->count > (tty->link ? 2 : 1);
	mo_display_set_tty_channel(mo, &wired->channel);
	return wired;
}

/* Programs are served from the moment that the display's devices are registered. */
bool mo_wired_connected(const struct mo_wired *wired)
{
	return READ_ONCE(wired->channel.port);
}

/* The driver is giving the tty up, so the UART gets the settings and bytes that have waited. */
void mo_wired_hand_over(struct mo_wired *wired)
{
	struct tty_struct *tty = wired->tty;
	u8 bytes[64];
	size_t len;

	if (wired->termios_set)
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
