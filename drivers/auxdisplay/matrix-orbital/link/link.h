/* SPDX-License-Identifier: GPL-2.0 */
/* The link to one display: one lock, pacing, replies and keys. */
#ifndef _MO_LINK_H
#define _MO_LINK_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../protocol/command.h"
#include "../protocol/reply.h"
#include "type.h"

struct device;
struct mo_link;

#define MO_REPLY_MS		500	/* five times the slowest reply on record */
#define MO_EEPROM_BYTE_MS	10
#define MO_NOT_REFUSED		U8_MAX

/* Events besides the MO_RX_* bits. */
#define MO_LINK_FAILED		BIT(8)	/* the link has just fallen out of step */
#define MO_LINK_REFUSED		BIT(9)	/* a byte was refused, so one may be lost */
#define MO_LINK_KEYS_RESUMED	BIT(10)	/* keys are pushed again; one may be stranded */
#define MO_LINK_KEYS_HELD	BIT(11)	/* they are not yet, and must be polled */
#define MO_LINK_KEYS_LEFT	BIT(12)	/* a turn of polls has not emptied the buffer */

/**
 * struct mo_link_hooks - how the link reports upwards; neither may sleep
 * @key: a press or a release, with rx_lock held
 * @event: MO_LINK_* and MO_RX_* bits
 */
struct mo_link_hooks {
	void (*key)(struct mo_link *link, u8 code);
	void (*event)(struct mo_link *link, unsigned int events);
};

/**
 * struct mo_wear - the state of the limit on saves
 * @counted_at: when @saves was last brought up to date, in seconds since boot
 * @saves: saves that count against the limit
 * @refused: a save was refused, and that was logged
 */
struct mo_wear {
	time64_t counted_at;
	unsigned int saves;
	bool refused;
};

/**
 * struct mo_counters - totals since attaching, for debugfs; they wrap
 * @tx_bytes: bytes sent
 * @rx_bytes: bytes received
 * @commands: commands sent, not counting text
 * @keys: presses and releases
 * @frames: frames taken from the screen copy
 * @refreshes: times that all state was sent again
 * @saves: writes to the EEPROM that users asked for
 * @retries: bytes that the port or the display refused at first
 * @timeouts: replies that did not come
 * @errors: writes and reads that failed
 */
struct mo_counters {
	u32 tx_bytes;
	u32 rx_bytes;
	u32 commands;
	u32 keys;
	u32 frames;
	u32 refreshes;
	u32 saves;
	u32 retries;
	u32 timeouts;
	u32 errors;
};

/**
 * struct mo_link - the link
 * @dev: the device that it reports as
 * @hooks: the way up
 * @type: the kind of port
 * @context: the transport's own data
 * @count: the counters
 * @closing: the display is being detached, so no more questions are asked
 * @lock: guards the port and the fields from here to @rx_lock, and is held from
 *	a question to its reply. Only the driver's own workers take it
 * @caps: what the display can do; the model and size never change once known
 * @wear: the limit on saves
 * @idle_at: when the display will have worked through all that it was sent
 * @read_at: the earliest time for a read
 * @setting: the port's speed, or the display's address
 * @suspended: the port may be asleep, so no questions are asked
 * @remembering: Remember is on, so any setting is a save
 * @remember_unsure: it may be on, and must go off before the next command
 * @scroll_unsure: a display that stores auto scroll has yet to be told to turn it off
 * @prompted: the display has been asked without waiting
 * @keys_held: a display that could push keys has been left holding them
 * @polls_unread: answers to key polls may be left in the display's reply buffer
 * @undrained: the port has taken bytes since it was last drained
 * @write_failed: the last try to send was given up; may be read without the lock
 * @unfinished: @out holds what must finish a command that was cut off
 * @after_command: the last byte that was sent by itself was a command's
 * @terminator_due: that command may have lost a byte, and be waiting for one more
 * @refused_at: since a caller set it to MO_NOT_REFUSED, the earliest place after a
 *	command's first byte at which the display has refused one
 * @out_len: bytes in @out
 * @out: bytes queued for the port
 * @rx_lock: guards @rx and the reply that it points to
 * @rx: the receiver
 * @wait: woken when a reply is complete
 */
struct mo_link {
	struct device *dev;
	const struct mo_link_hooks *hooks;
	const struct mo_link_type *type;
	void *context;
	struct mo_counters count;
	bool closing;

