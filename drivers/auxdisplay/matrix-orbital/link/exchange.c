// SPDX-License-Identifier: GPL-2.0
/* Sends one command, waits for its reply, and makes sure that a save has arrived. */
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "link.h"

#define MO_EEPROM_MARGIN_MS	20
#define MO_SEND_TRIES		3	/* for what must go through without a byte being refused */
#define MO_QUIET_MS		120	/* longer than the slowest reply on record */
#define MO_QUIET_TRIES		8
#define MO_SAVE_BURST		100
#define MO_SAVE_EVERY_S		3600

/* Remember cannot save these, and their answers tell whether the display has it. */
static bool mo_identifies(enum mo_op op)
{
	return op == MO_OP_READ_TYPE || op == MO_OP_READ_VERSION;
}

/* Returns the number of bytes queued, or an error as below. mo_link_flush() must follow. */
int mo_queue(struct mo_link *link, enum mo_op op, const u8 *args, size_t len)
{
	u8 bytes[MO_COMMAND_MAX];
	int err, size;

	/*
	 * With Remember on, even a refresh would wear the EEPROM out. Where only some
	 * units have the command, the others print its argument, which is the lesser harm.
	 */
	if (link->remember_unsure && op != MO_OP_REMEMBER && !mo_identifies(op) &&
	    mo_link_has(link, MO_F_REMEMBER)) {
		err = mo_send_undisturbed(link, MO_OP_REMEMBER, 0);
		if (err)
			return err;
		link->remember_unsure = false;
	}

	size = mo_encode(&link->caps, op, args, len, bytes);
	if (size < 0)
		return size;
	return mo_link_queue(link, bytes, size) ?: size;
}

/*
 * Send a command, and wait while it keeps the EEPROM busy. Returns -EOPNOTSUPP if the
 * display lacks the command, -EINVAL for bad arguments, or the transport's error.
 */
int mo_send(struct mo_link *link, enum mo_op op, const u8 *args, size_t len)
{
	int err = mo_queue(link, op, args, len);

	if (err >= 0)
		err = mo_link_flush(link);
	if (!err && (mo_op_writes_eeprom(op) || link->remembering ||
		     mo_op_autosaves(&link->caps, op)))
		mo_link_pause(link, len * MO_EEPROM_BYTE_MS + MO_EEPROM_MARGIN_MS);
	return err;
}

/* Repeat a command until the display refuses no byte of it. It must be safe to repeat. */
int mo_send_undisturbed(struct mo_link *link, enum mo_op op, u8 arg)
{
	unsigned int tries;

	for (tries = 0; tries < MO_SEND_TRIES; tries++) {
		u32 retries = link->count.retries;
		int err = mo_send1(link, op, arg);

		if (err || link->count.retries == retries)
			return err;
	}
	return -EIO;
}

/* While the display's Remember mode is on, it saves every setting that it gets. */
int mo_send_remember(struct mo_link *link, bool on)
{
	link->remembering = on;
	/* "Off" goes out again before the next command, in case this one is lost. */
	if (!on)
		link->remember_unsure = true;
	return mo_send1(link, MO_OP_REMEMBER, on);
}

/* Read a byte and pass it to the parser, unless it is 0 and @skip_zero is set. */
static int mo_read_one(struct mo_link *link, bool skip_zero)
{
	int result = mo_link_read(link);
	u8 byte = result;

	if (result == -EAGAIN || (!result && skip_zero))
		return 0;
	if (result < 0) {
		link->count.errors++;
		return result;
	}
	mo_link_receive(link, &byte, 1);
	return 0;
}

/* Let stray bytes from the display arrive, so that they are not taken for the next reply. */
void mo_link_wait_quiet(struct mo_link *link)
{
	unsigned int i;

	for (i = 0; i < MO_QUIET_TRIES; i++) {
		u32 before = READ_ONCE(link->count.rx_bytes);

		mo_link_pause(link, MO_QUIET_MS);
		if (READ_ONCE(link->count.rx_bytes) == before)
			break;
	}
	for (i = 0; link->type->read && i < link->type->reply_max; i++)
		if (mo_read_one(link, true))
			break;
}

static bool mo_answered(struct mo_link *link)
{
	bool answered;

	spin_lock_irq(&link->rx_lock);
	answered = !link->rx.reply;
	spin_unlock_irq(&link->rx_lock);
	return answered;
}

/* An empty reply buffer reads as 0, so a 0 counts as data only in a reply of several bytes. */
static int mo_await_polled(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	bool blind = reply->expect == MO_EXPECT_BYTES;
	unsigned int reads = ms * USEC_PER_MSEC / link->type->read_gap_us;
	int err = 0;

	if (blind && reply->size > 1)
		mo_link_pause(link, MO_QUIET_MS);
	while (!err && !mo_answered(link))
		err = reads-- ? mo_read_one(link, blind && reply->size == 1) : -ETIMEDOUT;
	return err;
}

static int mo_await_pushed(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	size_t before;

	ms += mo_link_travel_ms(link, MO_PACKET_MAX);
	/* Progress is bounded by the reply's buffer, so this ends. */
	do {
		before = READ_ONCE(reply->len);
		if (wait_event_idle_timeout(link->wait, mo_answered(link), msecs_to_jiffies(ms)))
			return 0;
	} while (READ_ONCE(reply->len) != before);
	return -ETIMEDOUT;
}

