// SPDX-License-Identifier: GPL-2.0
/*
 * Carries out what programs write to the port.
 *
 * Their bytes wait in a channel until they are decoded. Each command is then drawing, a
 * setting, a key mode or a question, or else it is ignored. None of the bytes goes any
 * further: the commands change the driver's state through the same functions as /dev/lcd
 * and sysfs, and the display is only ever sent what that state calls for.
 *
 * Some commands wait for the display, as those for outputs do. So only a worker decodes, as
 * only a UART would send, and programs can always stop waiting for it.
 */
#include <linux/bitops.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/tty.h>

#include "bare.h"
#include "hints.h"
#include "port.h"

#define MO_DECODE_STEP		64

/* What programs have last asked for. */
struct mo_port_settings {
	struct delayed_work light_work;	/* ends the minutes of "backlight on" */
	bool light_timed;		/* no later command has overruled those minutes */
	unsigned long known;		/* a bit for each enum mo_setting that has a value */
	u8 value[MO_SETTINGS];
	u8 color[MO_RGB];		/* the value of MO_SET_COLOR */
	unsigned long outputs_known;	/* these two have a bit for each output's number */
	unsigned long outputs_on;
};

struct mo_port {
	struct mo_display *mo;		/* with a reference */
	struct kref ref;		/* held by the display, and by each connected channel */
	bool ttymo_opened;		/* guarded by the tty lock of /dev/ttyMO<n> */
	struct mo_port_keys keys;

	struct mutex lock;		/* guards the rest, so one channel decodes at a time */
	struct mo_decoder decoder[MO_SIDES];	/* half a command outlasts a close() */
	struct mo_bare bare;
	struct mo_screen *screen;	/* set while drawing has an edit of it open */
	DECLARE_BITMAP(logged, MO_OPS);	/* commands that the log has a line about */
	struct mo_port_settings settings;
	u8 serial[MO_SERIAL_LEN];
	bool serial_known;
};

static bool mo_port_gone(const struct mo_port *port)
{
	return READ_ONCE(port->keys.gone);
}

/*
 * LCDd sends all its lights, levels and outputs eight times a second. Only a value that
 * differs from the port's last is passed on, so that what another user has set meanwhile
 * stays. This records a value, and returns true if it differs.
 */
static bool mo_port_note_setting(struct mo_port *port, enum mo_setting which, u8 value)
{
	struct mo_port_settings *s = &port->settings;
	bool same = __test_and_set_bit(which, &s->known) && s->value[which] == value;

	s->value[which] = value;
	return !same;
}

static bool mo_port_note_output(struct mo_port *port, u8 number, bool on)
{
	struct mo_port_settings *s = &port->settings;
	bool same = __test_and_set_bit(number, &s->outputs_known) &&
		    test_bit(number, &s->outputs_on) == on;

	__assign_bit(number, &s->outputs_on, on);
	return !same;
}

static void mo_port_set(struct mo_port *port, enum mo_setting which, u8 value)
{
	if (!mo_port_note_setting(port, which, value))
		return;
	if (which != MO_SET_LIGHT && which != MO_SET_BRIGHTNESS) {
		mo_set(port->mo, which, value);
		return;
	}

	/* The lock keeps this in order with the escapes for the light in /dev/lcd. */
	mo_text_lock(port->mo);
	if (which == MO_SET_LIGHT)
		mo_light_switch(port->mo, value);
	else
		mo_light_dim(port->mo, value);
	mo_text_unlock(port->mo);
}

static void mo_port_light_work(struct work_struct *work)
{
	struct mo_port *port = container_of(work, struct mo_port, settings.light_work.work);
	struct mo_port_settings *s = &port->settings;

	mutex_lock(&port->lock);
	/* Another command may have come since the timer fired. */
	if (s->light_timed && !delayed_work_pending(&s->light_work) && !mo_port_gone(port))
		mo_port_set(port, MO_SET_LIGHT, mo_has(port->mo, MO_F_LIGHT_DELAY));
	mutex_unlock(&port->lock);
}

/* After @minutes the light goes out, or on a model with MO_F_LIGHT_DELAY comes on. */
static void mo_port_light(struct mo_port *port, bool on, unsigned int minutes)
{
	struct mo_port_settings *s = &port->settings;

	s->light_timed = minutes;
	if (minutes)
		mod_delayed_work(system_freezable_wq, &s->light_work, minutes * 60UL * HZ);
	if (!minutes || !mo_has(port->mo, MO_F_LIGHT_DELAY))
		mo_port_set(port, MO_SET_LIGHT, on);
}

