// SPDX-License-Identifier: GPL-2.0
/* /dev/lcd: a write edits the screen copy, and never waits for the wire. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "../screen/language.h"
#include "../display/parts.h"

#define MO_WRITE_ATOMIC		4096

/**
 * struct mo_file - one opener
 * @mo: the display, of which it holds a reference
 * @lock: guards the rest against threads that share the file; outside screen_lock
 * @parser: its unfinished escape or character
 * @text_len: bytes in @text
 * @text: the screen as it was at the start of reading
 * @chunk: a write on its way in, so that no page fault holds up other writers
 */
struct mo_file {
	struct mo_display *mo;
	struct mutex lock;	/* see above */
	struct mo_parser parser;
	size_t text_len;
	u8 text[MO_FRAME_TEXT_MAX];
	u8 *chunk;
};

static int mo_node_open(struct inode *inode, struct file *file)
{
	struct mo_display *mo = container_of(file->private_data, struct mo_display, misc);
	struct mo_file *f = kzalloc(sizeof(*f), GFP_KERNEL_ACCOUNT);

	if (!f)
		return -ENOMEM;
	f->chunk = kmalloc(MO_WRITE_ATOMIC, GFP_KERNEL_ACCOUNT);
	if (!f->chunk) {
		kfree(f);
		return -ENOMEM;
	}

	/* misc_deregister() waits for this function, so the display is still there. */
	kref_get(&mo->ref);
	f->mo = mo;
	mutex_init(&f->lock);
	file->private_data = f;
	return 0;
}

static int mo_show_held_bytes(struct mo_file *f)
{
	struct mo_display *mo = f->mo;
	int err = 0;

	mutex_lock(&mo->screen_lock);
	if (mo->gone)
		err = -ENODEV;
	else if (mo_parse_flush(&f->parser, &mo->screen))
		mo_screen_edited(mo);
	mutex_unlock(&mo->screen_lock);
	return err;
}

static int mo_node_release(struct inode *inode, struct file *file)
{
	struct mo_file *f = file->private_data;

	mo_show_held_bytes(f);
	mo_display_put(f->mo);
	kfree(f->chunk);
	kfree(f);
	return 0;
}

static int mo_apply_chunk(struct mo_file *f, size_t len)
{
	struct mo_display *mo = f->mo;
	unsigned int wants;
	int err = 0;

	mutex_lock(&mo->screen_lock);
	if (mo->gone) {
		err = -ENODEV;
	} else if (READ_ONCE(mo->eeprom.lock) & MO_LOCK_TEXT) {
		err = -EPERM;
	} else {
		wants = mo_parse(&f->parser, &mo->screen, f->chunk, len);
		if (wants & (MO_WANT_LIGHT_ON | MO_WANT_LIGHT_OFF))
			mo_light_switch(mo, wants & MO_WANT_LIGHT_ON);
		if (wants & MO_WANT_FLASH)
			mo_light_flash(mo);
		mo_screen_edited(mo);
	}
	mutex_unlock(&mo->screen_lock);
	return err;
}

static ssize_t mo_node_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct mo_file *f = iocb->ki_filp->private_data;
	ssize_t done = 0;
	int err;

	err = mutex_lock_killable(&f->lock);
	if (err)
		return err;

	while (!err && iov_iter_count(from)) {
		size_t len = min_t(size_t, iov_iter_count(from), MO_WRITE_ATOMIC);

		err = copy_from_iter_full(f->chunk, len, from) ? mo_apply_chunk(f, len) : -EFAULT;
		if (!err)
			done += len;
		/* Other signals wait: few programs are ready for a short write here. */
		if (fatal_signal_pending(current))
			err = -EINTR;
		if (iov_iter_count(from))
			cond_resched();
	}
	mutex_unlock(&f->lock);
	return done ?: err;
}

static ssize_t mo_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct mo_file *f = file->private_data;
	struct mo_display *mo = f->mo;
	ssize_t result;

	result = mutex_lock_killable(&f->lock);
	if (result)
		return result;

	mutex_lock(&mo->screen_lock);
	if (mo->gone)
		result = -ENODEV;
	else if (!*pos || !f->text_len)
		f->text_len = mo_frame_text(&mo->screen, f->text);
	mutex_unlock(&mo->screen_lock);

	if (!result)
		result = simple_read_from_buffer(buf, count, pos, f->text, f->text_len);
	mutex_unlock(&f->lock);
	return result;
}

static int mo_node_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct mo_file *f = file->private_data;
	int err;

	err = mutex_lock_killable(&f->lock);
	if (err)
		return err;
	err = mo_show_held_bytes(f);
	mutex_unlock(&f->lock);

	if (!err)
		err = mo_paint_flush(f->mo);
	return READ_ONCE(f->mo->state.stopping) ? -ENODEV : err;
}

static __poll_t mo_node_poll(struct file *file, poll_table *wait)
{
	struct mo_file *f = file->private_data;

	poll_wait(file, &f->mo->hangup, wait);
	if (READ_ONCE(f->mo->gone))
		return EPOLLHUP | EPOLLERR;
	return EPOLLIN | EPOLLRDNORM | EPOLLOUT | EPOLLWRNORM;
}

static const struct file_operations mo_node_fops = {
	.owner = THIS_MODULE,
	.open = mo_node_open,
	.release = mo_node_release,
	.write_iter = mo_node_write,
	.read = mo_node_read,
	.fsync = mo_node_fsync,
	.poll = mo_node_poll,
	.llseek = no_seek_end_llseek,
};

static int mo_node_add(struct mo_display *mo)
{
	int err;

	if (mo->charlcd)
		return -EOPNOTSUPP;

	mo->misc = (struct miscdevice){
		.minor = mo->id ? MISC_DYNAMIC_MINOR : LCD_MINOR,
		.name = mo->name,
		.fops = &mo_node_fops,
		.parent = mo->dev,
		.groups = mo_groups,
	};
	err = misc_register(&mo->misc);
	if (!err)
		mo->attrs = mo->misc.this_device;
	return err;
}

static void mo_node_remove(struct mo_display *mo)
{
	mo->attrs = NULL;
	misc_deregister(&mo->misc);

	mutex_lock(&mo->screen_lock);
	WRITE_ONCE(mo->gone, true);
	mutex_unlock(&mo->screen_lock);
	wake_up_interruptible_all(&mo->hangup);
}

const struct mo_part mo_node_part = { .add = mo_node_add, .remove = mo_node_remove };
