// SPDX-License-Identifier: GPL-2.0
/* /dev/ttyMO<n>: the port as a tty of its own, however the display is connected. */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "../compat.h"
#include "port.h"
#include "tty-private.h"

#define MO_TTYMO_MINORS		64
#define MO_UNREAD_MAX		4096	/* besides what the line discipline holds */
#define MO_MODEM_OUTPUTS	(TIOCM_DTR | TIOCM_RTS)

/* A tty can outlast a display, and be opened again for the next one of that number. */
struct mo_ttymo {
	struct tty_port tty_port;
	struct mo_channel channel;	/* connected while the tty is open and not hung up */
	atomic_t modem;			/* the lines that programs have set, which lead nowhere */
};

static struct tty_driver *mo_ttymo_driver;
static struct tty_ldisc_ops mo_n_tty, mo_watched_n_tty;

static struct mo_port *mo_ports[MO_TTYMO_MINORS];
static DEFINE_MUTEX(mo_ports_lock);

static struct mo_ttymo *mo_ttymo_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct mo_ttymo, tty_port);
}

static struct mo_channel *mo_channel_of(struct tty_struct *tty)
{
	return &mo_ttymo_of(tty)->channel;
}

static ssize_t mo_watched_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			       void **cookie, unsigned long offset)
{
	struct mo_channel *ch = mo_channel_of(tty);
	ssize_t result;

	/* With a cookie, the tty layer has come back for the rest of the same read. */
	if (!*cookie)
		mo_channel_note_reader(ch);
	result = mo_n_tty.read(tty, file, buf, count, cookie, offset);
	mo_reader_took(&ch->reader, result);
	return result;
}

static ssize_t mo_watched_write(struct tty_struct *tty, struct file *file, const u8 *bytes,
				size_t len)
{
	mo_reader_writes(&mo_channel_of(tty)->reader, file);
	return mo_n_tty.write(tty, file, bytes, len);
}

static void mo_watched_flush(struct tty_struct *tty)
{
	mo_reader_flush(&mo_channel_of(tty)->reader);
	mo_n_tty.flush_buffer(tty);
}

static __poll_t mo_watched_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	if (mo_polls_for_input(file, wait))
		mo_channel_note_reader(mo_channel_of(tty));
	return mo_n_tty.poll(tty, file, wait);
}

/* Who gets the keys depends on what programs read, poll and flush, and on who writes. */
static void mo_ttymo_watch_readers(struct tty_struct *tty)
{
	mo_tty_wrap_n_tty(tty, &mo_watched_n_tty);
}

static int mo_ttymo_activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	int err = -ENODEV;

	atomic_set(&mo_ttymo_of(tty)->modem, MO_MODEM_OUTPUTS);
	WRITE_ONCE(mo_channel_of(tty)->reader.readable, false);
	mutex_lock(&mo_ports_lock);
	if (mo_ports[tty->index])
		err = mo_channel_connect(mo_channel_of(tty), mo_ports[tty->index]);
	mutex_unlock(&mo_ports_lock);
	return err;
}

static void mo_ttymo_shutdown(struct tty_port *tty_port)
{
	mo_channel_disconnect(&container_of(tty_port, struct mo_ttymo, tty_port)->channel);
}

static const struct tty_port_operations mo_ttymo_port_ops = {
	.activate = mo_ttymo_activate,
	.shutdown = mo_ttymo_shutdown,
};

static void mo_ttymo_free(struct mo_ttymo *ttymo)
{
	mo_channel_exit(&ttymo->channel);
	tty_port_destroy(&ttymo->tty_port);
	kfree(ttymo);
}

static int mo_ttymo_install(struct tty_driver *driver, struct tty_struct *tty)
{
	struct mo_ttymo *ttymo = kzalloc(sizeof(*ttymo), GFP_KERNEL);
	int err;

	if (!ttymo)
		return -ENOMEM;
	tty_port_init(&ttymo->tty_port);
	ttymo->tty_port.ops = &mo_ttymo_port_ops;
	tty_buffer_set_limit(&ttymo->tty_port, MO_UNREAD_MAX);

	err = mo_channel_init(&ttymo->channel, tty, MO_SIDE_TTYMO) ?:
	      tty_port_install(&ttymo->tty_port, driver, tty);
	if (err)
		mo_ttymo_free(ttymo);
	return err;
}

static void mo_ttymo_cleanup(struct tty_struct *tty)
{
	mo_ttymo_free(mo_ttymo_of(tty));
}

/* The tty layer can keep the settings of the display that had this number before. */
static void mo_ttymo_start_raw(struct tty_struct *tty)
{
	struct mo_port *port = mo_channel_of(tty)->port;
	struct ktermios raw = tty->driver->init_termios;

	if (port && mo_port_first_open(port))
		tty_set_termios(tty, &raw);
}

static int mo_ttymo_open(struct tty_struct *tty, struct file *file)
{
	int err;

	mo_ttymo_watch_readers(tty);
	mo_tty_reserve_session(tty, true);
	err = tty_port_open(tty->port, tty, file);
	mo_ttymo_start_raw(tty);
	if (!err && file->f_mode & FMODE_READ) {
		WRITE_ONCE(mo_channel_of(tty)->reader.readable, true);
		mo_channel_listen(mo_channel_of(tty));
	}
	return err;
}

static void mo_ttymo_close(struct tty_struct *tty, struct file *file)
{
	/* A TIOCSETD that failed has left a plain N_TTY. */
	mo_ttymo_watch_readers(tty);
	/* With a signal pending the close drops what waits, so let the worker have one turn. */
	flush_work(&mo_channel_of(tty)->work);
	tty_port_close(tty->port, tty, file);
}

