/* SPDX-License-Identifier: GPL-2.0 */
/* Commands that a display answers. Each needs the link's lock. */
#ifndef _MO_QUESTION_H
#define _MO_QUESTION_H

#include "link.h"

/**
 * mo_link_can_ask() - whether a question may be asked now
 * @link: the link; the lock is needed only to keep the answer true
 *
 * Return: 0, -ENODEV, -EBUSY during suspend, or -ETIMEDOUT when out of step.
 */
int mo_link_can_ask(const struct mo_link *link);

/**
 * mo_ask_identity() - ask a display that is out of step what it is
 * @link: the link
 * @type: its type byte
 * @version: its version byte
 *
 * Return: 0 or an error. Either way the link stays out of step.
 */
int mo_ask_identity(struct mo_link *link, u8 *type, u8 *version);

/**
 * mo_ask_without_waiting() - give a silent display a reason to send something
 * @link: the link, which pushes what the display sends
 */
void mo_ask_without_waiting(struct mo_link *link);

/**
 * mo_ping() - check that the display is there and in step
 * @link: the link
 *
 * Return: 0 or an error.
 */
int mo_ping(struct mo_link *link);

/**
 * mo_confirm_sent() - wait until all that was sent has left the port
 * @link: the link
 *
 * Return: 0, or -EIO if the port has stopped sending.
 */
int mo_confirm_sent(struct mo_link *link);

/**
 * mo_send_checked() - send commands that no refresh will repeat, such as a save
 * @link: the link
 * @send: sends them, and may be called again
 * @arg: its argument
 * @significant: how many of each command's bytes matter, at most MO_COMMAND_MAX
 *
 * A byte that is refused may have been taken after all, or have cost the one before.
 * So the commands are repeated until they go through undisturbed.
 *
 * Return: 0 if they did, and a display that can answer has done so since; else an error.
 */
int mo_send_checked(struct mo_link *link, int (*send)(struct mo_link *link, const void *arg),
		    const void *arg, size_t significant);

/**
 * mo_collect_keys() - fetch the keys that wait in the display's buffer
 * @link: the link
 *
 * Return: 0 or an error.
 */
int mo_collect_keys(struct mo_link *link);

/**
 * mo_ask_onewire() - run a 1-Wire command
 * @link: the link
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @reply: for the packets or up to MO_W1_MAX_BYTES bare bytes, or NULL if the
 *	command reads nothing
 *
 * Return: 0 or an error.
 */
int mo_ask_onewire(struct mo_link *link, enum mo_op op, const u8 *args, size_t len,
		   struct mo_reply *reply);

/**
 * mo_ask_customer() - read the customer data
 * @link: the link
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0 only if the display returned all of them.
 */
int mo_ask_customer(struct mo_link *link, u8 *data);

/**
 * mo_ask_reset() - reset the display and wait until it has started
 * @link: the link, which is out of step afterwards
 *
 * Return: 0 or an error.
 */
int mo_ask_reset(struct mo_link *link);

#endif
