// SPDX-License-Identifier: GPL-2.0
/*
 * The port's keys. The display always sends the driver presses and releases, so the
 * buffer, the repeating and the codes that a program asks for are made here.
 */
#include <linux/jiffies.h>
#include <linux/string.h>
#include <linux/tty.h>

#include "../display/display.h"
#include "port.h"

#define MO_READER_MS		2000	/* from the last read or poll, until keys go elsewhere */
#define MO_REPEAT_DELAY_MS	1000
#define MO_REPEAT_PERIOD_MS	200
#define MO_CODE_UNCHANGED	0xff

static void mo_reset_key_modes(struct mo_key_modes *modes)
{
	unsigned int i;

	*modes = (struct mo_key_modes){ .repeat = MO_REPEAT_PRESS };
	for (i = 0; i < MO_KEYS; i++) {
		modes->codes[0][i] = 'A' + i;
		modes->codes[1][i] = 'A' + i + MO_KEY_RELEASE;
	}
}

static void mo_keys_work_after(struct mo_port *v, struct delayed_work *work, unsigned int ms)
{
	lockdep_assert_held(&v->key_lock);
	if (!v->gone)
		mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

static bool mo_side_is_read(struct mo_port *v, enum mo_side side)
{
	struct mo_channel *ch = v->channel[side];

	if (time_is_after_jiffies64(v->keys.read_until[side]))
		return true;
	/* A program can sleep in read(), poll() or epoll_wait(), or wait for SIGIO. */
	return ch && (wq_has_sleeper(&ch->tty->read_wait) || READ_ONCE(ch->tty->fasync));
}

static bool mo_port_is_read(struct mo_port *v)
{
	return mo_side_is_read(v, MO_SIDE_TTYMO) || mo_side_is_read(v, MO_SIDE_WIRED);
}

static void mo_watch_work(struct work_struct *work)
{
	struct mo_port *v = container_of(work, struct mo_port, keys.watch_work.work);
	struct mo_port_keys *k = &v->keys;
	bool wanted;

	spin_lock_irq(&v->key_lock);
	wanted = mo_port_is_read(v);
	k->watching = wanted;
	if (wanted)
		mo_keys_work_after(v, &k->watch_work, MO_READER_MS);
	spin_unlock_irq(&v->key_lock);

	if (wanted && !k->listening)
		mo_start_listening(v->mo);
	else if (!wanted && k->listening)
		mo_stop_listening(v->mo);
	k->listening = wanted;
}

void mo_port_note_reader(struct mo_port *v, enum mo_side side)
{
	struct mo_port_keys *k = &v->keys;

	spin_lock_irq(&v->key_lock);
	k->read_until[side] = get_jiffies_64() + msecs_to_jiffies(MO_READER_MS);
	if (!k->watching && mo_has(v->mo, MO_F_KEYPAD) && !mo_link_type(v->mo)->pushes_keys) {
		k->watching = true;
		mo_keys_work_after(v, &k->watch_work, 0);
	}
	spin_unlock_irq(&v->key_lock);
}

static void mo_send_key(struct mo_port *v, u8 code)
{
	struct mo_key_modes *modes = &v->keys.modes;
	enum mo_side side;

	if (modes->polled) {
		if (modes->buffered < MO_KEY_BUFFER)
			modes->buffer[modes->buffered++] = code;
		return;
	}
	for (side = 0; side < MO_SIDES; side++)
		if (v->channel[side] && mo_side_is_read(v, side))
			mo_port_answer(v->channel[side], &code, 1);
}

static void mo_repeat_work(struct work_struct *work)
{
	struct mo_port *v = container_of(work, struct mo_port, keys.repeat_work.work);
	struct mo_port_keys *k = &v->keys;

	spin_lock_irq(&v->key_lock);
	/* Another key may have been pressed since the timer fired. */
	if (k->down & BIT(k->last) && !delayed_work_pending(&k->repeat_work)) {
		if (k->modes.repeat == MO_REPEAT_PRESS && !k->modes.polled)
			mo_send_key(v, k->modes.codes[0][k->last]);
		mo_keys_work_after(v, &k->repeat_work, MO_REPEAT_PERIOD_MS);
	}
	spin_unlock_irq(&v->key_lock);
}

static void mo_port_press(struct mo_port *v, unsigned int key)
{
	struct mo_port_keys *k = &v->keys;

	k->down |= BIT(key);
	if (!mo_keys_shared(v->mo))
		k->kept |= BIT(key);
	k->last = key;
	mo_send_key(v, k->modes.codes[0][key]);
	mo_keys_work_after(v, &k->repeat_work,
			   MO_REPEAT_DELAY_MS / (mo_has(v->mo, MO_F_QUICK_REPEAT) ? 2 : 1));
}

/* A release goes wherever its press went, so that no change leaves a key stuck. */
bool mo_port_key(void *data, u8 code)
{
	unsigned int key = (code & ~MO_KEY_RELEASE) - 'A';
	struct mo_port *v = data;
	struct mo_port_keys *k = &v->keys;
	bool kept;

	spin_lock(&v->key_lock);
	if (!(code & MO_KEY_RELEASE) && mo_port_is_read(v))
		mo_port_press(v, key);
	kept = k->kept & BIT(key);
	if (code & MO_KEY_RELEASE) {
		if (k->down & BIT(key) && k->modes.repeat == MO_SEND_RELEASE)
			mo_send_key(v, k->modes.codes[1][key]);
		k->down &= ~BIT(key);
		k->kept &= ~BIT(key);
	}
	spin_unlock(&v->key_lock);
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

static void mo_assign_codes(struct mo_port *v, const struct mo_decoded *cmd)
{
	const char *keys = mo_caps(v->mo)->model->keys->codes;
	unsigned int i, count = cmd->len / 2;

	for (i = 0; i < cmd->len; i++)
		if (cmd->args[i] != MO_CODE_UNCHANGED)
			v->keys.modes.codes[i / count][keys[i % count] - 'A'] = cmd->args[i];
}

void mo_port_key_command(struct mo_port *v, struct mo_channel *ch, const struct mo_decoded *cmd)
{
	struct mo_key_modes *modes = &v->keys.modes;
	u8 code;

	spin_lock_irq(&v->key_lock);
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
		mo_port_answer(ch, &code, 1);
		break;
	case MO_OP_SAVE_KEY_CODES:
		mo_assign_codes(v, cmd);
		break;
	case MO_OP_RESET:
		mo_reset_key_modes(modes);
		break;
	default:
		break;
	}
	spin_unlock_irq(&v->key_lock);
}

void mo_port_keys_init(struct mo_port *v)
{
	INIT_DELAYED_WORK(&v->keys.watch_work, mo_watch_work);
	INIT_DELAYED_WORK(&v->keys.repeat_work, mo_repeat_work);
	mo_reset_key_modes(&v->keys.modes);
}

void mo_port_keys_exit(struct mo_port *v)
{
	cancel_delayed_work_sync(&v->keys.repeat_work);
	cancel_delayed_work_sync(&v->keys.watch_work);
	if (v->keys.listening)
		mo_stop_listening(v->mo);
}