static int mo_end_wait(struct mo_link *link, int err)
{
	link->count.timeouts += err == -ETIMEDOUT;
	if (err)
		mo_link_fail(link);
	return err;
}

/*
 * Wait for @reply, which may take @ms to start or to make progress. It is withdrawn in
 * any case, and an error puts the link out of step.
 */
int mo_link_await(struct mo_link *link, struct mo_reply *reply, unsigned int ms)
{
	return mo_end_wait(link, link->type->pushes_keys ? mo_await_pushed(link, reply, ms) :
							   mo_await_polled(link, reply, ms));
}

/* Unless this fails, mo_link_await() or mo_link_fail() must follow, to withdraw @reply. */
int mo_send_question(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		     struct mo_reply *reply)
{
	int err;

	mo_link_expect(link, reply);
	err = mo_send(link, op, args, len);
	if (err)
		mo_link_expect(link, NULL);
	return err;
}

/*
 * A program on a tty can discard the answer. One that is a single byte is then asked for
 * again, which spares the keys that would be lost while the link is out of step.
 */
int mo_ask(struct mo_link *link, enum mo_op op, const u8 *args, size_t len, struct mo_reply *reply)
{
	bool repeatable = link->type->pushes_keys && (mo_identifies(op) || op == MO_OP_POLL_KEY);
	unsigned int tries = repeatable ? MO_SEND_TRIES : 1;
	int err;

	WRITE_ONCE(link->input_lost, false);
	err = mo_send_question(link, op, args, len, reply);
	while (!err && --tries) {
		err = mo_await_pushed(link, reply, MO_REPLY_MS);
		if (!err || !READ_ONCE(link->input_lost))
			return mo_end_wait(link, err);
		WRITE_ONCE(link->input_lost, false);
		/* The reply is still awaited, and a failure to send withdraws it. */
		err = mo_send(link, op, args, len);
	}
	return err ?: mo_link_await(link, reply, MO_REPLY_MS);
}

/* Check that the display is there. The answer is known, so keys need not be held for it. */
int mo_ping(struct mo_link *link)
{
	struct mo_reply reply = { MO_EXPECT_TYPE };

	return mo_link_can_ask(link) ?: mo_ask(link, MO_OP_READ_TYPE, NULL, 0, &reply);
}

/* Wait until all bytes have left. Returns -EIO if the serial port has stopped sending. */
int mo_confirm_sent(struct mo_link *link)
{
	int err = mo_link_pause(link, 0);

	/* A serial port that is only slow to say that it is empty still carries an answer. */
	return err && mo_ping(link) ? err : 0;
}

/*
 * Return -EAGAIN unless the limit allows @count more saves. A cell of the EEPROM lasts about
 * 100,000 writes, which a loop would use up in an hour. So there is a burst that is enough
 * to provision a display, and then a rate that a cell bears for ten years.
 */
int mo_link_allow_saves(struct mo_link *link, unsigned int count)
{
	struct mo_wear *wear = &link->wear;
	time64_t now = ktime_get_boottime_seconds();

	for (; wear->saves && now - wear->counted_at >= MO_SAVE_EVERY_S; wear->saves--)
		wear->counted_at += MO_SAVE_EVERY_S;
	if (!wear->saves)
		wear->counted_at = now;

	if (wear->saves + count > MO_SAVE_BURST) {
		if (!wear->refused)
			dev_warn(link->dev, "too many saves; the EEPROM now takes one an hour\n");
		wear->refused = true;
		return -EAGAIN;
	}
	return 0;
}

/* Count a save against the limit, or return -EAGAIN. */
int mo_link_count_save(struct mo_link *link)
{
	int err = mo_link_allow_saves(link, 1);

	if (err)
		return err;
	link->wear.refused = false;
	link->wear.saves++;
	link->count.saves++;
	return 0;
}

/*
 * Have @send send commands that no refresh will repeat, such as a save. A refused byte may
 * have been taken after all, or have cost the one before. So @send is called again until
 * none of the first @significant bytes (at most MO_COMMAND_MAX) of any command is refused.
 * Returns 0 only if that happened, and a display that can answer has done so since.
 */
int mo_send_checked(struct mo_link *link, int (*send)(struct mo_link *link, const void *arg),
		    const void *arg, size_t significant)
{
	unsigned int tries;
	int err = mo_confirm_sent(link);

	for (tries = 0; !err && tries < MO_SEND_TRIES; tries++) {
		u32 retries = link->count.retries;

		/* A repeat counts, but is not refused: the item may be wrong without it. */
		if (tries)
			mo_link_count_save(link);
		link->refused_at = MO_NOT_REFUSED;
		err = send(link, arg);
		/* A display that never answers has to be taken on trust. */
		if (!err)
			err = mo_link_can_ask(link) ? mo_link_pause(link, 0) : mo_ping(link);
		if (err || link->refused_at < significant)
			continue;
		/*
		 * A refusal between commands can mean that the last byte was lost, but a
		 * slow EEPROM causes one every time. So it is worth one repeat, and no error.
		 */
		if (tries || link->refused_at != MO_NOT_REFUSED || link->count.retries == retries)
			return 0;
	}
	return err ?: -EIO;
}
