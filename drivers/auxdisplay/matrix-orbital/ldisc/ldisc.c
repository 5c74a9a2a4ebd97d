// SPDX-License-Identifier: GPL-2.0
/*
 * A line discipline, for displays that serdev cannot reach: USB models, and those on a
 * serial port that no firmware describes. ldattach puts it on the tty.
 */
#include <linux/capability.h>
#include <linux/input.h>
#include <linux/module.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/workqueue.h>

#include "../compat.h"
#include "../port/port.h"
#include "../port/tty-private.h"
#include "ldisc.h"

#define MO_HAS_PORT		IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT)

/* The bits of mo_tty.state, which are only ever set. */
enum {
	MO_TTY_WRITTEN_TO,	/* a program has written to the tty */
	MO_TTY_UNDRIVEN,	/* several tries have found no display that the driver knows */
	MO_TTY_UNSUPPORTED,	/* they have found one that it will never drive */
	MO_TTY_LEAVING,
	MO_TTY_CLOSED,
};

struct mo_tty {
	struct device dev;	/* its last reference frees this */
	struct tty_struct *tty;
	struct mo_display *mo;
	struct mo_wired *wired;	/* serves programs that open the tty, if the port is built */
	bool is_usb;
	bool can_end_break;	/* without harm, if there is none */
	unsigned long state;
	struct work_struct leave_work;
};

/* Its work outlasts the tty's reference to the module, so unloading must wait for it. */
static struct workqueue_struct *mo_leave_workqueue;

static int mo_ldisc_number = N_DEVELOPMENT;
module_param_named(ldisc, mo_ldisc_number, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29)");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);

static struct tty_struct *mo_tty_of(struct mo_tty *disc)
{
	return disc->tty;
}

static struct mo_wired *mo_wired_of(struct tty_struct *tty)
{
	struct mo_tty *disc = tty->disc_data;

	return disc->wired;
}

static struct mo_display *mo_display_of(struct tty_struct *tty)
{
	struct mo_tty *disc = tty->disc_data;

	return disc->mo;
}

/* Changing to N_TTY closes this discipline, which detaches the display in the usual way. */
static void mo_leave_work(struct work_struct *work)
{
	struct mo_tty *disc = container_of(work, struct mo_tty, leave_work);
	int err = test_bit(MO_TTY_CLOSED, &disc->state) ? 0 : tty_set_ldisc(disc->tty, N_TTY);

	/* EIO means that the tty has been hung up or closed meanwhile. */
	if (err && err != -EIO)
		dev_err(&disc->dev, "cannot give the tty back: %pe\n", ERR_PTR(err));
	tty_kref_put(disc->tty);
	put_device(&disc->dev);
}

static void mo_tty_leave(struct mo_tty *disc)
{
	get_device(&disc->dev);
	tty_kref_get(disc->tty);
	INIT_WORK(&disc->leave_work, mo_leave_work);
	queue_work(mo_leave_workqueue, &disc->leave_work);
}

/*
 * Note a reason to give the tty back, and do so if there are enough. @reason is
 * MO_TTY_WRITTEN_TO, MO_TTY_UNDRIVEN or MO_TTY_UNSUPPORTED.
 *
 * Programs could use the tty before the driver came, so they must be able to if the driver
 * will not drive what is on it. But a display that is only silent or unknown may yet be
 * driven, and is waited for until a program writes to it.
 */
static void mo_tty_consider_leaving(struct mo_tty *disc, unsigned int reason)
{
	bool wanted;

	if (test_and_set_bit(reason, &disc->state) ||
	    (MO_HAS_PORT && mo_wired_connected(disc->wired)))
		return;
	wanted = test_bit(MO_TTY_WRITTEN_TO, &disc->state) &&
		 test_bit(MO_TTY_UNDRIVEN, &disc->state);
	if ((!wanted && reason != MO_TTY_UNSUPPORTED) ||
	    test_and_set_bit(MO_TTY_LEAVING, &disc->state))
		return;

	if (wanted)
		dev_notice(&disc->dev, "leaving the tty to the program that writes to it\n");
	mo_tty_leave(disc);
}

/*
 * Any program that has the tty open can make a UART send to itself, and a line discipline is
 * not told. The screen's text would then come back as keys. Asking a USB adapter would delay
 * every key, and few of them can loop.
 */