static void mo_port_color(struct mo_port *port, const u8 *rgb)
{
	struct mo_port_settings *s = &port->settings;

	if (!__test_and_set_bit(MO_SET_COLOR, &s->known) || memcmp(s->color, rgb, MO_RGB))
		mo_light_color(port->mo, rgb);
	memcpy(s->color, rgb, MO_RGB);
}

/* Each LED hangs on a pair of outputs, and a program may set it either way. */
static void mo_port_indicator(struct mo_port *port, unsigned int index, enum mo_color color)
{
	u8 odd = mo_first_indicator_output(port->mo) + 2 * index;
	u8 outputs = mo_indicator_outputs(port->mo, color);
	bool changed = mo_port_note_output(port, odd, outputs & 1);

	if (mo_port_note_output(port, odd + 1, outputs & 2) || changed)
		mo_set_indicator(port->mo, index, color);
}

/* @err is the result of switching the line. */
static void mo_log_taken_line(struct mo_port *port, unsigned int line, int err)
{
	/* hints.c uses this command's bit only on a display that has no outputs. */
	if ((err != -EPERM && err != -EBUSY) || __test_and_set_bit(MO_OP_GPO_ON, port->logged))
		return;
	dev_notice(mo_dev(port->mo), "the port does not switch line %u, which %s\n", line,
		   err == -EPERM ? "has a safe value; see gpo_safe" :
		   mo_has(port->mo, MO_F_SHARED_HEADER) ?
		   "is held by a program or scans the keypad; see header_mode" :
		   "is held by a program; gpioinfo names it");
}

static void mo_port_fan(struct mo_port *port, u8 number, u8 power)
{
	/* The output is neither on nor off now, so whichever comes next is a change. */
	__clear_bit(number, &port->settings.outputs_known);
	mo_log_taken_line(port, number - 1, mo_output_power_if_free(port->mo, number - 1, power));
}

static void mo_port_output(struct mo_port *port, u8 number, bool on)
{
	struct mo_display *mo = port->mo;
	unsigned int line = number - mo_get(mo, MO_SET_FIRST_GPO);
	unsigned int first = mo_first_indicator_output(mo);
	unsigned int index = (number - first) / 2;
	bool known = test_bit(number, &port->settings.outputs_known);
	u8 map[MO_COLORS];

	if (!mo_port_note_output(port, number, on))
		return;
	if (line < mo_caps(mo)->model->gpos)
		mo_log_taken_line(port, line, mo_output_set_if_free(mo, line, on));
	if (!mo_has(mo, MO_F_INDICATORS) || index >= MO_INDICATORS)
		return;

	/* Many programs begin by turning all outputs off. Spare the LEDs that others have set. */
	if (!known && !on && mo_is_set(mo, MO_SET_INDICATOR + index))
		return;
	mo_get_led_map(mo, map);
	mo_set_indicator(mo, index, map[port->settings.outputs_on >> (first + 2 * index) & 3]);
}

