// SPDX-License-Identifier: GPL-2.0
/*
 * Commands and questions.
 *
 * On a serial link the display pushes each key as it happens. Around a question
 * whose reply could be mistaken for keys, it is told to hold them in its buffer
 * instead; afterwards that is polled empty and keys are let through again. On
 * I2C they are always held.
 */
#include <linux/string.h>

#include "exchange.h"
#include "../display/parts.h"

#define MO_EEPROM_MARGIN_MS	20
#define MO_RESET_MS		2000	/* no manual says; this is generous */
#define MO_IDENTIFY_TRIES	3
#define MO_POLLS_MAX		32	/* the buffer holds ten, but may be refilled */
#define MO_POLLS_I2C		4	/* the rest can wait there while others have the link */

enum { MO_REPLY_TO_I2C, MO_REPLY_TO_UART };
enum { MO_KEYS_REPEAT, MO_KEYS_RELEASE };

int mo_queue(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len)
{
	u8 bytes[MO_COMMAND_MAX];
	int err, size;

	/* With Remember on, even a refresh would wear the EEPROM out. */
	if (mo->eeprom.remember_unsure && op != MO_OP_REMEMBER && mo_has(mo, MO_F_STORE)) {
		err = mo_send1(mo, MO_OP_REMEMBER, 0);
		if (err)
			return err;
		mo->eeprom.remember_unsure = false;
	}

	size = mo_encode(&mo->caps, op, args, len, bytes);
	if (size < 0)
		return size;
	return mo_link_queue(&mo->link, bytes, size) ?: size;
}

int mo_send(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len)
{
	int err = mo_queue(mo, op, args, len);

	if (err >= 0)
		err = mo_link_flush(&mo->link);
	if (!err && (mo_op_writes_eeprom(op) || mo->eeprom.remembering))
		mo_link_pause(&mo->link, len * MO_EEPROM_BYTE_MS + MO_EEPROM_MARGIN_MS);
	return err;
}

int mo_send_modes(struct mo_display *mo)
{
	bool polled = mo_link_polled(&mo->link);
	int err = mo_send0(mo, MO_OP_SCROLL_OFF);

	if (!err && mo_has(mo, MO_F_WRAP))
		err = mo_send0(mo, MO_OP_WRAP_ON);
	if (!err && polled)
		err = mo_send1(mo, MO_OP_REPLY_TO, MO_REPLY_TO_I2C);
	if (!err && mo_has(mo, MO_F_KEYPAD))
		err = mo_send1(mo, MO_OP_KEY_MODE, MO_KEYS_RELEASE);
	/* Out of step, the keys are safer in the display's buffer. */
	if (!err && (polled || mo_link_in_step(&mo->link)))
		err = mo_send0(mo, polled ? MO_OP_KEYS_POLLED : MO_OP_KEYS_PUSHED);
	return err;
}

void mo_send_goodbye(struct mo_display *mo)
{
	int err = mo_send0(mo, MO_OP_KEYS_PUSHED);

	if (!err && mo_has(mo, MO_F_KEYPAD))
		err = mo_send1(mo, MO_OP_KEY_MODE, MO_KEYS_REPEAT);
	if (!err && mo_link_polled(&mo->link))
		mo_send1(mo, MO_OP_REPLY_TO, MO_REPLY_TO_UART);
	mo_link_pause(&mo->link, 0);
}

int mo_can_ask(struct mo_display *mo)
{
	if (READ_ONCE(mo->state.stopping))
		return -ENODEV;
	if (READ_ONCE(mo->suspended))
		return -EBUSY;
	return mo_link_in_step(&mo->link) ? 0 : -ETIMEDOUT;
}

static int mo_ask(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		  struct mo_reply *reply)
{
	int err;

	mo_link_expect(&mo->link, reply);
	err = mo_send(mo, op, args, len);
	if (!err)
		return mo_link_await(&mo->link, reply, MO_REPLY_MS);
	mo_link_expect(&mo->link, NULL);
	return err;
}

static int mo_ask_bytes(struct mo_display *mo, enum mo_op op, u8 *buf, size_t size)
{
	struct mo_reply reply = { MO_EXPECT_BYTES, buf, size };

	return mo_ask(mo, op, NULL, 0, &reply);
}

static int mo_hold_keys(struct mo_display *mo)
{
	int err = mo_can_ask(mo);

	if (err || mo_link_polled(&mo->link))
		return err;
	return mo_send0(mo, MO_OP_KEYS_POLLED);
}