static bool mo_tty_loops(struct mo_tty *disc)
{
	struct tty_struct *tty = disc->tty;
	int lines, state = mo_can_ask(disc->mo);

	/* During a suspend or the last close, the UART's clock may be off. */
	if (disc->is_usb || !tty->ops->tiocmget || state == -EBUSY || state == -ENODEV)
		return false;
	lines = tty->ops->tiocmget(tty);
	return lines > 0 && lines & TIOCM_LOOP;
}

/* A loop and a break would outlast the program that has set them. */
static void mo_tty_reclaim(void *context)
{
	struct mo_tty *disc = context;
	struct tty_struct *tty = disc->tty;

	if (tty_io_error(tty))
		return;
	if (tty->ops->tiocmset)
		tty->ops->tiocmset(tty, 0, TIOCM_LOOP);
	if (disc->can_end_break)
		tty->ops->break_ctl(tty, 0);
}

static int mo_tty_send(void *context, const u8 *bytes, size_t len)
{
	struct mo_tty *disc = context;
	struct tty_struct *tty = disc->tty;

	if (tty_io_error(tty))
		return -ENODEV;
	mo_tty_end_exclusion(tty);
	if (mo_tty_loops(disc)) {
		/* Looped bytes may still be on their way in. An error has them dropped. */
		if (!mo_can_ask(disc->mo))
			return -EIO;
		mo_tty_reclaim(disc);
	}
	return tty->ops->write(tty, bytes, len);
}

static void mo_tty_drain(void *context, long timeout)
{
	struct tty_struct *tty = mo_tty_of(context);

	if (!tty_io_error(tty))
		tty_wait_until_sent(tty, timeout);
}

static struct ktermios mo_tty_termios(struct tty_struct *tty)
{
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	return termios;
}

/*
 * Eight bits, no parity, no flow control, and no hangup for want of a carrier.
 * Without INPCK a UART does not flag framing errors either.
 */
static u32 mo_tty_set_speed(void *context, u32 baud)
{
	struct serial_struct serial = { };
	struct tty_struct *tty = mo_tty_of(context);
	struct ktermios termios = mo_tty_termios(tty);

	termios.c_iflag = IGNBRK | INPCK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag &= ~(CSIZE | CSTOPB | PARENB | CRTSCTS | CBAUD | CIBAUD);
	termios.c_cflag |= CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	baud = tty_get_baud_rate(tty);
	if (tty->ops->get_serial && !tty->ops->get_serial(tty, &serial) && serial.baud_base > 0)
		return mo_divided_speed(serial.baud_base, baud);
	return baud;
}

static void mo_tty_undriven(void *context, bool for_good)
{
	mo_tty_consider_leaving(context, for_good ? MO_TTY_UNSUPPORTED : MO_TTY_UNDRIVEN);
}

static const struct mo_link_type mo_tty_link_type = {
	.write = mo_tty_send,
	.drain = mo_tty_drain,
	.set_speed = mo_tty_set_speed,
	.reclaim = mo_tty_reclaim,
	.undriven = mo_tty_undriven,
	.pushes_keys = true,
	.reply_route = MO_REPLY_TO_UART,
	.bus = BUS_RS232,
};

static void mo_tty_device_release(struct device *dev)
{
	kfree(container_of(dev, struct mo_tty, dev));
}

/*
 * A tty that stays open outlives its device, and serves the next one of that number
 * with tty->dev still on the old. So look for the one that is registered now, and
 * return it with a reference, or NULL.
 */
static struct device *mo_tty_find_device(struct tty_struct *tty)
{
	return tty->dev ? class_find_device_by_devt(tty->dev->class, tty_devnum(tty)) : NULL;
}

static bool mo_is_below_usb(const struct device *dev)
{
	while (dev && !(dev->bus && !strcmp(dev->bus->name, "usb")))
		dev = dev->parent;
	return dev;
}

/* To end a break that never began, some CH340s' driver can sleep for weeks on a 32-bit host. */
static bool mo_can_end_break(struct tty_struct *tty, const struct device *adapter)
{
	return tty->ops->break_ctl && !(tty->driver->flags & TTY_DRIVER_HARDWARE_BREAK) &&
	       !(adapter && !strcmp(dev_driver_string(adapter), "ch341-uart"));
}