/* Carry out a valid command about a light, a level or an output. No edit may be open. */
static void mo_port_setting_command(struct mo_port *port, const struct mo_decoded *cmd)
{
	const u8 *args = cmd->args;

	switch (cmd->op) {
	case MO_OP_LIGHT_ON:
	case MO_OP_LIGHT_OFF:
		mo_port_light(port, cmd->op == MO_OP_LIGHT_ON, 0);
		break;
	case MO_OP_LIGHT_TIMED:
		mo_port_light(port, true, args[0]);
		break;
	case MO_OP_BRIGHTNESS:
	case MO_OP_SAVE_BRIGHTNESS:
		mo_port_set(port, MO_SET_BRIGHTNESS, args[0]);
		break;
	case MO_OP_VFD_DIM:
	case MO_OP_SAVE_VFD_DIM:
		mo_port_set(port, MO_SET_BRIGHTNESS, mo_vfd_level(port->mo, args[0]));
		break;
	case MO_OP_CONTRAST:
	case MO_OP_SAVE_CONTRAST:
		mo_port_set(port, MO_SET_CONTRAST, args[0]);
		break;
	case MO_OP_COLOR:
	case MO_OP_SAVE_COLOR:
		mo_port_color(port, args);
		break;
	case MO_OP_KEY_LIGHT:
	case MO_OP_SAVE_KEY_LIGHT:
		mo_port_set(port, MO_SET_KEY_LIGHT, args[0]);
		break;
	case MO_OP_KEY_LIGHT_OFF:
		mo_port_set(port, MO_SET_KEY_LIGHT, 0);
		break;
	case MO_OP_DEBOUNCE:
		mo_port_set(port, MO_SET_DEBOUNCE, args[0]);
		break;
	case MO_OP_KEY_BEEP:
		mo_port_set(port, MO_SET_KEY_BEEP, args[0]);
		break;
	case MO_OP_BEEP:
		mo_sound_buzzer(port->mo, args[0]);
		break;
	case MO_OP_INDICATOR:
		mo_port_indicator(port, args[0], args[1]);
		break;
	case MO_OP_GPO_OFF:
	case MO_OP_GPO_ON:
		mo_port_output(port, args[0], cmd->op == MO_OP_GPO_ON);
		break;
	case MO_OP_ONLY_GPO_OFF:
	case MO_OP_ONLY_GPO_ON:
		mo_port_output(port, 1, cmd->op == MO_OP_ONLY_GPO_ON);
		break;
	case MO_OP_FAN_POWER:
		mo_port_fan(port, args[0], args[1]);
		break;
	case MO_OP_SCROLL_ON:
	case MO_OP_SCROLL_OFF:
		mo_set(port->mo, MO_SET_PORT_SCROLL, cmd->op == MO_OP_SCROLL_ON);
		break;
	case MO_OP_RESET:
		mo_reset_port_scroll(port->mo);
		port->settings.known = 0;
		port->settings.outputs_known = 0;
		port->settings.light_timed = false;
		break;
	default:
		break;
	}

	if (mo_has(port->mo, MO_F_LEVEL_LIGHTS) &&
	    (cmd->op == MO_OP_BRIGHTNESS || cmd->op == MO_OP_SAVE_BRIGHTNESS ||
	     cmd->op == MO_OP_COLOR))
		mo_port_light(port, true, 0);
}

static void mo_port_draw(struct mo_port *port, const struct mo_decoded *cmd)
{
	/* While the data lock forbids text, drop it silently, as the real display would. */
	if (mo_get_data_lock(port->mo) & MO_LOCK_TEXT &&
	    (cmd->op <= MO_OP_LAST_DRAWING || cmd->op == MO_OP_RESET))
		return;
	if (!port->screen) {
		port->screen = mo_text_begin_piece(port->mo);
		port->bare.scroll = mo_port_scrolls(port->mo);
	}
	mo_bare_apply(&port->bare, port->screen, cmd->op, cmd->args);
}

/* Have what was drawn shown. This must come before port->lock is dropped. */
static void mo_port_end_edit(struct mo_port *port)
{
	if (!port->screen)
		return;
	mo_bare_finish(&port->bare, port->screen);
	port->screen = NULL;
	mo_text_commit(port->mo);
}

/* Whether a program expects an answer that is not a key, even if this display gives none. */
static bool mo_is_question(enum mo_op op)
{
	return (mo_commands[op].kind == MO_KIND_ASK && op != MO_OP_POLL_KEY) ||
	       op == MO_OP_W1_OTHER;
}

/*
 * lcd4linux waits only milliseconds for the serial number, and takes a late one for its next
 * answers. So that is read before any program can ask.
 */
static bool mo_know_serial(struct mo_port *port)
{
	if (!port->serial_known && mo_has(port->mo, MO_F_LEGACY))
		port->serial_known = !mo_read_serial(port->mo, port->serial);
	return port->serial_known;
}

/* Returns the answer's length, which is 0 if there is none or the driver does not know it. */
static size_t mo_find_answer(struct mo_port *port, const struct mo_decoded *cmd, u8 *out)
{
	struct mo_display *mo = port->mo;

	switch (cmd->op) {
	case MO_OP_READ_TYPE:
		*out = mo_type_byte(mo);
		return !!*out;
	case MO_OP_READ_VERSION:
		*out = mo_version(mo);
		return !!*out;
	case MO_OP_READ_CUSTOMER:
		return mo_recall_customer(mo, out) ? 0 : MO_CUSTOMER_LEN;
	case MO_OP_READ_SERIAL:
		if (!mo_know_serial(port))
			return 0;
		memcpy(out, port->serial, MO_SERIAL_LEN);
		return MO_SERIAL_LEN;
	case MO_OP_FAN_SPEED:
		if (cmd->error || mo_read_fan(mo, cmd->args[0], out + MO_PACKET_OVERHEAD))
			return 0;
		return mo_frame_packet(MO_PACKET_FAN, MO_FAN_PAYLOAD, out);
	default:
		return mo_fixed_answer(cmd, out);
	}
}

