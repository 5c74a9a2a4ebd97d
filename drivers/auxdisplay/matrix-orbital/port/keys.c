// SPDX-License-Identifier: GPL-2.0
/*
 * What programs read from the port: keys, and the answers to their questions.
 *
 * The real display always sends the driver presses and releases. So the buffering, the
 * repeating and the key codes that a program asks for are imitated here.
 *
 * A program that has the port open is given every key that no screen takes. It has them to
 * itself once it shows that it wants them, by looking for input or by a key command. But
 * programs that only draw also look for input, to fetch the answers to their questions.
 */
#include <linux/jiffies.h>
#include <linux/poll.h>
#include <linux/string.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "keys.h"

#define MO_REPEAT_DELAY_MS	1000
#define MO_REPEAT_PERIOD_MS	200
#define MO_STRAY_HOLD_MS	2000
#define MO_CODE_UNCHANGED	0xff

void mo_reader_init(struct mo_reader *reader, struct tty_struct *tty, enum mo_side side)
{
	reader->tty = tty;
	reader->side = side;
	spin_lock_init(&reader->lock);
	INIT_KFIFO(reader->unread);
}

/* Returns how many bytes there was room for. This cannot wait, so the rest are dropped. */
static size_t mo_reader_give(struct mo_reader *reader, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = reader->tty;

	lockdep_assert_held(&reader->lock);
	if (reader->side == MO_SIDE_TTYMO) {
		len = tty_insert_flip_string(tty->port, bytes, len);
		tty_flip_buffer_push(tty->port);
	} else {
		/* This tty's flip buffer carries the real display's bytes to the driver. */
		len = kfifo_in(&reader->unread, bytes, len);
		kill_fasync(&tty->fasync, SIGIO, POLL_IN);
		wake_up_interruptible_poll(&tty->read_wait, EPOLLIN | EPOLLRDNORM);
	}
	return len;
}

/*
 * A program reads or polls. If some of its bytes are still @undecoded, only
 * mo_reader_decoded() can tell whether it is after an answer. Interrupts are off in both.
 */
void mo_reader_looks(struct mo_reader *reader, bool undecoded)
{
	spin_lock(&reader->lock);
	if (READ_ONCE(reader->readable) && !reader->answers && !reader->unanswered) {
		reader->has_keys |= !undecoded;
		reader->may_want_keys = undecoded;
	}
	spin_unlock(&reader->lock);
}

/* All that programs have written has been decoded. */
void mo_reader_decoded(struct mo_reader *reader)
{
	spin_lock(&reader->lock);
	reader->has_keys |= reader->may_want_keys;
	reader->may_want_keys = false;
	spin_unlock(&reader->lock);
}

/* A question has been decoded. Without an answer @len is 0, and the program waits in vain. */
void mo_reader_answer(struct mo_reader *reader, const u8 *bytes, size_t len)
{
	unsigned long flags;

	spin_lock_irqsave(&reader->lock, flags);
	reader->may_want_keys = false;
	WRITE_ONCE(reader->unanswered, !len);
	if (len)
		reader->answers += mo_reader_give(reader, bytes, len);
	spin_unlock_irqrestore(&reader->lock, flags);
}

/* @len is what a read has returned. */
void mo_reader_took(struct mo_reader *reader, ssize_t len)
{
	if (len <= 0)
		return;
	spin_lock_irq(&reader->lock);
	reader->answers -= min_t(size_t, reader->answers, len);
	WRITE_ONCE(reader->unanswered, false);
	spin_unlock_irq(&reader->lock);
}

/* The tty's input is being discarded. */
void mo_reader_flush(struct mo_reader *reader)
{
	spin_lock_irq(&reader->lock);
	kfifo_reset(&reader->unread);
	reader->answers = 0;
	spin_unlock_irq(&reader->lock);
}

/*
 * The last program has closed the tty. With @keep_answers, those to a program that could
 * not read them stay: in a script, one process may ask and the next listen.
 */