/* After an error the keys stay held, until the link is back in step. */
static int mo_free_keys(struct mo_display *mo)
{
	unsigned int polls = mo_link_polled(&mo->link) ? MO_POLLS_I2C : MO_POLLS_MAX;
	int err;
	u8 key;

	do {
		struct mo_reply reply = { MO_EXPECT_KEY, &key, 1 };

		err = mo_ask(mo, MO_OP_POLL_KEY, NULL, 0, &reply);
	} while (!err && key && --polls);
	mo->polls_open = mo_link_polled(&mo->link);
	if (err || mo_link_polled(&mo->link))
		return err;

	/* Back to back, these leave a key a millisecond in which to be stranded. */
	err = mo_queue(mo, MO_OP_POLL_KEY, NULL, 0);
	if (err >= 0)
		err = mo_send0(mo, MO_OP_KEYS_PUSHED);
	mo_keypad_wake(mo, true);
	return err;
}

int mo_collect_keys(struct mo_display *mo)
{
	return mo_hold_keys(mo) ?: mo_free_keys(mo);
}

int mo_identify(struct mo_display *mo, u8 *type, u8 *version)
{
	unsigned int tries;
	int err = 0;
	u8 again[2];

	if (mo_link_polled(&mo->link))
		err = mo_send1(mo, MO_OP_REPLY_TO, MO_REPLY_TO_I2C);
	/* Not before the model is known: Remember could be on, and keep this. */
	else if (mo->caps.model)
		err = mo_send0(mo, MO_OP_KEYS_POLLED);

	/*
	 * A key or a damaged reply makes the two rounds differ. So does a late reply,
	 * unless it is all one byte, as blank customer data is.
	 */
	for (tries = 0; !err && tries < MO_IDENTIFY_TRIES; tries++) {
		mo_link_settle(&mo->link);
		err = mo_ask_bytes(mo, MO_OP_READ_TYPE, type, 1) ?:
		      mo_ask_bytes(mo, MO_OP_READ_VERSION, version, 1) ?:
		      mo_ask_bytes(mo, MO_OP_READ_TYPE, &again[0], 1) ?:
		      mo_ask_bytes(mo, MO_OP_READ_VERSION, &again[1], 1);
		if (!err && *type == again[0] && *version == again[1] &&
		    (*type != *version || tries))
			return 0;
	}
	return err ?: -EPROTO;
}

void mo_knock(struct mo_display *mo)
{
	/* Other software may have left the replies on I2C. */
	if (!mo_send1(mo, MO_OP_REPLY_TO, MO_REPLY_TO_UART))
		mo_send0(mo, MO_OP_READ_TYPE);
}

/* The answer is known, so keys need not be held: see reply.c. */
int mo_ping(struct mo_display *mo)
{
	struct mo_reply reply = { MO_EXPECT_TYPE };

	return mo_can_ask(mo) ?: mo_ask(mo, MO_OP_READ_TYPE, NULL, 0, &reply);
}

int mo_ask_onewire(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply)
{
	int err = mo_hold_keys(mo);

	/* A slow answer to a poll reads as "no key", and then takes room that a packet needs. */
	if (!err && mo->polls_open) {
		mo->polls_open = false;
		err = mo_ping(mo);
	}
	if (err)
		return err;
	/* Whether or not a mere write is answered, a later answer marks its end. */
	err = reply ? mo_ask(mo, op, args, len, reply) : mo_send(mo, op, args, len) ?: mo_ping(mo);
	if (!err && !mo_link_polled(&mo->link))
		mo_free_keys(mo);
	return err;
}

int mo_ask_customer(struct mo_display *mo, u8 *data)
{
	u8 tail[MO_CUSTOMER_LEN - 1];
	int err = mo_hold_keys(mo);

	if (err)
		return err;
	/* Any value is data here, so a key already on the wire must land first. */
	mo_link_settle(&mo->link);
	if (!mo_link_polled(&mo->link))
		return mo_ask_bytes(mo, MO_OP_READ_CUSTOMER, data, MO_CUSTOMER_LEN) ?:
		       mo_free_keys(mo);

	/*
	 * On I2C a short reply looks like zeros. So make room in the reply buffer
	 * for the type byte, and see that it comes in the right place.
	 */
	err = mo_ask_bytes(mo, MO_OP_READ_CUSTOMER, data, 2) ?:
	      mo_ask_bytes(mo, MO_OP_READ_TYPE, tail, sizeof(tail));
	if (err)
		return err;
	if (tail[sizeof(tail) - 1] != mo->link.rx.type) {
		mo_link_fail(&mo->link);
		return -EPROTO;
	}
	memcpy(data + 2, tail, sizeof(tail) - 1);
	return 0;
}

int mo_reset(struct mo_display *mo)
{
	struct mo_reply reply = { MO_EXPECT_RESET };
	int err;

	mo_link_expect(&mo->link, &reply);
	err = mo_send0(mo, MO_OP_RESET);
	if (err) {
		mo_link_expect(&mo->link, NULL);
		return err;
	}

	/* The answer goes to the UART, which may not be wired. Time has to do then. */
	if (mo_link_polled(&mo->link))
		mo_link_pause(&mo->link, MO_RESET_MS);
	else
		mo_link_await(&mo->link, &reply, MO_RESET_MS);
	mo_link_fail(&mo->link);
	return 0;
}