/*
 * Make the parent of the display's devices. The tty's own device will not do: a pty has
 * none, a UART's is deleted before the hangup, and below a class device the misc device
 * and the backlight would share a name.
 */
static struct mo_tty *mo_tty_device_add(struct tty_struct *tty)
{
	struct mo_tty *disc = kzalloc(sizeof(*disc), GFP_KERNEL);
	struct device *dev, *sibling;
	int err;

	if (!disc)
		return ERR_PTR(-ENOMEM);
	disc->tty = tty;
	dev = &disc->dev;
	device_initialize(dev);
	dev->release = mo_tty_device_release;

	/* The parent is freed only after a hangup, which needs the tty_lock() that we hold. */
	sibling = mo_tty_find_device(tty);
	dev->parent = sibling ? sibling->parent : NULL;
	disc->is_usb = mo_is_below_usb(dev);
	disc->can_end_break = mo_can_end_break(tty, dev->parent);
	err = dev_set_name(dev, MO_DRIVER_NAME "-%s", tty_name(tty)) ?: device_add(dev);
	put_device(sibling);
	if (!err)
		return disc;
	put_device(dev);
	return ERR_PTR(err);
}

static int mo_tty_open(struct tty_struct *tty)
{
	u32 baud = tty_get_baud_rate(tty);
	struct mo_tty *disc;
	int err;

	/* Whoever has the other end of a pty could type on the console. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master has no line settings of its own. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;
	/* /dev/ttyMO<n> answers like a display, but one that the driver has already. */
	if (MO_HAS_PORT && mo_is_ttymo(tty))
		return -EOPNOTSUPP;
	if (baud < MO_SPEED_MIN || baud > MO_SPEED_MAX) {
		pr_err(MO_DRIVER_NAME ": %s: no display runs at %u baud; the factory's speed is %u\n",
		       tty_name(tty), baud, MO_DEFAULT_SPEED);
		return -EINVAL;
	}

	disc = mo_tty_device_add(tty);
	if (IS_ERR(disc))
		return PTR_ERR(disc);
	disc->mo = mo_display_new(&disc->dev, NULL, &mo_tty_link_type, disc, baud);
	err = PTR_ERR_OR_ZERO(disc->mo);
	if (err)
		goto unregister;
	if (MO_HAS_PORT) {
		disc->wired = mo_wired_new(disc->mo, tty);
		if (!disc->wired) {
			err = -ENOMEM;
			goto put;
		}
	}

	mo_display_name_by_tty(disc->mo, tty_name(tty));
	tty->disc_data = disc;
	mo_tty_reserve_session(tty, true);
	mo_tty_set_speed(disc, baud);
	/* An earlier program may have left either direction stopped. */
	tty_unthrottle(tty);
	n_tty_ioctl_helper(tty, TCXONC, TCOON);
	start_tty(tty);
	/* Nothing is received until this returns, so the display is asked later. */
	return mo_display_attach(disc->mo, false);
put:
	mo_display_put(disc->mo);
unregister:
	device_unregister(&disc->dev);
	return err;
}

static void mo_tty_detach(struct mo_tty *disc)
{
	if (MO_HAS_PORT)
		mo_wired_finish(disc->wired);
	mo_display_detach(disc->mo);
}

/*
 * Detaching has bytes to send, and close() comes too late for them. On the last close the
 * UART is shut down first, and a hangup discards what the UART has not sent even before
 * hangup() is called. This call precedes both. Otherwise it comes only when the secure
 * attention key kills all the tty's users, or when a pty's master flushes it.
 */
static void mo_tty_flush_buffer(struct tty_struct *tty)
{
	struct mo_tty *disc = tty->disc_data;

	if (tty->driver->type == TTY_DRIVER_TYPE_PTY)
		return;
	mo_tty_detach(disc);
	/* The next attach would find the discipline set already, and do nothing. */
	if (mo_tty_outlives_close(tty) && !test_and_set_bit(MO_TTY_LEAVING, &disc->state))
		mo_tty_leave(disc);
}

/*
 * The discipline is about to be closed, and ldattach will not notice. Have the
 * next open find a plain tty, and tell udev, which starts the service again.
 */
static void mo_tty_hangup(struct tty_struct *tty)
{
	char *env[2] = { "MATRIX_ORBITAL_HANGUP=1" };
	struct device *dev = mo_tty_find_device(tty);
	struct ktermios termios = mo_tty_termios(tty);

	mo_tty_detach(tty->disc_data);
	termios.c_line = N_TTY;
	tty_set_termios(tty, &termios);

	if (dev)
		kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, env);
	put_device(dev);
}

