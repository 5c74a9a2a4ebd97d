// SPDX-License-Identifier: GPL-2.0
/* Sequences of commands that set a display's modes, identify it, reset it or fetch its data. */
#include <linux/string.h>

#include "link.h"

#define MO_RESET_MS		2000	/* no manual says; this is generous */
#define MO_IDENTIFY_TRIES	3

static int mo_send_reply_route(struct mo_link *link, enum mo_reply_route route)
{
	return mo_link_has(link, MO_F_REPLY_ROUTE) ? mo_send1(link, MO_OP_REPLY_TO, route) : 0;
}

/*
 * Turn auto scroll off, once, on a display that stores it in its EEPROM. Nothing else
 * lets the last cell be written, so this must come before the first text.
 */
int mo_save_scroll_off(struct mo_link *link)
{
	int err;

	if (!link->scroll_unsure || !mo_op_autosaves(&link->caps, MO_OP_SCROLL_OFF))
		return 0;
	err = mo_send0(link, MO_OP_SCROLL_OFF);
	link->scroll_unsure = err;
	return err;
}

/* Put the display in the modes that the driver relies on. */
int mo_send_modes(struct mo_link *link)
{
	int err = 0;

	if (mo_link_has(link, MO_F_SCROLL) && !mo_op_autosaves(&link->caps, MO_OP_SCROLL_OFF))
		err = mo_send0(link, MO_OP_SCROLL_OFF);
	if (!err && mo_link_has(link, MO_F_WRAP))
		err = mo_send0(link, MO_OP_WRAP_ON);
	if (!err && mo_link_reroutes_replies(link))
		err = mo_send_reply_route(link, link->type->reply_route);
	return err ?: mo_send_key_modes(link);
}

/* Return keys and replies to the modes that other software expects. */
void mo_send_factory_modes(struct mo_link *link)
{
	if (!mo_send_factory_key_modes(link) && mo_link_reroutes_replies(link))
		mo_send_reply_route(link, MO_REPLY_TO_UART);
}

static int mo_ask_bytes(struct mo_link *link, enum mo_op op, u8 *buf, size_t size)
{
	struct mo_reply reply = { MO_EXPECT_BYTES, buf, size };

	return mo_ask(link, op, NULL, 0, &reply);
}

/* Ask a display that is out of step what it is. The link stays out of step either way. */
int mo_ask_identity(struct mo_link *link, u8 *type, u8 *version)
{
	unsigned int tries;
	int err = 0;
	u8 again[2];

	if (mo_link_reroutes_replies(link))
		err = mo_send_reply_route(link, link->type->reply_route);
	if (!err)
		err = mo_hold_keys_to_identify(link);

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

/* Give a silent display on a serial line a reason to send something. */
void mo_ask_without_waiting(struct mo_link *link)
{
	const struct mo_model *model = link->caps.model;
	/*
	 * Old firmware lacks the command that routes replies, and prints its argument. So send it
	 * only once to a display that has never answered.
	 */
	bool once = model && model->old_lacks & MO_F_REPLY_ROUTE && !link->rx.type;
	int err = 0;

	/* Other software may have sent the replies elsewhere. */
	if (!once || !link->prompted)
		err = mo_send_reply_route(link, link->type->reply_route);
	link->prompted = true;
	if (!err)
		mo_send0(link, MO_OP_READ_TYPE);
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

/* @reply takes packets or up to MO_W1_MAX_BYTES bare bytes. It is NULL if nothing is read. */
int mo_ask_onewire(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply)
{
	/* The bus was registered for a unit that has turned out to have old firmware. */
	int err = mo_link_has(link, MO_F_ONEWIRE) ? mo_hold_keys(link) : -EOPNOTSUPP;

	if (!err)
		err = mo_skip_unread_polls(link);
	if (err)
		return err;

	link->refused_at = MO_NOT_REFUSED;
	mo_link_allow_packets(link, MO_PACKET_W1);
	/* Whether or not a mere write is answered, a later answer marks its end. */
	if (!reply)
		err = mo_send(link, op, args, len) ?: mo_ping(link);
	else if (reply->expect == MO_EXPECT_BYTES)
		err = mo_ask_unframed(link, op, args, len, reply);
	else
		err = mo_ask(link, op, args, len, reply);
	mo_link_allow_packets(link, 0);
	if (!err)
		mo_unhold_keys(link);
	/* The bus may have seen one byte twice, or not at all. */
	return err ?: link->refused_at == MO_NOT_REFUSED ? 0 : -EIO;
}

/* @payload gets the MO_FAN_PAYLOAD bytes of the answer. */
int mo_ask_fan(struct mo_link *link, u8 fan, u8 *payload)
{
	u8 packet[1 + MO_FAN_PAYLOAD] = { };
	struct mo_reply reply = { MO_EXPECT_PACKETS, packet, sizeof(packet) };
	int err = mo_hold_keys(link);

	if (err)
		return err;
	mo_link_allow_packets(link, MO_PACKET_FAN);
	err = mo_ask(link, MO_OP_FAN_SPEED, &fan, 1, &reply);
	mo_link_allow_packets(link, 0);
	if (err)
		return err;
	mo_unhold_keys(link);
	memcpy(payload, packet + 1, MO_FAN_PAYLOAD);
	return packet[0] == MO_FAN_PAYLOAD ? 0 : -EPROTO;
}

/* @number gets MO_SERIAL_LEN bytes. */
int mo_ask_serial(struct mo_link *link, u8 *number)
{
	struct mo_reply reply = { MO_EXPECT_BYTES, number, MO_SERIAL_LEN };

	return mo_hold_keys(link) ?: mo_skip_unread_polls(link) ?:
	       mo_ask_unframed(link, MO_OP_READ_SERIAL, NULL, 0, &reply) ?: mo_unhold_keys(link);
}

/* Succeeds only if the display has returned all MO_CUSTOMER_LEN bytes. */
int mo_ask_customer(struct mo_link *link, u8 *data)
{
	struct mo_reply reply = { MO_EXPECT_BYTES, data, MO_CUSTOMER_LEN };
	u8 tail[MO_CUSTOMER_LEN - 1];
	int err = mo_hold_keys(link);

	if (err)
		return err;
	if (link->type->pushes_keys)
		return mo_ask_unframed(link, MO_OP_READ_CUSTOMER, NULL, 0, &reply) ?:
		       mo_unhold_keys(link);

	mo_link_wait_quiet(link);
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

/* Reset the display and wait until it has started. The link is out of step afterwards. */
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