static void mo_ttymo_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static MO_TTY_WRITTEN mo_ttymo_write(struct tty_struct *tty, const u8 *bytes, MO_LDISC_COUNT len)
{
	return mo_channel_write(mo_channel_of(tty), bytes, len);
}

static unsigned int mo_ttymo_chars_in_buffer(struct tty_struct *tty)
{
	return mo_channel_waiting(mo_channel_of(tty));
}

static unsigned int mo_ttymo_write_room(struct tty_struct *tty)
{
	return MO_CHANNEL_SIZE - mo_ttymo_chars_in_buffer(tty);
}

static void mo_ttymo_flush_buffer(struct tty_struct *tty)
{
	mo_channel_discard(mo_channel_of(tty));
}

static void mo_ttymo_wait_until_sent(struct tty_struct *tty, int timeout)
{
	mo_channel_drain(mo_channel_of(tty), timeout ?: MAX_SCHEDULE_TIMEOUT);
}

/* Without this, the tty layer would take back the speed that a program has set. */
static void mo_ttymo_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
}

static int mo_ttymo_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	if (cmd == TIOCINQ)
		mo_channel_note_reader(mo_channel_of(tty));
	return -ENOIOCTLCMD;
}

static int mo_ttymo_tiocmget(struct tty_struct *tty)
{
	return atomic_read(&mo_ttymo_of(tty)->modem) | TIOCM_CTS | TIOCM_DSR | TIOCM_CAR;
}

static int mo_ttymo_tiocmset(struct tty_struct *tty, unsigned int set, unsigned int clear)
{
	atomic_andnot(clear, &mo_ttymo_of(tty)->modem);
	atomic_or(set & MO_MODEM_OUTPUTS, &mo_ttymo_of(tty)->modem);
	return 0;
}

static const struct tty_operations mo_ttymo_ops = {
	.install = mo_ttymo_install,
	.cleanup = mo_ttymo_cleanup,
	.open = mo_ttymo_open,
	.close = mo_ttymo_close,
	.hangup = mo_ttymo_hangup,
	.write = mo_ttymo_write,
	.write_room = mo_ttymo_write_room,
	.chars_in_buffer = mo_ttymo_chars_in_buffer,
	.flush_buffer = mo_ttymo_flush_buffer,
	.wait_until_sent = mo_ttymo_wait_until_sent,
	.set_termios = mo_ttymo_set_termios,
	.set_ldisc = mo_ttymo_watch_readers,
	.ioctl = mo_ttymo_ioctl,
	.tiocmget = mo_ttymo_tiocmget,
	.tiocmset = mo_ttymo_tiocmset,
};

bool mo_is_ttymo(const struct tty_struct *tty)
{
	return tty->driver == mo_ttymo_driver;
}

static void mo_ttymo_set_port(int id, struct mo_port *port)
{
	mutex_lock(&mo_ports_lock);
	mo_ports[id] = port;
	mutex_unlock(&mo_ports_lock);
}

static void *mo_port_add(struct mo_display *mo)
{
	struct mo_channel *wired = mo_tty_channel(mo);
	struct mo_port *port;
	int err, id = mo_id(mo);

	if (id >= MO_TTYMO_MINORS)
		return ERR_PTR(-ENOSPC);
	port = mo_port_new(mo);
	if (!port)
		return ERR_PTR(-ENOMEM);

	mo_ttymo_set_port(id, port);
	err = PTR_ERR_OR_ZERO(tty_register_device(mo_ttymo_driver, id, mo_dev(mo)));
	if (err) {
		mo_ttymo_set_port(id, NULL);
		mo_port_put(port);
		return ERR_PTR(err);
	}
	if (wired)
		mo_channel_connect(wired, port);
	return port;
}

static void mo_port_remove(void *data)
{
	struct mo_port *port = data;
	int id = mo_id(mo_port_display(port));

	mo_port_stop(port);
	tty_unregister_device(mo_ttymo_driver, id);
	mo_ttymo_set_port(id, NULL);
	mo_port_disconnect_all(port);
	mo_port_put(port);
}

const struct mo_part mo_port_part = {
	.name = "port",
	.add = mo_port_add,
	.remove = mo_port_remove,
	.key_route = MO_KEY_TO_PORT,
	.wants_keys = mo_port_wants_keys,
	.key = mo_port_key,
	.stray = mo_port_stray,
};

int mo_ttymo_init(void)
{
	struct tty_driver *driver;
	int err;

	n_tty_inherit_ops(&mo_n_tty);
	mo_watched_n_tty = mo_n_tty;
	mo_watched_n_tty.read = mo_watched_read;
	mo_watched_n_tty.write = mo_watched_write;
	mo_watched_n_tty.flush_buffer = mo_watched_flush;
	mo_watched_n_tty.poll = mo_watched_poll;

	driver = tty_alloc_driver(MO_TTYMO_MINORS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = MO_DRIVER_NAME;
	driver->name = "ttyMO";
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->subtype = SERIAL_TYPE_NORMAL;
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag = 0;
	driver->init_termios.c_oflag = 0;
	driver->init_termios.c_lflag = 0;
	driver->init_termios.c_cflag = CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&driver->init_termios, MO_DEFAULT_SPEED, MO_DEFAULT_SPEED);
	tty_set_operations(driver, &mo_ttymo_ops);

	err = tty_register_driver(driver);
	if (err)
		tty_driver_kref_put(driver);
	else
		mo_ttymo_driver = driver;
	return err;
}

/* Every display must have been detached. */
void mo_ttymo_exit(void)
{
	tty_unregister_driver(mo_ttymo_driver);
	tty_driver_kref_put(mo_ttymo_driver);
}
