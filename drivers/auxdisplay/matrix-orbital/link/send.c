// SPDX-License-Identifier: GPL-2.0
/*
 * All calls of the transport: pacing, refused bytes, and changes of speed or address.
 *
 * A display has no flow control, and a USB adapter does not tell when a byte has
 * left. So the link keeps time instead: it knows when the display will have
 * worked through what it was sent, and lets only a few milliseconds of bytes be
 * on their way. That keeps the line busy and the display's buffer safe, and
 * whoever comes next never waits behind a screenful.
 */
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "link.h"
#include "trace.h"

#define MO_BYTE_NS_BAUD		10200000000ULL	/* ten bits, on a clock that is 2 % slow */
#define MO_SAFE_RATE		1920	/* bytes a second that any display keeps up with */
#define MO_BACKLOG		22	/* bytes of text on their way, at most */
#define MO_BACKLOG_FAST		64	/* the same on a faster line; buffers hold 80 */
#define MO_BACKLOG_EXTRA	8	/* more for a command that others wait on */
#define MO_BATCH		16	/* bytes that one wake-up sends */
#define MO_BATCH_BYTEWISE	10	/* the same where each is a transfer */
#define MO_RESTARTS		3	/* of one command, after which bytes are merely retried */

#define MO_RETRY_US		2500U
#define MO_RETRY_MAX_US		40000U
#define MO_RETRY_MS		100	/* plus the time for the EEPROM to take each byte */
#define MO_SLACK_NS		50000
#define MO_DRAIN_STEP_MS	32	/* a UART gives up on its FIFO after 40 at the earliest */
#define MO_DRAIN_STEPS		32
#define MO_ADAPTER_MS		20	/* a USB adapter's own delay */

static unsigned int mo_drain_rate = MO_SAFE_RATE;

static int mo_drain_rate_set(const char *text, const struct kernel_param *kp)
{
	return param_set_uint_minmax(text, kp, 100, 15380);
}

static const struct kernel_param_ops mo_drain_rate_ops = {
	.set = mo_drain_rate_set,
	.get = param_get_uint,
};
module_param_cb(drain_rate, &mo_drain_rate_ops, &mo_drain_rate, 0644);
MODULE_PARM_DESC(drain_rate, "Bytes a second that a display is trusted to process (default 1920; 700 for the model generic)");

/* Whether each byte is a transfer of its own, which the display may refuse. */
static bool mo_bytewise(const struct mo_link *link)
{
	return link->type->byte_gap_us;
}

static void mo_sleep_until(ktime_t when)
{
	while (ktime_before(ktime_get(), when)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout_range(&when, MO_SLACK_NS, HRTIMER_MODE_ABS);
	}
}

/* The rate of a model that is slower than the rest, unless the user has chosen one. */
static unsigned int mo_slow_rate(const struct mo_link *link)
{
	const struct mo_model *model = link->caps.model;

	return model && READ_ONCE(mo_drain_rate) == MO_SAFE_RATE ? model->slow_rate : 0;
}

static u32 mo_byte_ns(const struct mo_link *link)
{
	unsigned int rate = mo_slow_rate(link) ?: READ_ONCE(mo_drain_rate);

	return div_u64(MO_BYTE_NS_BAUD, min(link->setting, 10 * rate));
}

static unsigned int mo_backlog_limit(const struct mo_link *link)
{
	if (link->setting <= 10 * MO_SAFE_RATE || mo_slow_rate(link))
		return MO_BACKLOG;
	return MO_BACKLOG_FAST;
}

static s64 mo_backlog_ns(const struct mo_link *link)
{
	return max_t(s64, link->idle_at - ktime_get(), 0);
}

/* When no more than @bytes will be on their way. */
static ktime_t mo_backlog_time(const struct mo_link *link, int bytes)
{
	return link->idle_at - (s64)max(bytes, 0) * mo_byte_ns(link);
}

static ktime_t mo_batch_time(const struct mo_link *link)
{
	return mo_bytewise(link) ? 0 : mo_backlog_time(link, mo_backlog_limit(link) - MO_BATCH);
}

