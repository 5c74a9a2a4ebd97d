// SPDX-License-Identifier: GPL-2.0
/* A line discipline, for ports that have no serdev: USB models, and a PC's own. */
#include <linux/capability.h>
#include <linux/input.h>
#include <linux/module.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "../compat.h"
#include "../devices/devices.h"
#include "../transports/transport.h"
#include "ldisc.h"

static int mo_ldisc_number = N_DEVELOPMENT;
module_param_named(ldisc, mo_ldisc_number, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29)");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);

static struct tty_struct *mo_tty_of(struct mo_tty *t)
{
	return t->tty;
}

static struct mo_display *mo_display_of(struct tty_struct *tty)
{
	struct mo_tty *t = tty->disc_data;

	return t->mo;
}

static int mo_tty_write(void *port, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = mo_tty_of(port);

	return tty_io_error(tty) ? -ENODEV : tty->ops->write(tty, bytes, len);
}

static void mo_tty_drain(void *port, long timeout)
{
	struct tty_struct *tty = mo_tty_of(port);

	if (!tty_io_error(tty))
		tty_wait_until_sent(tty, timeout);
}

/*
 * Eight bits, no parity, no flow control, and no hangup for want of a carrier.
 * Without INPCK a UART does not flag framing errors either.
 */
static u32 mo_tty_set_speed(void *port, u32 baud)
{
	struct serial_struct serial = { };
	struct tty_struct *tty = mo_tty_of(port);
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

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

static void mo_tty_undriven(void *port, bool for_good)
{
	mo_tty_consider_leaving(port, for_good ? MO_TTY_UNSUPPORTED : MO_TTY_UNDRIVEN);
}

static const struct mo_link_type mo_tty_link_type = {
	.write = mo_tty_write,
	.drain = mo_tty_drain,
	.set_speed = mo_tty_set_speed,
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
 * with tty->dev still on the old. So look for the one that is registered now.
 *
 * Return: it, with a reference, or NULL.
 */
static struct device *mo_tty_find_device(struct tty_struct *tty)
{
	return tty->dev ? class_find_device_by_devt(tty->dev->class, tty_devnum(tty)) : NULL;
}

/*
 * The parent of the display's devices. The tty's own device will not do: a pty has
 * none, a UART's is deleted before the hangup, and below a class device the node and
 * the backlight would share a name.
 */
static struct mo_tty *mo_tty_device_add(struct tty_struct *tty)
{
	struct mo_tty *t = kzalloc(sizeof(*t), GFP_KERNEL);
	struct device *dev, *sibling;
	int err;

	if (!t)
		return ERR_PTR(-ENOMEM);
	t->tty = tty;
	dev = &t->dev;
	device_initialize(dev);
	dev->release = mo_tty_device_release;

	/* The parent is freed only after a hangup, which needs the tty_lock() that we hold. */
	sibling = mo_tty_find_device(tty);
	dev->parent = sibling ? sibling->parent : NULL;
	err = dev_set_name(dev, MO_DRIVER_NAME "-%s", tty_name(tty)) ?: device_add(dev);
	put_device(sibling);
	if (!err)
		return t;
	put_device(dev);
	return ERR_PTR(err);
}

static int mo_tty_open(struct tty_struct *tty)
{
	u32 baud = tty_get_baud_rate(tty);
	struct mo_tty *t;
	int err;

	/* Whoever has the other end of a pty could type on the console. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master has no line settings of its own. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;
	/* It answers like a display, but one that the driver has already. */
	if (IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT) && mo_is_ttymo(tty))
		return -EOPNOTSUPP;
	if (baud < MO_SPEED_MIN || baud > MO_SPEED_MAX) {
		pr_err(MO_DRIVER_NAME ": %s: no display runs at %u baud; the factory's speed is %u\n",
		       tty_name(tty), baud, MO_DEFAULT_SPEED);
		return -EINVAL;
	}

	t = mo_tty_device_add(tty);
	if (IS_ERR(t))
		return PTR_ERR(t);
	t->mo = mo_display_new(&t->dev, NULL, &mo_tty_link_type, t, baud);
	err = PTR_ERR_OR_ZERO(t->mo);
	if (err)
		goto unregister;
	err = IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT) ? mo_tty_user_init(t) : 0;
	if (err)
		goto put;

	mo_display_name_by_tty(t->mo, tty_name(tty));
	tty->disc_data = t;
	mo_tty_reserve_session(tty, true);
	mo_tty_set_speed(t, baud);
	/* Nothing is received until this returns, so the display is asked later. */
	return mo_display_attach(t->mo, false);
put:
	mo_display_put(t->mo);
unregister:
	device_unregister(&t->dev);
	return err;
}

/*
 * When the last user closes the tty, the port is shut down before the discipline
 * is closed, and a hangup first discards what the port has not sent. This is the
 * only call on either way at which a command can still be finished.
 */
static void mo_tty_flush_buffer(struct tty_struct *tty)
{
	if (tty->closing || test_bit(TTY_HUPPING, &tty->flags))
		mo_display_detach(mo_display_of(tty));
}

/*
 * The discipline is about to be closed, and its attacher will not notice. Have the
 * next open find a plain tty, and tell udev, which starts the service again.
 */
static void mo_tty_hangup(struct tty_struct *tty)
{
	char *env[2] = { "MATRIX_ORBITAL_HANGUP=1" };
	struct device *dev = mo_tty_find_device(tty);

	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);

	if (dev)
		kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, env);
	put_device(dev);
}

static void mo_tty_close(struct tty_struct *tty)
{
	struct mo_tty *t = tty->disc_data;
	struct mo_display *mo = t->mo;

	set_bit(MO_TTY_CLOSED, &t->state);
	mo_display_detach(mo);
	if (IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT))
		mo_tty_user_exit(t);
	device_unregister(&t->dev);
	mo_tty_reserve_session(tty, false);
	tty->disc_data = NULL;
	mo_display_put(mo);
}

static MO_LDISC_COUNT mo_tty_receive(struct tty_struct *tty, const u8 *bytes,
				     const MO_LDISC_FLAG *flags, MO_LDISC_COUNT len)
{
	struct mo_display *mo = mo_display_of(tty);
	size_t i;

	if (!flags) {
		mo_display_receive(mo, bytes, len);
		return len;
	}
	for (i = 0; i < len; i++)
		if (flags[i] == TTY_NORMAL)
			mo_display_receive(mo, bytes + i, 1);
	return len;
}

/* Without the port, programs can only read the wire's settings. */
static int mo_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	return cmd == TCGETS ? tty_mode_ioctl(tty, cmd, arg) : -ENOIOCTLCMD;
}

static struct tty_ldisc_ops mo_ldisc = {
	.owner = THIS_MODULE,
	.name = MO_DRIVER_NAME,
	.open = mo_tty_open,
	.close = mo_tty_close,
	.flush_buffer = mo_tty_flush_buffer,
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
	if (IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT))
		mo_tty_user_ops(&mo_ldisc);

	err = mo_tty_leave_init();
	if (err)
		return err;
	err = tty_register_ldisc(&mo_ldisc);
	if (err)
		mo_tty_leave_exit();
	return err;
}

static void mo_tty_exit(void)
{
	tty_unregister_ldisc(&mo_ldisc);
	mo_tty_leave_exit();
}

const struct mo_transport mo_tty_transport = { mo_tty_init, mo_tty_exit };