void mo_reader_closed(struct mo_reader *reader, bool keep_answers)
{
	unsigned long flags;

	spin_lock_irqsave(&reader->lock, flags);
	if (!keep_answers || READ_ONCE(reader->writer_reads) ||
	    reader->answers != kfifo_len(&reader->unread)) {
		kfifo_reset(&reader->unread);
		reader->answers = 0;
	}
	reader->has_keys = false;
	reader->may_want_keys = false;
	WRITE_ONCE(reader->unanswered, false);
	reader->down = 0;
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

static void mo_repeat_after(struct mo_port_keys *keys, unsigned int ms)
{
	lockdep_assert_held(&keys->lock);
	if (!keys->gone)
		mod_delayed_work(system_freezable_wq, &keys->repeat_work, msecs_to_jiffies(ms));
}

static bool mo_side_is_open(struct mo_port_keys *keys, enum mo_side side)
{
	struct mo_reader *reader = keys->reader[side];

	return reader && (!reader->is_open || reader->is_open(reader));
}

/* Whether a program wants the keys to itself. Interrupts are off. */
bool mo_port_keys_wanted(struct mo_port_keys *keys)
{
	bool wanted = false;
	enum mo_side side;

	spin_lock(&keys->lock);
	for (side = 0; side < MO_SIDES; side++) {
		struct mo_reader *reader = keys->reader[side];

		if (!mo_side_is_open(keys, side))
			continue;
		spin_lock(&reader->lock);
		/* One that waits for SIGIO looks only after its first key. */
		wanted |= reader->has_keys || reader->may_want_keys ||
			  (READ_ONCE(reader->readable) && READ_ONCE(reader->tty->fasync));
		spin_unlock(&reader->lock);
	}
	spin_unlock(&keys->lock);
	return wanted;
}

static void mo_buffer_key(struct mo_key_modes *modes, u8 code)
{
	if (modes->buffered < MO_PORT_KEY_BUFFER)
		modes->buffer[modes->buffered++] = code;
}

enum mo_key_change { MO_KEY_PRESSED, MO_KEY_HELD, MO_KEY_RELEASED };

/*
 * Pass the change on, if the key modes call for that. A program that was not there for the
 * press hears nothing of the key. Returns true if any was.
 */
static bool mo_send_key(struct mo_port_keys *keys, unsigned int key, enum mo_key_change change)
{
	struct mo_key_modes *modes = &keys->modes;
	u8 code = modes->codes[change == MO_KEY_RELEASED][key];
	bool heard = false, sent = change == MO_KEY_PRESSED ||
		modes->repeat == (change == MO_KEY_HELD ? MO_REPEAT_PRESS : MO_SEND_RELEASE);
	enum mo_side side;

	if (sent && modes->polled && change != MO_KEY_HELD)
		mo_buffer_key(modes, code);

	for (side = 0; side < MO_SIDES; side++) {
		struct mo_reader *reader = keys->reader[side];

		if (!mo_side_is_open(keys, side))
			continue;
		spin_lock(&reader->lock);
		if (change == MO_KEY_PRESSED)
			reader->down |= BIT(key);
		if (reader->down & BIT(key)) {
			heard = true;
			if (sent && !modes->polled)
				mo_reader_give(reader, &code, 1);
		}
		if (change == MO_KEY_RELEASED)
			reader->down &= ~BIT(key);
		spin_unlock(&reader->lock);
	}
	return heard;
}

static void mo_repeat_work(struct work_struct *work)
{
	struct mo_port_keys *keys = container_of(work, struct mo_port_keys, repeat_work.work);

	spin_lock_irq(&keys->lock);
	/* Another key may have been pressed since the timer fired. */
	if (!delayed_work_pending(&keys->repeat_work) && mo_send_key(keys, keys->last, MO_KEY_HELD))
		mo_repeat_after(keys, MO_REPEAT_PERIOD_MS);
	spin_unlock_irq(&keys->lock);
}

/* Take a press or a release from the real display, with interrupts off. */
void mo_port_keys_event(struct mo_port_keys *keys, u8 code)
{
	unsigned int key = (code & ~MO_KEY_RELEASE) - 'A';
	bool quick = mo_has(keys->mo, MO_F_QUICK_REPEAT);

	spin_lock(&keys->lock);
	if (code & MO_KEY_RELEASE) {
		mo_send_key(keys, key, MO_KEY_RELEASED);
	} else if (mo_send_key(keys, key, MO_KEY_PRESSED)) {
		keys->last = key;
		mo_repeat_after(keys, MO_REPEAT_DELAY_MS / (quick ? 2 : 1));
	}
	spin_unlock(&keys->lock);
}

/*
 * No command reads the stored codes back, so only the order of the bytes tells a press from a
 * release. A pause ends a press, or one lost byte would swap the two for good.
 */
static bool mo_stray_is_press(struct mo_port_keys *keys, bool known_release)
{
	bool held = keys->stray_down &&
		    jiffies - keys->stray_at < msecs_to_jiffies(MO_STRAY_HOLD_MS);

	keys->releases_known |= held && known_release;
	keys->stray_down = !known_release && (!held || keys->releases_known);
	keys->stray_at = jiffies;
	return keys->stray_down;
}

/* Pass on a byte that may be a code which the display has stored, with interrupts off. */
void mo_port_keys_stray(struct mo_port_keys *keys, u8 byte)
{
	bool known_release = byte >= 'a' && byte < 'a' + MO_KEYS &&
			     mo_model_key_mask(mo_caps(keys->mo)->model) & BIT(byte - 'a');
	bool sent, pressed;
	enum mo_side side;

	spin_lock(&keys->lock);
	pressed = keys->stray_down;
	sent = mo_stray_is_press(keys, known_release) ||
	       ((pressed || keys->releases_known) && keys->modes.repeat == MO_SEND_RELEASE);
	if (sent && keys->modes.polled)
		mo_buffer_key(&keys->modes, byte);
	for (side = 0; sent && !keys->modes.polled && side < MO_SIDES; side++) {
		if (!mo_side_is_open(keys, side))
			continue;
		spin_lock(&keys->reader[side]->lock);
		mo_reader_give(keys->reader[side], &byte, 1);
		spin_unlock(&keys->reader[side]->lock);
	}
	spin_unlock(&keys->lock);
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

/* A display on I2C is polled for keys only while somebody wants them, as the buffer does. */
static void mo_listen(struct mo_port_keys *keys, bool wanted)
{
	if (wanted && !keys->listening)
		mo_start_listening(keys->mo);
	else if (!wanted && keys->listening)
		mo_stop_listening(keys->mo);
	keys->listening = wanted;
}

/* Carry out a valid command, if it is about keys. This may wait for the display. */
void mo_port_keys_command(struct mo_port_keys *keys, struct mo_reader *sender,
			  const struct mo_decoded *cmd)
{
	struct mo_key_modes *modes = &keys->modes;
	bool about_keys = true;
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
		mo_reader_answer(sender, &code, 1);
		break;
	case MO_OP_SAVE_KEY_CODES:
		mo_assign_codes(keys, cmd);
		break;
	case MO_OP_RESET:
		mo_reset_key_modes(modes);
		fallthrough;
	default:
		about_keys = cmd->op == MO_OP_DEBOUNCE;
	}
	spin_lock(&sender->lock);
	sender->has_keys |= about_keys && READ_ONCE(sender->writer_reads);
	spin_unlock(&sender->lock);
	spin_unlock_irq(&keys->lock);

	mo_listen(keys, modes->polled);
}

void mo_port_keys_init(struct mo_port_keys *keys, struct mo_display *mo)
{
	keys->mo = mo;
	spin_lock_init(&keys->lock);
	INIT_DELAYED_WORK(&keys->repeat_work, mo_repeat_work);
	mo_reset_key_modes(&keys->modes);
}

/* keys->gone must be set, or the work could be queued again. */
void mo_port_keys_exit(struct mo_port_keys *keys)
{
	cancel_delayed_work_sync(&keys->repeat_work);
	mo_listen(keys, false);
}