	struct mutex lock;	/* see above */
	struct mo_caps caps;
	struct mo_wear wear;
	ktime_t idle_at;
	ktime_t read_at;
	u32 setting;
	bool suspended;
	bool remembering;
	bool remember_unsure;
	bool scroll_unsure;
	bool prompted;
	bool keys_held;
	bool polls_unread;
	bool undrained;
	bool write_failed;
	bool unfinished;
	bool after_command;
	bool terminator_due;
	u8 refused_at;
	size_t out_len;
	u8 out[MO_REST_MAX];

	spinlock_t rx_lock;	/* see above */
	struct mo_rx rx;
	wait_queue_head_t wait;
};

/**
 * mo_link_reroutes_replies() - whether the factory's route for replies misses this link
 * @link: the link
 *
 * Return: true if the display answers only after it has been told where to.
 */
static inline bool mo_link_reroutes_replies(const struct mo_link *link)
{
	return link->type->reply_route != MO_REPLY_TO_UART;
}

/**
 * mo_link_has() - whether the display has something
 * @link: the link
 * @features: MO_F_* bits
 *
 * Return: true if it has all of them.
 */
static inline bool mo_link_has(const struct mo_link *link, u64 features)
{
	return (READ_ONCE(link->caps.features) & features) == features;
}

/**
 * mo_link_in_step() - whether bytes from the display are being believed
 * @link: the link
 *
 * Return: false from a failure until mo_link_resume().
 */
static inline bool mo_link_in_step(const struct mo_link *link)
{
	return !READ_ONCE(link->rx.out_of_step);
}

/**
 * mo_link_init() - prepare a zeroed link, which starts out of step
 * @link: the link
 * @dev: the device that it reports as
 * @hooks: the way up
 * @type: the kind of port
 * @context: the transport's own data
 * @setting: the port's speed, or the display's address
 */
void mo_link_init(struct mo_link *link, struct device *dev, const struct mo_link_hooks *hooks,
		  const struct mo_link_type *type, void *context, u32 setting);

/**
 * mo_link_receive() - hand over bytes from the display, in any context
 * @link: the link
 * @bytes: the bytes
 * @len: their number
 */
void mo_link_receive(struct mo_link *link, const u8 *bytes, size_t len);

/**
 * mo_link_release_keys() - release keys on the driver's own word
 * @link: the link, locked or not
 * @keys: which, as in &struct mo_rx
 */
void mo_link_release_keys(struct mo_link *link, u32 keys);

/* The rest need the link's lock. */

/**
 * mo_link_yield() - let others have the link until the display is about to run out of bytes
 * @link: the link, whose lock is dropped meanwhile
 * @not_before: the earliest time to return
 */
void mo_link_yield(struct mo_link *link, ktime_t not_before);

/**
 * mo_link_room() - how much text may go out now without keeping others waiting
 * @link: the link
 *
 * Return: a number of bytes.
 */
size_t mo_link_room(struct mo_link *link);

/**
 * mo_link_queue() - queue one whole command
 * @link: the link
 * @bytes: the command
 * @len: its length
 *
 * mo_link_flush() must follow before the lock is dropped.
 *
 * Return: 0 or an error, after which the link is out of step.
 */
int mo_link_queue(struct mo_link *link, const u8 *bytes, size_t len);

/**
 * mo_link_flush() - hand what is queued to the port, once the display has room
 * @link: the link
 *
 * Return: 0 or an error, after which the link is out of step.
 */
int mo_link_flush(struct mo_link *link);

/**
 * mo_link_pause() - send nothing for a while
 * @link: the link
 * @ms: for how long after the last byte has arrived
 *
 * Return: 0, or -EIO if the port still seems to hold bytes after a second.
 */
int mo_link_pause(struct mo_link *link, unsigned int ms);

/**
 * mo_link_hold_off() - like mo_link_pause(), but the next sender does the waiting
 * @link: the link, which is idle
 * @ms: for how long from now
 */
void mo_link_hold_off(struct mo_link *link, unsigned int ms);

/**
 * mo_link_add_work() - allow for a command that takes the display longer than its bytes do
 * @link: the link, which has just sent it
 * @us: how much longer
 */
void mo_link_add_work(struct mo_link *link, unsigned int us);

/**
 * mo_link_read() - read one byte, once the display is ready for that
 * @link: the link
 *
 * Return: the byte, -EAGAIN if the display is busy, or another error.
 */
int mo_link_read(struct mo_link *link);

/**
 * mo_link_travel_ms() - how long a stream needs for its backlog and a reply
 * @link: the link
 * @bytes: the reply's length
 *
 * Return: the time.
 */
unsigned int mo_link_travel_ms(struct mo_link *link, unsigned int bytes);

/**
 * mo_link_wait_quiet() - wait for stray bytes from the display, and take them in
 * @link: the link
 */
