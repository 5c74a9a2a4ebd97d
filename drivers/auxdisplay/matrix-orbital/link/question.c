// SPDX-License-Identifier: GPL-2.0
/*
 * Questions, and the keys that they must not be confused with.
 *
 * Where the link lets it, the display pushes each key as it happens. Around a
 * question whose reply could be mistaken for keys, it is told to hold them in its
 * buffer instead; afterwards that is polled empty and keys are let through again.
 * On any other link they are always held.
 *
 * An event that comes between the last poll and the command that lets keys through
 * stays in the buffer, since a display cannot be polled while it pushes. A press
 * that is stranded shows by its release, but a release would show by nothing. So
 * keys stay held, and are polled, for as long as one is down.
 */
#include <linux/string.h>

#include "link.h"

#define MO_RESET_MS		2000	/* no manual says; this is generous */
#define MO_IDENTIFY_TRIES	3
#define MO_POLLS_TO_EMPTY	32	/* the buffer holds ten, but may be refilled */
#define MO_POLLS_A_TURN		4	/* the rest can wait there while others have the link */

int mo_link_can_ask(const struct mo_link *link)
{
	if (READ_ONCE(link->closing))
		return -ENODEV;
	if (READ_ONCE(link->suspended))
		return -EBUSY;
	return mo_link_in_step(link) ? 0 : -ETIMEDOUT;
}

static int mo_send_question(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
			    struct mo_reply *reply)
{
	int err;

	mo_link_expect(link, reply);
	err = mo_send(link, op, args, len);
	if (err)
		mo_link_expect(link, NULL);
	return err;
}

static int mo_ask(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		  struct mo_reply *reply)
{
	return mo_send_question(link, op, args, len, reply) ?:
	       mo_link_await(link, reply, MO_REPLY_MS);
}

static int mo_ask_bytes(struct mo_link *link, enum mo_op op, u8 *buf, size_t size)
{
	struct mo_reply reply = { MO_EXPECT_BYTES, buf, size };

	return mo_ask(link, op, NULL, 0, &reply);
}

static int mo_hold_keys(struct mo_link *link)
{
	int err = mo_link_can_ask(link);

	if (err || !link->type->pushes_keys)
		return err;
	return mo_send0(link, MO_OP_KEYS_POLLED);
}

/* After an error the keys stay held, until the link is back in step. */
static int mo_fetch_held_keys(struct mo_link *link)
{
	bool pushed = link->type->pushes_keys;
	unsigned int polls = pushed ? MO_POLLS_TO_EMPTY : MO_POLLS_A_TURN;
	int err;
	u8 key;

	do {
		struct mo_reply reply = { MO_EXPECT_KEY, &key, 1 };

		err = mo_ask(link, MO_OP_POLL_KEY, NULL, 0, &reply);
	} while (!err && key && --polls);
	link->polls_unread = !pushed;
	if (!err && key & MO_KEY_MORE)
		link->hooks->event(link, MO_LINK_KEYS_LEFT);
	if (err || !pushed)
		return err;

	WRITE_ONCE(link->keys_held, READ_ONCE(link->rx.down));
	if (link->keys_held) {
		link->hooks->event(link, MO_LINK_KEYS_HELD);
		return 0;
	}

	/* Back to back, these leave a key a millisecond in which to be stranded. */
	err = mo_queue(link, MO_OP_POLL_KEY, NULL, 0);
	if (err >= 0)
		err = mo_send0(link, MO_OP_KEYS_PUSHED);
	link->hooks->event(link, MO_LINK_KEYS_RESUMED);
	return err;
}

int mo_collect_keys(struct mo_link *link)
{
	if (!mo_link_has(link, MO_F_KEYPAD))
		return 0;
	return mo_hold_keys(link) ?: mo_fetch_held_keys(link);
}

int mo_ask_identity(struct mo_link *link, u8 *type, u8 *version)
{
	unsigned int tries;
	int err = 0;
	u8 again[2];

	if (mo_link_reroutes_replies(link))
		err = mo_send_reply_route(link, link->type->reply_route);
	/* Not at first: Remember would have to go off, which old firmware may lack. */
	if (!err && link->type->pushes_keys && mo_link_has(link, MO_F_KEYPAD) &&
	    (link->rx.type || !link->remember_unsure))
		err = mo_send0(link, MO_OP_KEYS_POLLED);

	/*
	 * A key or a damaged reply makes the two rounds differ. So does a late reply,
	 * unless it is all one byte, as blank customer data is.
	 */
	for (tries = 0; !err && tries < MO_IDENTIFY_TRIES; tries++) {
		mo_link_wait_quiet(link);
		err = mo_ask_bytes(link, MO_OP_READ_TYPE, type, 1) ?:
		      mo_ask_bytes(link, MO_OP_READ_VERSION, version, 1) ?:
		      mo_ask_bytes(link, MO_OP_READ_TYPE, &again[0], 1) ?:
		      mo_ask_bytes(link, MO_OP_READ_VERSION, &again[1], 1);
		if (!err && *type == again[0] && *version == again[1] &&
		    (*type != *version || tries))
			return 0;
	}
	return err ?: -EPROTO;
}

