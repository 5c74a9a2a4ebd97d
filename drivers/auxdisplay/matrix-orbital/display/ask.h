/* SPDX-License-Identifier: GPL-2.0 */
/* What parts ask of the display itself. */
#ifndef _MO_ASK_H
#define _MO_ASK_H

#include "../protocol/reply.h"
#include "display.h"

/**
 * mo_can_ask() - whether a question could be asked just now
 * @mo: the display
 *
 * Return: 0, -ENODEV, -EBUSY during suspend, or -ETIMEDOUT when out of step.
 */
int mo_can_ask(struct mo_display *mo);

/**
 * mo_start_listening() - have keys reach the key hooks, also where that takes polling
 * @mo: the display
 */
void mo_start_listening(struct mo_display *mo);

/**
 * mo_stop_listening() - undo one mo_start_listening()
 * @mo: the display
 */
void mo_stop_listening(struct mo_display *mo);

/**
 * mo_onewire_command() - run a 1-Wire command, and wait for it
 * @mo: the display
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @reply: for the packets or the bare bytes, or NULL if the command reads nothing
 *
 * Return: 0 or an error.
 */
int mo_onewire_command(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		       struct mo_reply *reply);

/**
 * mo_has_customer_data() - find out whether a display has customer data
 * @mo: the display, whose parts are being registered
 *
 * Return: true if it has just returned them. After a few failures it is not asked again.
 */
bool mo_has_customer_data(struct mo_display *mo);

/**
 * mo_read_customer() - read the customer data
 * @mo: the display
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0 only if the display returned all of them.
 */
int mo_read_customer(struct mo_display *mo, u8 *data);

/**
 * mo_recall_customer() - the customer data, without the wire if they have been read before
 * @mo: the display
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0, -EOPNOTSUPP if the display is not known to have any, or as mo_read_customer().
 */
int mo_recall_customer(struct mo_display *mo, u8 *data);

/**
 * mo_sound_buzzer() - beep once, whatever length the bell has, and wait until that is sent
 * @mo: the display
 * @length: in units of 100 ms
 *
 * Return: 0 or an error.
 */
int mo_sound_buzzer(struct mo_display *mo, u8 length);

/**
 * mo_reset() - reset the display, and wait until it has all its state back
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_reset(struct mo_display *mo);

#endif
