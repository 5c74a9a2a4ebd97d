// SPDX-License-Identifier: GPL-2.0
/*
 * What programs read from the port: keys, and the answers to their questions.
 *
 * The real display always sends the driver presses and releases. So the buffering, the
 * repeating and the key codes that a program asks for are imitated here. The port takes
 * keys only while a program reads it, and otherwise leaves them to the input device.
 */
#include <linux/jiffies.h>
#include <linux/poll.h>
#include <linux/string.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "keys.h"

#define MO_READER_MS		2000	/* from the last read or poll, until keys go elsewhere */
#define MO_REPEAT_DELAY_MS	1000
#define MO_REPEAT_PERIOD_MS	200
#define MO_CODE_UNCHANGED	0xff

void mo_reader_init(struct mo_reader *reader, struct tty_struct *tty, enum mo_side side)
{
	reader->tty = tty;
	reader->side = side;
	spin_lock_init(&reader->lock);
	INIT_KFIFO(reader->unread);
}

/* This works in any context, so bytes for which there is no room are dropped. */
void mo_reader_give(struct mo_reader *reader, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = reader->tty;
	unsigned long flags;

	spin_lock_irqsave(&reader->lock, flags);
	if (reader->side == MO_SIDE_TTYMO) {
		tty_insert_flip_string(tty->port, bytes, len);
		tty_flip_buffer_push(tty->port);
	} else {
		/* This tty's flip buffer carries the real display's bytes to the driver. */
		kfifo_in(&reader->unread, bytes, len);
		reader->answered_at = jiffies;
		kill_fasync(&tty->fasync, SIGIO, POLL_IN);
		wake_up_interruptible_poll(&tty->read_wait, EPOLLIN | EPOLLRDNORM);
	}
	spin_unlock_irqrestore(&reader->lock, flags);
}

static void mo_reset_key_modes(struct mo_key_modes *modes)
{
	unsigned int i;

	*modes = (struct mo_key_modes){ .repeat = MO_REPEAT_PRESS };
	for (i = 0; i < MO_KEYS; i++) {
		modes->codes[0][i] = 'A' + i;
		modes->codes[1][i] = 'A' + i + MO_KEY_RELEASE;
	}
}

