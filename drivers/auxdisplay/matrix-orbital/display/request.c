// SPDX-License-Identifier: GPL-2.0
/*
 * The request worker, and the requests that need nothing but the link.
 *
 * A caller that needs the wire does not take the link's lock: if it were starved, stopped
 * or slow while holding that, the whole display would stand still. It queues a request on
 * its own stack and sleeps, and this worker does the job.
 */
#include <linux/completion.h>
#include <linux/sched.h>

#include "private.h"

struct mo_request {
	struct list_head node;
	int (*run)(struct mo_display *mo, void *arg);
	void *arg;
	int result;
	struct completion *done;
};

struct mo_onewire_request {
	enum mo_op op;
	const u8 *args;
	size_t len;
	struct mo_reply *reply;
};

static struct mo_request *mo_next_request(struct mo_display *mo)
{
	struct mo_request *request;

	spin_lock_irq(&mo->lock);
	request = list_first_entry_or_null(&mo->requests.queue, struct mo_request, node);
	if (request)
		list_del(&request->node);
	spin_unlock_irq(&mo->lock);
	return request;
}

static void mo_requests_work(struct work_struct *work)
{
	struct mo_display *mo = container_of(work, struct mo_display, requests.work);
	struct mo_request *request;

	while ((request = mo_next_request(mo))) {
		mutex_lock(&mo->link.lock);
		/* A mutex is not fair, so the key worker may have lost it to this one. */
		mo_keys_poll(mo);
		request->result = request->run(mo, request->arg);
		mutex_unlock(&mo->link.lock);
		complete(request->done);
	}
}

void mo_requests_init(struct mo_display *mo)
{
	INIT_WORK(&mo->requests.work, mo_requests_work);
	INIT_LIST_HEAD(&mo->requests.queue);
}

/*
 * Have @run called with the link's lock held, and wait for that whatever signal arrives.
 * Requests run in the order in which they were made, and must not make one themselves.
 *
 * Return what @run returned, or -ENODEV once the display is detached.
 */
int mo_request(struct mo_display *mo, int (*run)(struct mo_display *mo, void *arg), void *arg)
{
	DECLARE_COMPLETION_ONSTACK(done);
	struct mo_request request = { .run = run, .arg = arg, .done = &done };
	bool closed;

	spin_lock_irq(&mo->lock);
	closed = mo->requests.closed;
	if (!closed) {
		list_add_tail(&request.node, &mo->requests.queue);
		queue_work(mo_request_workqueue, &mo->requests.work);
	}
	spin_unlock_irq(&mo->lock);
	if (closed)
		return -ENODEV;

	/* Every job is bounded in time, and a dying caller's last output must still switch. */
	wait_for_completion_state(&done, TASK_IDLE);
	return request.result;
}

/* Finish the requests that wait, and take no more. */
void mo_requests_close(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	mo->requests.closed = true;
	spin_unlock_irq(&mo->lock);
	flush_work(&mo->requests.work);
}

static int mo_run_listen(struct mo_display *mo, void *arg)
{
	mo_keys_add_listener(mo);
	return 0;
}

/* On I2C, keys are polled only from this call until the matching mo_stop_listening(). */
void mo_start_listening(struct mo_display *mo)
{
	if (mo_keys_need_listeners(mo))
		mo_request(mo, mo_run_listen, NULL);
}

static int mo_run_onewire(struct mo_display *mo, void *arg)
{
	const struct mo_onewire_request *r = arg;

	return mo_ask_onewire(&mo->link, r->op, r->args, r->len, r->reply);
}

/* @reply is for the packets or the bare bytes, or NULL if the command reads nothing. */
int mo_onewire_command(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		       struct mo_reply *reply)
{
	struct mo_onewire_request request = { op, args, len, reply };

	return mo_request(mo, mo_run_onewire, &request);
}

static int mo_run_read_fan(struct mo_display *mo, void *payload)
{
	return mo_ask_fan(&mo->link, *(u8 *)payload, payload);
}

/* @payload gets the MO_FAN_PAYLOAD bytes that the display gives for a fan's speed. */
int mo_read_fan(struct mo_display *mo, u8 fan, u8 *payload)
{
	*payload = fan;
	return mo_request(mo, mo_run_read_fan, payload);
}

static int mo_run_read_serial(struct mo_display *mo, void *number)
{
	return mo_ask_serial(&mo->link, number);
}

/* @number gets the MO_SERIAL_LEN bytes that a display with MO_F_LEGACY has stored. */
int mo_read_serial(struct mo_display *mo, u8 *number)
{
	return mo_request(mo, mo_run_read_serial, number);
}

static int mo_run_sound(struct mo_display *mo, void *length)
{
	/* Each try would take a timeout, and a late beep is of no use. */
	if (mo->link.write_failed)
		return -EIO;
	return mo_send1(&mo->link, MO_OP_BEEP, *(u8 *)length);
}

/* Beep for @length tenths of a second, whatever beep_ms says. */
int mo_sound_buzzer(struct mo_display *mo, u8 length)
{
	return mo_request(mo, mo_run_sound, &length);
}
