/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The command layer: all that goes to a display passes through these functions.
 * Each needs link.lock, and returns 0 or a negative error.
 */
#ifndef _MO_EXCHANGE_H
#define _MO_EXCHANGE_H

#include "../display/display.h"

/**
 * mo_queue() - encode a command and queue it; mo_link_flush() must follow
 * @mo: the display
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: the number of bytes queued, or an error.
 */
int mo_queue(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len);

/**
 * mo_send() - send a command, and wait while it keeps the EEPROM busy
 * @mo: the display
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: 0, -EOPNOTSUPP if the display lacks it, -EINVAL, or the link's error.
 */
int mo_send(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len);

static inline int mo_send0(struct mo_display *mo, enum mo_op op)
{
	return mo_send(mo, op, NULL, 0);
}

static inline int mo_send1(struct mo_display *mo, enum mo_op op, u8 arg)
{
	return mo_send(mo, op, &arg, 1);
}

/**
 * mo_send_modes() - put the display in the modes that the driver relies on
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_send_modes(struct mo_display *mo);

/**
 * mo_send_goodbye() - return the key and reply modes to the factory's
 * @mo: the display
 */
void mo_send_goodbye(struct mo_display *mo);

/**
 * mo_can_ask() - whether a question may be asked now
 * @mo: the display; the lock is needed only to keep the answer true
 *
 * Return: 0, -ENODEV, -EBUSY during suspend, or -ETIMEDOUT when out of step.
 */
int mo_can_ask(struct mo_display *mo);

/**
 * mo_identify() - ask a display that is out of step what it is
 * @mo: the display
 * @type: its type byte
 * @version: its version byte
 *
 * Return: 0 or an error. Either way the link stays out of step.
 */
int mo_identify(struct mo_display *mo, u8 *type, u8 *version);

/**
 * mo_knock() - ask a silent display something, without waiting for the answer
 * @mo: the display, on a serial link
 */
void mo_knock(struct mo_display *mo);

/**
 * mo_ping() - check that the display is there and in step
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_ping(struct mo_display *mo);

/**
 * mo_collect_keys() - fetch the keys that wait in the display's buffer
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_collect_keys(struct mo_display *mo);

/**
 * mo_ask_onewire() - run a 1-Wire command
 * @mo: the display
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @reply: for the packets, or NULL if the command reads nothing
 *
 * Return: 0 or an error.
 */
int mo_ask_onewire(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply);

/**
 * mo_ask_customer() - read the customer data
 * @mo: the display
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0 only if the display returned all of them.
 */
int mo_ask_customer(struct mo_display *mo, u8 *data);

/**
 * mo_reset() - reset the display and wait until it has started
 * @mo: the display, which is out of step afterwards
 *
 * Return: 0 or an error.
 */
int mo_reset(struct mo_display *mo);

#endif
