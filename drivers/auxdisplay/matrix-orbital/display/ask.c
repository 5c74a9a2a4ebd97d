// SPDX-License-Identifier: GPL-2.0
/* Requests for what only the display itself knows or can do. */
#include "private.h"

#define MO_CUSTOMER_VERSION	0x50
#define MO_CUSTOMER_TRIES	3

/**
 * struct mo_question - a request to run a 1-Wire command
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @reply: for the answer, or NULL
 */
struct mo_question {
	enum mo_op op;
	const u8 *args;
	size_t len;
	struct mo_reply *reply;
};

int mo_can_ask(struct mo_display *mo)
{
	return mo_link_can_ask(&mo->link);
}

static int mo_run_listen(struct mo_display *mo, void *arg)
{
	mo_keys_start(mo);
	return 0;
}

void mo_start_listening(struct mo_display *mo)
{
	if (!mo_link_type(mo)->pushes_keys)
		mo_request(mo, mo_run_listen, NULL);
}

static int mo_run_onewire(struct mo_display *mo, void *arg)
{
	const struct mo_question *q = arg;

	return mo_ask_onewire(&mo->link, q->op, q->args, q->len, q->reply);
}

int mo_onewire_command(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		       struct mo_reply *reply)
{
	struct mo_question question = { op, args, len, reply };

	return mo_request(mo, mo_run_onewire, &question);
}

static int mo_run_read_customer(struct mo_display *mo, void *data)
{
	int err = mo_ask_customer(&mo->link, data);

	if (err)
		return err;
	spin_lock_irq(&mo->lock);
	memcpy(mo->eeprom.customer, data, MO_CUSTOMER_LEN);
	mo->eeprom.customer_known = true;
	spin_unlock_irq(&mo->lock);
	return 0;
}

int mo_read_customer(struct mo_display *mo, u8 *data)
{
	return mo_request(mo, mo_run_read_customer, data);
}

/* On old firmware the same commands are about a serial number, set once and for all. */
static bool mo_may_have_customer_data(struct mo_display *mo)
{
	return mo_has(mo, MO_F_STORE) && mo_version(mo) >= MO_CUSTOMER_VERSION &&
	       READ_ONCE(mo->health.customer_tries) < MO_CUSTOMER_TRIES;
}

bool mo_has_customer_data(struct mo_display *mo)
{
	u8 data[MO_CUSTOMER_LEN];

	if (!mo_may_have_customer_data(mo))
		return false;
	if (!mo_read_customer(mo, data))
		return true;
	WRITE_ONCE(mo->health.customer_tries, mo->health.customer_tries + 1);
	return false;
}

int mo_recall_customer(struct mo_display *mo, u8 *data)
{
	bool known;

	spin_lock_irq(&mo->lock);
	known = READ_ONCE(mo->eeprom.customer_known);
	memcpy(data, mo->eeprom.customer, MO_CUSTOMER_LEN);
	spin_unlock_irq(&mo->lock);

	if (known)
		return 0;
	return mo_may_have_customer_data(mo) ? mo_read_customer(mo, data) : -EOPNOTSUPP;
}

static int mo_run_sound(struct mo_display *mo, void *length)
{
	return mo_send1(&mo->link, MO_OP_BEEP, *(u8 *)length);
}

int mo_sound_buzzer(struct mo_display *mo, u8 length)
{
	return mo_request(mo, mo_run_sound, &length);
}

static int mo_run_reset(struct mo_display *mo, void *arg)
{
	int err = mo_ask_reset(&mo->link);

	if (err)
		return err;
	WRITE_ONCE(mo->eeprom.lock, mo->eeprom.saved_lock);
	/* Before any text can go out, which would scroll in the factory's modes. */
	err = mo_send_modes(&mo->link);
	if (!err)
		mo_restore(mo, MO_POWERED_UP);
	return err;
}

int mo_reset(struct mo_display *mo)
{
	return mo_request(mo, mo_run_reset, NULL) ?: mo_flush(mo);
}