void mo_link_wait_quiet(struct mo_link *link);

/**
 * mo_link_expect() - get ready for a reply, before its question is sent
 * @link: the link
 * @reply: the reply, or NULL to withdraw it
 */
void mo_link_expect(struct mo_link *link, struct mo_reply *reply);

/**
 * mo_link_await() - wait for the reply, and withdraw it in any case
 * @link: the link
 * @reply: the reply
 * @ms: how long it may take to start, or to make progress
 *
 * Return: 0 or an error, after which the link is out of step.
 */
int mo_link_await(struct mo_link *link, struct mo_reply *reply, unsigned int ms);

/**
 * mo_link_fail() - fall out of step
 * @link: the link
 */
void mo_link_fail(struct mo_link *link);

/**
 * mo_link_resume() - be in step again
 * @link: the link
 * @type: the display's type byte
 * @keys: the keys that it has, as in &struct mo_rx
 */
void mo_link_resume(struct mo_link *link, u8 type, u32 keys);

/**
 * mo_link_tune() - move the host's end to another speed or address
 * @link: the link
 * @setting: the speed or the address
 *
 * Return: 0, or an error with nothing changed; -EINVAL for a speed that the
 * port does not reach within 3 %.
 */
int mo_link_tune(struct mo_link *link, u32 setting);

/**
 * mo_link_tune_back() - undo mo_link_tune()
 * @link: the link
 * @setting: the speed or the address from before
 *
 * A speed that the user has configured is not judged: the port may reach it after all.
 *
 * Return: 0, or an error if the address has been taken meanwhile.
 */
int mo_link_tune_back(struct mo_link *link, u32 setting);

/**
 * mo_link_try() - see whether the host's end could follow the display, and stay
 * @link: the link
 * @setting: the speed or the address
 * @actual: the speed that the display would really run at
 *
 * Return: 0, an error as from mo_link_tune(), or -EBUSY if a device answers at
 * the address.
 */
int mo_link_try(struct mo_link *link, u32 setting, u32 actual);

/**
 * mo_link_count_save() - count a write to the EEPROM against the limit
 * @link: the link
 *
 * Return: 0, or -EAGAIN if there have been too many.
 */
int mo_link_count_save(struct mo_link *link);

#define MO_SEND_TRIES		3	/* for what must go through without a byte being refused */

/**
 * mo_queue() - encode a command and queue it; mo_link_flush() must follow
 * @link: the link
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: the number of bytes queued, or an error.
 */
int mo_queue(struct mo_link *link, enum mo_op op, const u8 *args, size_t len);

/**
 * mo_send() - send a command, and wait while it keeps the EEPROM busy
 * @link: the link
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: 0, -EOPNOTSUPP if the display lacks it, -EINVAL, or the link's error.
 */
int mo_send(struct mo_link *link, enum mo_op op, const u8 *args, size_t len);

static inline int mo_send0(struct mo_link *link, enum mo_op op)
{
	return mo_send(link, op, NULL, 0);
}

static inline int mo_send1(struct mo_link *link, enum mo_op op, u8 arg)
{
	return mo_send(link, op, &arg, 1);
}

/**
 * mo_send_undisturbed() - mo_send1(), repeated until the display refuses no byte of it
 * @link: the link
 * @op: a command that does the same if it comes twice
 * @arg: its argument
 *
 * Return: 0 or an error.
 */
int mo_send_undisturbed(struct mo_link *link, enum mo_op op, u8 arg);

/**
 * mo_send_remember() - switch Remember, under which any setting is a save
 * @link: the link
 * @on: which
 *
 * Return: 0 or an error.
 */
int mo_send_remember(struct mo_link *link, bool on);

/**
 * mo_send_reply_route() - say where replies go, unless the display has only one way
 * @link: the link
 * @route: where
 *
 * Return: as for mo_send().
 */
int mo_send_reply_route(struct mo_link *link, enum mo_reply_route route);

/**
 * mo_save_scroll_off() - turn auto scroll off on a display that stores it, once
 * @link: the link
 *
 * Nothing else lets the last cell be written, so this comes before the first text.
 *
 * Return: as for mo_send().
 */
int mo_save_scroll_off(struct mo_link *link);

/**
 * mo_send_modes() - put the display in the modes that the driver relies on
 * @link: the link
 *
 * Return: 0 or an error.
 */
int mo_send_modes(struct mo_link *link);

/**
 * mo_send_factory_modes() - return the key and reply modes to the factory's
 * @link: the link
 */
void mo_send_factory_modes(struct mo_link *link);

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