/* The driver does not use every model's stored banks, nor its customer data. */
static bool mo_port_lacks(struct mo_port *port, const struct mo_decoded *cmd)
{
	if (cmd->op == MO_OP_LOAD_BANK)
		return !mo_has(port->mo, MO_F_BANKS) && !port->bare.kept[cmd->args[0]];
	return cmd->op == MO_OP_READ_CUSTOMER && !mo_has(port->mo, MO_F_STORE);
}

/* Returns true if the command did nothing but draw. The edit is then left open. */
static bool mo_port_try_drawing(struct mo_port *port, struct mo_channel *ch, struct mo_decoded *cmd)
{
	/* A program that goes on has given up on an answer that did not come. */
	WRITE_ONCE(ch->reader.unanswered, false);
	if (!cmd->error && mo_port_lacks(port, cmd))
		cmd->error = -EOPNOTSUPP;
	if (cmd->error || !mo_bare_handles(cmd->op))
		return false;
	mo_port_draw(port, cmd);
	return cmd->op <= MO_OP_LAST_DRAWING;
}

/* Do the rest of a command. This may wait for the display, so no edit may be open. */
static void mo_port_command(struct mo_port *port, struct mo_channel *ch,
			    const struct mo_decoded *cmd)
{
	u8 answer[MO_CUSTOMER_LEN];

	static_assert(sizeof(answer) >= MO_FIXED_ANSWER_MAX);

	if (!cmd->error) {
		mo_port_setting_command(port, cmd);
		mo_port_keys_command(&port->keys, &ch->reader, cmd);
	}
	if (mo_is_question(cmd->op))
		mo_reader_answer(&ch->reader, answer, mo_find_answer(port, cmd, answer));
	mo_hint_at_remedy(port->mo, port->logged, cmd);
}

static void mo_port_free(struct kref *ref)
{
	struct mo_port *port = container_of(ref, struct mo_port, ref);

	mo_display_put(port->mo);
	kfree(port);
}

void mo_port_put(struct mo_port *port)
{
	kref_put(&port->ref, mo_port_free);
}

/* Returns the port with a reference, or NULL. */
static struct mo_port *mo_channel_get_port(struct mo_channel *ch)
{
	struct mo_port *port;

	spin_lock_irq(&ch->lock);
	port = ch->port;
	if (port)
		kref_get(&port->ref);
	spin_unlock_irq(&ch->lock);
	return port;
}

static void mo_channel_wake_worker(struct mo_channel *ch)
{
	lockdep_assert_held(&ch->lock);
	if (ch->port && !kfifo_is_empty(&ch->written))
		queue_work(system_freezable_wq, &ch->work);
}

/* Returns how many of a program's bytes there was room for. This works in any context. */
size_t mo_channel_write(struct mo_channel *ch, const u8 *bytes, size_t len)
{
	unsigned long flags;

	spin_lock_irqsave(&ch->lock, flags);
	len = kfifo_in(&ch->written, bytes, len);
	mo_channel_wake_worker(ch);
	spin_unlock_irqrestore(&ch->lock, flags);
	return len;
}

/* This is only for a channel that has no port. */
size_t mo_channel_take(struct mo_channel *ch, u8 *bytes, size_t size)
{
	return kfifo_out_spinlocked(&ch->written, bytes, size, &ch->lock);
}

/* Returns how many bytes were dropped. This works in any context. */
size_t mo_channel_discard(struct mo_channel *ch)
{
	unsigned long flags;
	size_t len;

	spin_lock_irqsave(&ch->lock, flags);
	len = kfifo_len(&ch->written);
	kfifo_reset(&ch->written);
	ch->discarded = true;
	spin_unlock_irqrestore(&ch->lock, flags);
	tty_wakeup(ch->reader.tty);
	return len;
}

/*
 * The same, but between two commands and with an exact count, which takes a wait for the
 * worker's turn to end. Nobody may write meanwhile.
 */