static void mo_tty_close(struct tty_struct *tty)
{
	struct mo_tty *disc = tty->disc_data;
	struct mo_display *mo = disc->mo;

	set_bit(MO_TTY_CLOSED, &disc->state);
	mo_tty_detach(disc);
	if (MO_HAS_PORT) {
		if (current_work() == &disc->leave_work)
			mo_wired_hand_over(disc->wired);
		mo_wired_free(disc->wired);
	}
	device_unregister(&disc->dev);
	mo_tty_reserve_session(tty, false);
	tty->disc_data = NULL;
	mo_display_put(mo);
}

static MO_LDISC_COUNT mo_tty_receive(struct tty_struct *tty, const u8 *bytes,
				     const MO_LDISC_FLAG *flags, MO_LDISC_COUNT len)
{
	struct mo_display *mo = mo_display_of(tty);
	size_t i;

	mo_tty_end_exclusion(tty);
	if (mo_tty_loops(tty->disc_data))
		return len;
	if (!flags) {
		mo_display_receive(mo, bytes, len);
		return len;
	}
	for (i = 0; i < len; i++)
		if (flags[i] == TTY_NORMAL)
			mo_display_receive(mo, bytes + i, 1);
	return len;
}

static ssize_t mo_tty_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			   void **cookie, unsigned long offset)
{
	return mo_wired_read(mo_wired_of(tty), file, buf, count, cookie);
}

static ssize_t mo_tty_write(struct tty_struct *tty, struct file *file, const u8 *bytes, size_t len)
{
	mo_tty_consider_leaving(tty->disc_data, MO_TTY_WRITTEN_TO);
	return mo_wired_write(mo_wired_of(tty), file, bytes, len);
}

static __poll_t mo_tty_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	return mo_wired_poll(mo_wired_of(tty), file, wait);
}

static int mo_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	mo_tty_end_exclusion(tty);
	/* By now the core has flushed its own buffer, which holds the display's bytes. */
	if (cmd == TCFLSH && (arg == TCIFLUSH || arg == TCIOFLUSH))
		mo_display_input_lost(mo_display_of(tty));
	if (MO_HAS_PORT)
		return mo_wired_ioctl(mo_wired_of(tty), cmd, arg);
	/* Without the port, programs can only read the UART's settings. */
	return cmd == TCGETS ? tty_mode_ioctl(tty, cmd, arg) : -ENOIOCTLCMD;
}

static struct tty_ldisc_ops mo_ldisc = {
	.owner = THIS_MODULE,
	.name = MO_DRIVER_NAME,
	.open = mo_tty_open,
	.close = mo_tty_close,
	.flush_buffer = mo_tty_flush_buffer,
	.read = PTR_IF(MO_HAS_PORT, mo_tty_read),
	.write = PTR_IF(MO_HAS_PORT, mo_tty_write),
	.poll = PTR_IF(MO_HAS_PORT, mo_tty_poll),
	.ioctl = mo_tty_ioctl,
	.hangup = mo_tty_hangup,
	/* Not receive_buf, through which TIOCSTI would type on the keypad. */
	.receive_buf2 = mo_tty_receive,
};

static int mo_tty_init(void)
{
	int err;

	/* Registering would replace these, and take every terminal with them. */
	if (mo_ldisc_number <= N_TTY || mo_ldisc_number == N_NULL ||
	    mo_ldisc_number >= NR_LDISCS) {
		pr_err(MO_DRIVER_NAME ": ldisc must be from 1 to %d, and not %d\n",
		       NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	mo_ldisc.num = mo_ldisc_number;

	mo_leave_workqueue = alloc_ordered_workqueue("matrix-orbital-tty", WQ_FREEZABLE);
	if (!mo_leave_workqueue)
		return -ENOMEM;
	err = tty_register_ldisc(&mo_ldisc);
	if (err)
		destroy_workqueue(mo_leave_workqueue);
	return err;
}

static void mo_tty_exit(void)
{
	tty_unregister_ldisc(&mo_ldisc);
	destroy_workqueue(mo_leave_workqueue);
}

const struct mo_transport mo_ldisc_transport = { mo_tty_init, mo_tty_exit };
