// SPDX-License-Identifier: GPL-2.0
/*
 * The request worker.
 *
 * A caller that needs the wire does not take the link's lock: if it were starved,
 * stopped or slow while holding that, the whole display would stand still. It
 * queues a request on its own stack and sleeps, and this worker does the job.
 */
#include <linux/completion.h>
#include <linux/sched.h>

#include "private.h"

/**
 * struct mo_request - one caller's job
 * @node: its place in the queue
 * @run: the job
 * @arg: its argument
 * @result: what it returned
 * @done: the caller waits for this
 */
struct mo_request {
	struct list_head node;
	int (*run)(struct mo_display *mo, void *arg);
	void *arg;
	int result;
	struct completion *done;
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

void mo_requests_close(struct mo_display *mo)
{
	spin_lock_irq(&mo->lock);
	mo->requests.closed = true;
	spin_unlock_irq(&mo->lock);
	flush_work(&mo->requests.work);
}