size_t mo_channel_take_back(struct mo_channel *ch)
{
	cancel_work_sync(&ch->work);
	return mo_channel_discard(ch);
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

/* Whether all that was written has been carried out. The tty's write_wait is woken for that. */
bool mo_channel_idle(struct mo_channel *ch)
{
	unsigned long flags;
	bool idle;

	spin_lock_irqsave(&ch->lock, flags);
	idle = !ch->decoding && kfifo_is_empty(&ch->written);
	spin_unlock_irqrestore(&ch->lock, flags);
	return idle;
}

/* Bytes leave the channel only once they are decoded, so that the rest can be discarded. */
static size_t mo_channel_peek(struct mo_channel *ch, u8 *bytes, size_t size)
{
	spin_lock_irq(&ch->lock);
	ch->decoding = true;
	ch->discarded = false;
	size = kfifo_out_peek(&ch->written, bytes, size);
	spin_unlock_irq(&ch->lock);
	return size;
}

static void mo_channel_skip(struct mo_channel *ch, u8 *scratch, size_t len)
{
	spin_lock_irq(&ch->lock);
	if (!ch->discarded)
		WARN_ON_ONCE(kfifo_out(&ch->written, scratch, len) != len);
	spin_unlock_irq(&ch->lock);
}

/*
 * Carry out what waits now, up to the first command that does more than draw. So a turn waits
 * for the display once at most, and neither a close, a suspend nor the other tty waits longer.
 */
static void mo_decode_turn(struct mo_channel *ch, struct mo_port *port)
{
	struct mo_decoder *decoder = &port->decoder[ch->reader.side];
	size_t i, len, left = mo_channel_waiting(ch);
	u8 bytes[MO_DECODE_STEP];
	struct mo_decoded cmd;
	bool drawing = true;

	while (drawing && (len = mo_channel_peek(ch, bytes, min(left, sizeof(bytes))))) {
		for (i = 0; drawing && i < len; i++)
			if (mo_decode(decoder, mo_caps(port->mo), bytes[i], &cmd))
				drawing = mo_port_try_drawing(port, ch, &cmd);
		mo_channel_skip(ch, bytes, i);
		left -= i;
	}
	mo_port_end_edit(port);
	if (!drawing)
		mo_port_command(port, ch, &cmd);
}

static void mo_channel_work(struct work_struct *work)
{
	struct mo_channel *ch = container_of(work, struct mo_channel, work);
	struct mo_port *port = mo_channel_get_port(ch);

	if (!port)
		return;
	mutex_lock(&port->lock);
	/* A close may be waiting for the channel to be empty. */
	if (mo_port_gone(port))
		mo_channel_discard(ch);
	else
		mo_decode_turn(ch, port);
	mutex_unlock(&port->lock);

	spin_lock_irq(&ch->lock);
	ch->decoding = false;
	if (kfifo_is_empty(&ch->written))
		mo_reader_decoded(&ch->reader);
	mo_channel_wake_worker(ch);
	spin_unlock_irq(&ch->lock);
	tty_wakeup(ch->reader.tty);
	mo_port_put(port);
}

/* Wait until the display has been sent the result of all that was written, or for a signal. */
void mo_channel_drain(struct mo_channel *ch, long timeout)
{
	struct tty_struct *tty = ch->reader.tty;
	struct mo_port *port = mo_channel_get_port(ch);

	if (!port)
		return;
	/* Like a serial port, this cannot tell a program that the display is not there. */
	if (wait_event_interruptible_timeout(tty->write_wait, mo_channel_idle(ch), timeout) > 0 &&
	    !signal_pending(current))
		mo_await_paint(port->mo);
	mo_port_put(port);
}

/* A program looks for input. */
void mo_channel_note_reader(struct mo_channel *ch)
{
	spin_lock_irq(&ch->lock);
	mo_reader_looks(&ch->reader, ch->decoding || !kfifo_is_empty(&ch->written));
	spin_unlock_irq(&ch->lock);
}

/* Have keys polled, where that is needed, until the channel is disconnected. */
void mo_channel_listen(struct mo_channel *ch)
{
	if (!ch->port || ch->listening)
		return;
	ch->listening = true;
	mo_start_listening(ch->port->mo);
}

/*
 * Connect a channel that has no port, and decode what it holds. Returns -ENODEV if the
 * port is being removed.
 */
int mo_channel_connect(struct mo_channel *ch, struct mo_port *port)
{
	int err = -ENODEV;

	spin_lock_irq(&port->keys.lock);
	if (!port->keys.gone) {
		port->keys.reader[ch->reader.side] = &ch->reader;
		kref_get(&port->ref);
		spin_lock(&ch->lock);
		WRITE_ONCE(ch->port, port);
		mo_channel_wake_worker(ch);
		spin_unlock(&ch->lock);
		err = 0;
	}
	spin_unlock_irq(&port->keys.lock);
	return err;
}

/* What has not been decoded yet is dropped. */
void mo_channel_disconnect(struct mo_channel *ch)
{
	struct mo_port *port = ch->port;

	spin_lock_irq(&port->keys.lock);
	port->keys.reader[ch->reader.side] = NULL;
	spin_lock(&ch->lock);
	WRITE_ONCE(ch->port, NULL);
	spin_unlock(&ch->lock);
	spin_unlock_irq(&port->keys.lock);

	mo_channel_take_back(ch);
	mo_reader_closed(&ch->reader, false);
	if (ch->listening)
		mo_stop_listening(port->mo);
	ch->listening = false;
	mo_port_put(port);
}

/* @ch must be zeroed. Returns 0 or -ENOMEM. */
int mo_channel_init(struct mo_channel *ch, struct tty_struct *tty, enum mo_side side)
{
	mo_reader_init(&ch->reader, tty, side);
	INIT_WORK(&ch->work, mo_channel_work);
	spin_lock_init(&ch->lock);
	return kfifo_alloc(&ch->written, MO_CHANNEL_SIZE, GFP_KERNEL);
}

/* The channel must not be connected. */
void mo_channel_exit(struct mo_channel *ch)
{
	kfifo_free(&ch->written);
}

/* Returns the port with one reference, or NULL. */
struct mo_port *mo_port_new(struct mo_display *mo)
{
	struct mo_port *port = kzalloc(sizeof(*port), GFP_KERNEL);
	struct mo_channel *wired = mo_tty_channel(mo);

	if (!port)
		return NULL;
	mo_display_get(mo);
	port->mo = mo;
	kref_init(&port->ref);
	mutex_init(&port->lock);
	mo_bare_reset(&port->bare, mo_caps(mo)->features);
	/*
	 * A program that had the tty open before the driver came has probably turned auto scroll
	 * off. It positions its text itself, so one scroll would misplace that for good.
	 */
	if (wired && wired->in_use)
		mo_set(mo, MO_SET_PORT_SCROLL, false);
	INIT_DELAYED_WORK(&port->settings.light_work, mo_port_light_work);
	mo_port_keys_init(&port->keys, mo);
	mo_know_serial(port);
	return port;
}

struct mo_display *mo_port_display(const struct mo_port *port)
{
	return port->mo;
}

/* Returns true only once. The caller holds the tty lock of /dev/ttyMO<n>. */
bool mo_port_first_open(struct mo_port *port)
{
	bool first = !port->ttymo_opened;

	port->ttymo_opened = true;
	return first;
}

bool mo_port_wants_keys(void *data)
{
	struct mo_port *port = data;

	return mo_port_keys_wanted(&port->keys);
}

void mo_port_key(void *data, u8 code)
{
	struct mo_port *port = data;

	mo_port_keys_event(&port->keys, code);
}

void mo_port_stray(void *data, u8 byte)
{
	struct mo_port *port = data;

	mo_port_keys_stray(&port->keys, byte);
}

/* On return no command is carried out any more, and no channel can connect. */
void mo_port_stop(struct mo_port *port)
{
	spin_lock_irq(&port->keys.lock);
	WRITE_ONCE(port->keys.gone, true);
	spin_unlock_irq(&port->keys.lock);
	/* Whoever is decoding ends with the present turn. */
	mutex_lock(&port->lock);
	mutex_unlock(&port->lock);
}

/* Let go of both ttys and end all work, after mo_port_stop(). */
void mo_port_disconnect_all(struct mo_port *port)
{
	struct mo_channel *wired = mo_tty_channel(port->mo);

	/*
	 * The hangup disconnects /dev/ttyMO<n> later. tty_vhangup() would do so now, but the
	 * caller may hold the lock of the tty that the display is wired to.
	 */
	spin_lock_irq(&port->keys.lock);
	if (port->keys.reader[MO_SIDE_TTYMO])
		tty_hangup(port->keys.reader[MO_SIDE_TTYMO]->tty);
	spin_unlock_irq(&port->keys.lock);

	if (wired)
		mo_channel_disconnect(wired);
	cancel_delayed_work_sync(&port->settings.light_work);
	mo_port_keys_exit(&port->keys);
}