static void mo_port_keys_queue(struct mo_port_keys *keys, struct delayed_work *work,
			       unsigned int ms)
{
	lockdep_assert_held(&keys->lock);
	if (!keys->gone)
		mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

static bool mo_side_is_read(struct mo_port_keys *keys, enum mo_side side)
{
	struct mo_reader *reader = keys->reader[side];

	if (time_is_after_jiffies64(keys->read_until[side]))
		return true;
	/* A program can sleep in read(), poll() or epoll_wait(), or wait for SIGIO. */
	return reader &&
	       (wq_has_sleeper(&reader->tty->read_wait) || READ_ONCE(reader->tty->fasync));
}

static bool mo_port_is_read(struct mo_port_keys *keys)
{
	return mo_side_is_read(keys, MO_SIDE_TTYMO) || mo_side_is_read(keys, MO_SIDE_WIRED);
}

/* A display on I2C is polled for keys only while somebody wants them. */
static void mo_watch_work(struct work_struct *work)
{
	struct mo_port_keys *keys = container_of(work, struct mo_port_keys, watch_work.work);
	bool wanted;

	spin_lock_irq(&keys->lock);
	wanted = mo_port_is_read(keys);
	keys->watching = wanted;
	if (wanted)
		mo_port_keys_queue(keys, &keys->watch_work, MO_READER_MS);
	spin_unlock_irq(&keys->lock);

	if (wanted && !keys->listening)
		mo_start_listening(keys->mo);
	else if (!wanted && keys->listening)
		mo_stop_listening(keys->mo);
	keys->listening = wanted;
}

/* A program has just looked for input, so its tty gets the keys for a while. */
void mo_port_keys_note_reader(struct mo_port_keys *keys, enum mo_side side)
{
	struct mo_display *mo = keys->mo;

	spin_lock_irq(&keys->lock);
	keys->read_until[side] = get_jiffies_64() + msecs_to_jiffies(MO_READER_MS);
	if (!keys->watching && mo_has(mo, MO_F_KEYPAD) && !mo_link_type(mo)->pushes_keys) {
		keys->watching = true;
		mo_port_keys_queue(keys, &keys->watch_work, 0);
	}
	spin_unlock_irq(&keys->lock);
}

static void mo_send_key(struct mo_port_keys *keys, u8 code)
{
	struct mo_key_modes *modes = &keys->modes;
	enum mo_side side;

	if (modes->polled) {
		if (modes->buffered < MO_PORT_KEY_BUFFER)
			modes->buffer[modes->buffered++] = code;
		return;
	}
	for (side = 0; side < MO_SIDES; side++)
		if (keys->reader[side] && mo_side_is_read(keys, side))
			mo_reader_give(keys->reader[side], &code, 1);
}

static void mo_repeat_work(struct work_struct *work)
{
	struct mo_port_keys *keys = container_of(work, struct mo_port_keys, repeat_work.work);

	spin_lock_irq(&keys->lock);
	/* Another key may have been pressed since the timer fired. */
	if (keys->down & BIT(keys->last) && !delayed_work_pending(&keys->repeat_work)) {
		if (keys->modes.repeat == MO_REPEAT_PRESS && !keys->modes.polled)
			mo_send_key(keys, keys->modes.codes[0][keys->last]);
		mo_port_keys_queue(keys, &keys->repeat_work, MO_REPEAT_PERIOD_MS);
	}
	spin_unlock_irq(&keys->lock);
}

static void mo_port_press(struct mo_port_keys *keys, unsigned int key)
{
	keys->down |= BIT(key);
	if (!mo_get(keys->mo, MO_SET_SHARE_KEYS))
		keys->kept |= BIT(key);
	keys->last = key;
	mo_send_key(keys, keys->modes.codes[0][key]);
	mo_port_keys_queue(keys, &keys->repeat_work,
			   MO_REPEAT_DELAY_MS / (mo_has(keys->mo, MO_F_QUICK_REPEAT) ? 2 : 1));
}

/*
 * Take a press or a release from the real display, with interrupts off. Returns true if
 * the input device is not to get it. A release goes wherever its press went, so that a
 * reader who comes or goes in between leaves no key stuck.
 */
bool mo_port_keys_event(struct mo_port_keys *keys, u8 code)
{
	unsigned int key = (code & ~MO_KEY_RELEASE) - 'A';
	bool kept;

	spin_lock(&keys->lock);
	if (!(code & MO_KEY_RELEASE) && mo_port_is_read(keys))
		mo_port_press(keys, key);
	kept = keys->kept & BIT(key);
	if (code & MO_KEY_RELEASE) {
		if (keys->down & BIT(key) && keys->modes.repeat == MO_SEND_RELEASE)
			mo_send_key(keys, keys->modes.codes[1][key]);
		keys->down &= ~BIT(key);
		keys->kept &= ~BIT(key);
	}
	spin_unlock(&keys->lock);
	return kept;
}

static u8 mo_poll_buffer(struct mo_key_modes *modes)
{
	u8 code = modes->buffer[0];

	if (!modes->buffered)
		return 0;
	memmove(modes->buffer, modes->buffer + 1, --modes->buffered);
	return modes->buffered ? code | MO_KEY_MORE : code;
}

/* The arguments are the codes for the presses of all the model's keys, then for the releases. */
static void mo_assign_codes(struct mo_port_keys *keys, const struct mo_decoded *cmd)
{
	const char *present = mo_caps(keys->mo)->model->keys->codes;
	unsigned int i, count = cmd->len / 2;

	for (i = 0; i < cmd->len; i++)
		if (cmd->args[i] != MO_CODE_UNCHANGED)
			keys->modes.codes[i / count][present[i % count] - 'A'] = cmd->args[i];
}

/* Carry out a valid command, if it is about keys. */
void mo_port_keys_command(struct mo_port_keys *keys, struct mo_reader *sender,
			  const struct mo_decoded *cmd)
{
	struct mo_key_modes *modes = &keys->modes;
	u8 code;

	spin_lock_irq(&keys->lock);
	switch (cmd->op) {
	case MO_OP_KEYS_PUSHED:
	case MO_OP_KEYS_POLLED:
		modes->polled = cmd->op == MO_OP_KEYS_POLLED;
		break;
	case MO_OP_KEYS_CLEAR:
		modes->buffered = 0;
		break;
	case MO_OP_KEY_MODE:
		modes->repeat = cmd->args[0] ? MO_SEND_RELEASE : MO_REPEAT_PRESS;
		break;
	case MO_OP_REPEAT_OFF:
		modes->repeat = MO_REPEAT_OFF;
		break;
	case MO_OP_POLL_KEY:
		code = mo_poll_buffer(modes);
		mo_reader_give(sender, &code, 1);
		break;
	case MO_OP_SAVE_KEY_CODES:
		mo_assign_codes(keys, cmd);
		break;
	case MO_OP_RESET:
		mo_reset_key_modes(modes);
		break;
	default:
		break;
	}
	spin_unlock_irq(&keys->lock);
}

void mo_port_keys_init(struct mo_port_keys *keys, struct mo_display *mo)
{
	keys->mo = mo;
	spin_lock_init(&keys->lock);
	INIT_DELAYED_WORK(&keys->watch_work, mo_watch_work);
	INIT_DELAYED_WORK(&keys->repeat_work, mo_repeat_work);
	mo_reset_key_modes(&keys->modes);
}

/* keys->gone must be set, or the work could be queued again. */
void mo_port_keys_exit(struct mo_port_keys *keys)
{
	cancel_delayed_work_sync(&keys->repeat_work);
	cancel_delayed_work_sync(&keys->watch_work);
	if (keys->listening)
		mo_stop_listening(keys->mo);
}