void mo_ask_without_waiting(struct mo_link *link)
{
	const struct mo_model *model = link->caps.model;
	/* An old unit prints the argument, and with only TX wired it never says that it is old. */
	bool once = model && model->old_lacks & MO_F_REPLY_ROUTE && !link->rx.type;
	int err = 0;

	/* Other software may have sent the replies elsewhere. */
	if (!once || !link->prompted)
		err = mo_send_reply_route(link, link->type->reply_route);
	link->prompted = true;
	if (!err)
		mo_send0(link, MO_OP_READ_TYPE);
}

/* The answer is known, so keys need not be held: see reply.c. */
int mo_ping(struct mo_link *link)
{
	struct mo_reply reply = { MO_EXPECT_TYPE };

	return mo_link_can_ask(link) ?: mo_ask(link, MO_OP_READ_TYPE, NULL, 0, &reply);
}

int mo_confirm_sent(struct mo_link *link)
{
	int err = mo_link_pause(link, 0);

	/* A port that is only slow to say that it is empty still carries an answer. */
	return err && mo_ping(link) ? err : 0;
}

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

/* Nothing frames such a reply, so the type byte must show that it ends where it should. */
static int mo_ask_unframed(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
			   struct mo_reply *reply)
{
	u8 bytes[MO_W1_MAX_BYTES + 1];
	struct mo_reply marked = { MO_EXPECT_BYTES, bytes, reply->size + 1 };
	int err;

	if (link->type->pushes_keys)
		mo_link_wait_quiet(link);
	mo_link_expect(link, &marked);
	err = mo_send(link, op, args, len) ?: mo_send0(link, MO_OP_READ_TYPE) ?:
	      mo_link_await(link, &marked, MO_REPLY_MS);
	mo_link_expect(link, NULL);
	if (err)
		return err;
	if (bytes[reply->size] != link->rx.type) {
		mo_link_fail(link);
		return -EPROTO;
	}
	memcpy(reply->buf, bytes, reply->size);
	return 0;
}

int mo_ask_onewire(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply)
{
	/* The bus was registered for a unit that has turned out to have old firmware. */
	int err = mo_link_has(link, MO_F_ONEWIRE) ? mo_hold_keys(link) : -EOPNOTSUPP;

	/* A slow answer to a poll reads as "no key", and then takes room that a packet needs. */
	if (!err && link->polls_unread) {
		link->polls_unread = false;
		err = mo_ping(link);
	}
	if (err)
		return err;

	link->refused_at = MO_NOT_REFUSED;
	/* Whether or not a mere write is answered, a later answer marks its end. */
	if (!reply)
		err = mo_send(link, op, args, len) ?: mo_ping(link);
	else if (reply->expect == MO_EXPECT_BYTES)
		err = mo_ask_unframed(link, op, args, len, reply);
	else
		err = mo_ask(link, op, args, len, reply);
	if (!err && link->type->pushes_keys)
		mo_fetch_held_keys(link);
	/* The bus may have seen one byte twice, or not at all. */
	return err ?: link->refused_at == MO_NOT_REFUSED ? 0 : -EIO;
}

int mo_ask_customer(struct mo_link *link, u8 *data)
{
	u8 tail[MO_CUSTOMER_LEN - 1];
	int err = mo_hold_keys(link);

	if (err)
		return err;
	/* Any value is data here, so a key already on the wire must land first. */
	mo_link_wait_quiet(link);
	if (link->type->pushes_keys)
		return mo_ask_bytes(link, MO_OP_READ_CUSTOMER, data, MO_CUSTOMER_LEN) ?:
		       mo_fetch_held_keys(link);

	/*
	 * A short reply that is read looks like zeros. So make room in the reply
	 * buffer for the type byte, and see that it comes in the right place.
	 */
	err = mo_ask_bytes(link, MO_OP_READ_CUSTOMER, data, 2) ?:
	      mo_ask_bytes(link, MO_OP_READ_TYPE, tail, sizeof(tail));
	if (err)
		return err;
	if (tail[sizeof(tail) - 1] != link->rx.type) {
		mo_link_fail(link);
		return -EPROTO;
	}
	memcpy(data + 2, tail, sizeof(tail) - 1);
	return 0;
}

int mo_ask_reset(struct mo_link *link)
{
	struct mo_reply reply = { MO_EXPECT_RESET };
	int err = mo_send_question(link, MO_OP_RESET, NULL, 0, &reply);

	if (err)
		return err;
	/* The answer takes the factory's route, which may not be wired. Time has to do then. */
	if (mo_link_reroutes_replies(link))
		mo_link_pause(link, MO_RESET_MS);
	else
		mo_link_await(link, &reply, MO_RESET_MS);
	mo_link_fail(link);
	return 0;
}