/* Drop the lock until the display is about to run out of bytes, and until @not_before. */
void mo_link_yield(struct mo_link *link, ktime_t not_before)
{
	ktime_t when = max(mo_batch_time(link), not_before);

	mutex_unlock(&link->lock);
	mo_sleep_until(when);
	mutex_lock(&link->lock);
}

/* How many bytes of text may go out now without keeping others waiting. */
size_t mo_link_wait_for_room(struct mo_link *link)
{
	if (mo_bytewise(link))
		return MO_BATCH_BYTEWISE;

	/* Settings may have taken some of the room. Half a batch is not worth a wait. */
	if (ktime_before(ktime_get(), mo_backlog_time(link, mo_backlog_limit(link) - MO_BATCH / 2)))
		mo_sleep_until(mo_batch_time(link));
	return mo_backlog_limit(link) - DIV_ROUND_UP_ULL(mo_backlog_ns(link), mo_byte_ns(link));
}

/* Neither a tty nor serdev says how a wait ended, but only an empty UART ends one early. */
static int mo_drain(struct mo_link *link)
{
	long timeout = msecs_to_jiffies(MO_DRAIN_STEP_MS);
	unsigned int steps;

	for (steps = 0; link->undrained && steps < MO_DRAIN_STEPS; steps++) {
		unsigned long end = jiffies + timeout;

		link->type->drain(link->context, timeout);
		link->undrained = time_after_eq(jiffies, end);
	}
	return link->undrained ? -EIO : 0;
}

/*
 * Wait until the last byte has reached the display, and then for @ms. Returns -EIO if
 * the serial port still seems to hold bytes after a second.
 */
int mo_link_pause(struct mo_link *link, unsigned int ms)
{
	int err;

	lockdep_assert_held(&link->lock);
	mo_sleep_until(link->idle_at);
	/* On a busy machine the serial port can fall behind the clock. */
	err = mo_drain(link);
	mo_sleep_until(ktime_add_ms(ktime_get(), ms));
	return err;
}

/* Keep an idle link silent for @ms from now. The next sender does the waiting. */
void mo_link_hold_off(struct mo_link *link, unsigned int ms)
{
	/* A sender starts when there is room for it, which is before the display is idle. */
	s64 early = mo_bytewise(link) ? 0 :
		    (s64)(mo_backlog_limit(link) + MO_BACKLOG_EXTRA) * mo_byte_ns(link);

	lockdep_assert_held(&link->lock);
	link->idle_at = ktime_add_ms(ktime_get(), ms) + early;
}

/* The command that was just sent takes the display @us longer than its bytes do. */
void mo_link_add_busy_time(struct mo_link *link, unsigned int us)
{
	lockdep_assert_held(&link->lock);
	link->idle_at = ktime_add_us(link->idle_at, us);
}

static void mo_transferred(struct mo_link *link)
{
	link->idle_at = ktime_add_us(ktime_get(), link->type->byte_gap_us);
	link->read_at = ktime_add_us(ktime_get(), link->type->read_gap_us);
}

static int mo_write_some(struct mo_link *link, const u8 *bytes, size_t len)
{
	int taken;

	if (!mo_bytewise(link)) {
		taken = link->type->write(link->context, bytes, len);
		if (taken > 0) {
			link->idle_at = max(link->idle_at, ktime_get()) +
					(s64)taken * mo_byte_ns(link);
			link->undrained = true;
		}
		return taken;
	}

	mo_sleep_until(link->idle_at);
	taken = link->type->write(link->context, bytes, 1);
	mo_transferred(link);
	return taken;
}

/*
 * The display has taken @sent bytes, or one more if @unsure, and would take whatever comes
 * next for the rest of the command. So keep something that ends it, to be sent first.
 */
static void mo_keep_rest(struct mo_link *link, size_t sent, bool unsure)
{
	u8 rest[MO_REST_MAX];
	size_t len = link->out_len - sent;

	if (mo_bytewise(link) && !link->unfinished)
		len = mo_encode_rest(link->out, link->out_len, sent, unsure, rest);
	else if (sent || link->unfinished)
		memcpy(rest, link->out + sent, len);
	else
		len = 0;

	memcpy(link->out, rest, len);
	link->out_len = len;
	link->unfinished = len;
}

/*
 * Old units refuse a byte only after they have lost the one before. If that was
 * part of a command, the retry would take its place, perhaps as the opcode. And
 * what an adapter reports as refused may have been taken, and would come twice.
 *
 * Returns true if the command must start again. @link->out then holds what ends it.
 */
static bool mo_must_restart(struct mo_link *link, size_t sent)
{
	if (!sent && !link->after_command)
		return false;
	link->terminator_due = true;
	if (sent > 1 && mo_command_saves_glyph(link->out)) {
		mo_keep_rest(link, sent, true);
	} else if (!sent || (sent == 2 && mo_level_looks_like_opcode(link->out, link->out_len))) {
		link->out[0] = ' ';
		link->out_len = !!sent;
		link->unfinished = sent;
	} else {
		return false;
	}

	link->count.retries++;
	link->hooks->event(link, MO_LINK_REFUSED);
	return true;
}

static int mo_write_out(struct mo_link *link, bool may_restart)
{
	int patience_us = (MO_RETRY_MS + MO_EEPROM_BYTE_MS * link->out_len) * USEC_PER_MSEC;
	unsigned int gap_ms = mo_byte_gap_ms(link->out, link->out_len), refused = 0;
	unsigned int retry_us = MO_RETRY_US;
	size_t sent = 0;

	while (sent < link->out_len) {
		int taken = mo_write_some(link, link->out + sent,
					  gap_ms ? 1 : link->out_len - sent);

		/* Gaps are of no use once bytes pile up in the serial port. */
		if (taken > 0 && sent && gap_ms && mo_link_pause(link, gap_ms))
			gap_ms = 0;
		if (!taken && sent && mo_bytewise(link) && !link->unfinished)
			link->refused_at = min_t(size_t, link->refused_at, sent);
		if (!taken && may_restart && mo_must_restart(link, sent))
			return -EAGAIN;
		if (taken < 0 || (!taken && patience_us <= 0)) {
			link->count.errors++;
			WRITE_ONCE(link->write_failed, true);
			mo_keep_rest(link, sent, taken < 0);
			mo_link_fail(link);
			return taken ?: -EIO;
		}
		if (!taken) {
			refused++;
			patience_us -= retry_us;
			mo_sleep_until(ktime_add_us(ktime_get(), retry_us));
			/* Some adapters log every refusal, so the tries get further apart. */
			retry_us = min(2 * retry_us, MO_RETRY_MAX_US);
			continue;
		}
		WRITE_ONCE(link->write_failed, false);
		retry_us = MO_RETRY_US;
		sent += taken;
		link->count.tx_bytes += taken;
	}

	link->out_len = 0;
	link->unfinished = false;
	link->count.retries += refused;
	if (refused && mo_bytewise(link))
		link->hooks->event(link, MO_LINK_REFUSED);
	return 0;
}

/* Send what is queued, once the display has room. An error puts the link out of step. */
int mo_link_flush(struct mo_link *link)
{
	int fits;

	lockdep_assert_held(&link->lock);
	if (link->out_len && !mo_bytewise(link)) {
		fits = (int)mo_backlog_limit(link) + MO_BACKLOG_EXTRA - (int)link->out_len;
		/* If there is a wait at all, make it worth the wake-up. */
		if (ktime_before(ktime_get(), mo_backlog_time(link, fits)))
			mo_sleep_until(max(mo_batch_time(link), mo_backlog_time(link, fits)));
	}
	return mo_write_out(link, false);
}

/* A refused byte must be traced to its command, so each command goes alone. */
static int mo_write_alone(struct mo_link *link, const u8 *bytes, size_t len)
{
	unsigned int restarts = MO_RESTARTS, save_ms = 0;
	int err;

	do {
		err = mo_link_flush(link);
		if (!err && link->terminator_due) {
			link->terminator_due = false;
			link->out_len = mo_encode_terminator(link->out);
			link->unfinished = true;
			link->after_command = true;
			err = mo_link_flush(link);
			/* A glyph that has lost a byte is complete only now. */
			if (!err && save_ms)
				err = mo_link_pause(link, save_ms);
		}
		if (err)
			return err;

		memcpy(link->out, bytes, len);
		link->out_len = len;
		err = mo_write_out(link, restarts--);
		/* The display may save what has been ended early, and then needs the time. */
		if (err == -EAGAIN && link->unfinished && mo_command_saves_glyph(bytes)) {
			save_ms = len * MO_EEPROM_BYTE_MS;
			err = mo_link_flush(link) ?: mo_link_pause(link, save_ms) ?: -EAGAIN;
		}
	} while (err == -EAGAIN);

	link->after_command = len > 1;
	return err;
}

/*
 * Queue one whole command. mo_link_flush() must follow before the lock is dropped.
 * An error puts the link out of step.
 */
int mo_link_queue(struct mo_link *link, const u8 *bytes, size_t len)
{
	int err;

	lockdep_assert_held(&link->lock);
	if (link->unfinished || link->out_len + len > sizeof(link->out)) {
		err = mo_link_flush(link);
		if (err)
			return err;
	}

	trace_mo_command(link->dev, bytes, len);
	link->count.commands += len > 1;
	if (mo_bytewise(link))
		return mo_write_alone(link, bytes, len);
	memcpy(link->out + link->out_len, bytes, len);
	link->out_len += len;
	return 0;
}

/* Returns a byte, -EAGAIN if the display is busy, or another error. */
int mo_link_read(struct mo_link *link)
{
	int result;

	mo_sleep_until(link->read_at);
	result = link->type->read(link->context);
	mo_transferred(link);
	return result;
}

/* How long a serial line needs for what is on its way, and then for a reply of @bytes. */
unsigned int mo_link_travel_ms(struct mo_link *link, unsigned int bytes)
{
	return ktime_to_ms(mo_backlog_ns(link) + (s64)bytes * mo_byte_ns(link));
}

/* Have the transport undo whatever other programs may have done to cut the display off. */
void mo_link_reclaim(struct mo_link *link)
{
	lockdep_assert_held(&link->lock);
	if (link->type->reclaim)
		link->type->reclaim(link->context);
}

/* Move the transport to @setting, if it will then understand a display at the speed @actual. */
static int mo_retune(struct mo_link *link, u32 setting, u32 actual, bool trial)
{
	const struct mo_link_type *type = link->type;
	u32 reached;
	int err;

	if (setting == link->setting)
		return 0;
	mo_link_pause(link, MO_ADAPTER_MS);

	if (type->set_address) {
		err = type->set_address(link->context, setting, trial);
		return !err && trial ? type->set_address(link->context, link->setting, false) : err;
	}

	reached = type->set_speed(link->context, setting);
	err = mo_speeds_agree(setting, reached) && mo_speeds_agree(actual, reached) ? 0 : -EINVAL;
	if (err || trial)
		type->set_speed(link->context, link->setting);
	return err;
}

/*
 * Move the host's end to another speed or address. An error changes nothing, and is
 * -EINVAL for a speed that the UART does not reach within 3 %.
 */
int mo_link_tune(struct mo_link *link, u32 setting)
{
	int err = mo_retune(link, setting, setting, false);

	if (!err)
		link->setting = setting;
	return err;
}

/*
 * Undo mo_link_tune(). This fails only if the address has been taken meanwhile. A speed
 * that the user has configured is not checked, since the UART may reach it after all.
 */
int mo_link_tune_back(struct mo_link *link, u32 setting)
{
	if (link->type->set_address || setting == link->setting)
		return mo_link_tune(link, setting);

	mo_link_pause(link, MO_ADAPTER_MS);
	link->type->set_speed(link->context, setting);
	link->setting = setting;
	return 0;
}

/*
 * See whether mo_link_tune() could follow a display that moves to @setting, and then really
 * runs at @actual. Fails likewise, or with -EBUSY if a device answers at the address.
 */
int mo_link_try_tune(struct mo_link *link, u32 setting, u32 actual)
{
	return mo_retune(link, setting, actual, true);
}
