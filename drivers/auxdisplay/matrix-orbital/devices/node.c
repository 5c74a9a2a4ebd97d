// SPDX-License-Identifier: GPL-2.0
/* /dev/lcd: a write edits the screen copy, and never waits for the wire. */
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/termios.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "../screen/frame.h"
#include "../screen/language.h"
#include "devices.h"

#define MO_WRITE_ATOMIC		4096
#define MO_WRITE_ON_STACK	192	/* enough for a screenful of plain text */

/* This outlives the node for as long as a program has it open. */
struct mo_node {
	struct mo_attrs attrs;		/* holds a reference to the display */
	struct kref ref;		/* held by the display, and by each open file */
	wait_queue_head_t hangup;	/* woken when the node is removed */
	u8 hinted;			/* BIT() of each enum mo_hint that has been logged */
	bool gone;			/* removed; this and hinted are under mo_text_lock() */
};

struct mo_file {
	struct mo_node *node;
	struct mutex lock;		/* guards the rest against threads that share the file */
	struct mo_parser parser;	/* keeps an unfinished escape or character */
	struct mo_screen screen;	/* a copy, during a read */
	size_t text_len;
	u8 text[MO_FRAME_TEXT_MAX];	/* the screen as it was when reading began */
	u8 *chunk;	/* bytes are copied here first, so that no page fault holds up others */
};

static void mo_node_free(struct kref *ref)
{
	struct mo_node *node = container_of(ref, struct mo_node, ref);

	mo_display_put(node->attrs.mo);
	kfree(node);
}

static int mo_node_open(struct inode *inode, struct file *file)
{
	struct mo_node *node = container_of(file->private_data, struct mo_node, attrs.misc);
	struct mo_file *f = kzalloc(sizeof(*f), GFP_KERNEL_ACCOUNT);

	if (!f)
		return -ENOMEM;
	f->chunk = kmalloc(MO_WRITE_ATOMIC, GFP_KERNEL_ACCOUNT);
	if (!f->chunk) {
		kfree(f);
		return -ENOMEM;
	}

	/* misc_deregister() waits for this function, so the node is still there. */
	kref_get(&node->ref);
	f->node = node;
	mutex_init(&f->lock);
	file->private_data = f;
	return 0;
}

/* Return the draft, or NULL with no edit open if the node has been removed. */
static struct mo_screen *mo_begin_edit(struct mo_node *node)
{
	struct mo_screen *draft = mo_text_begin(node->attrs.mo);

	if (!node->gone)
		return draft;
	mo_text_cancel(node->attrs.mo);
	return NULL;
}

static void mo_log_hints(struct mo_file *f)
{
	static const char *const hints[MO_HINTS] = {
		[MO_HINT_NOT_UTF8] =
			"bytes that are not UTF-8 show as ROM codes; for Windows-1252, set the attribute mode to latin1",
		[MO_HINT_RETURN] =
			"text was written over after a carriage return; a line must end in LF or CR LF",
		[MO_HINT_ZERO] =
			"byte 0 shows glyph 0, which is not defined; text in UTF-16 needs a byte-order mark",
	};
	struct mo_node *node = f->node;
	unsigned int hint;

	for (hint = 0; hint < MO_HINTS; hint++)
		if (f->parser.hints & ~node->hinted & BIT(hint))
			dev_info(mo_dev(node->attrs.mo), "%s: %s\n", node->attrs.misc.name,
				 hints[hint]);
	node->hinted |= f->parser.hints;
}

/* Bytes that began a UTF-8 character which never ended are shown as ROM codes. */
static int mo_show_held_bytes(struct mo_file *f)
{
	struct mo_display *mo = f->node->attrs.mo;
	struct mo_screen *draft = mo_begin_edit(f->node);

	if (!draft)
		return -ENODEV;
	if (mo_parse_flush(&f->parser, draft)) {
		mo_log_hints(f);
		mo_text_commit(mo);
	} else {
		mo_text_cancel(mo);
	}
	return 0;
}

static int mo_node_release(struct inode *inode, struct file *file)
{
	struct mo_file *f = file->private_data;

	mo_show_held_bytes(f);
	kref_put(&f->node->ref, mo_node_free);
	kfree(f->chunk);
	kfree(f);
	return 0;
}

static int mo_apply_chunk(struct mo_file *f, const u8 *bytes, size_t len, unsigned int ends)
{
	struct mo_display *mo = f->node->attrs.mo;
	struct mo_screen *draft = mo_begin_edit(f->node);
	unsigned int wants;

	if (!draft)
		return -ENODEV;
	if (mo_get_data_lock(mo) & MO_LOCK_TEXT) {
		mo_text_cancel(mo);
		return -EPERM;
	}

	wants = mo_parse(&f->parser, draft, bytes, len, ends);
	if (f->parser.hints)
		mo_log_hints(f);
	if (wants & (MO_WANT_LIGHT_ON | MO_WANT_LIGHT_OFF))
		mo_light_switch(mo, wants & MO_WANT_LIGHT_ON);
	if (wants & MO_WANT_FLASH)
		mo_light_flash(mo);
	mo_text_commit(mo);
	return 0;
}

static ssize_t mo_write_chunks(struct mo_file *f, struct iov_iter *from)
{
	ssize_t done = 0;
	int err;

	err = mutex_lock_killable(&f->lock);
	if (err)
		return err;

	while (!err && iov_iter_count(from)) {
		size_t len = min_t(size_t, iov_iter_count(from), MO_WRITE_ATOMIC);
		unsigned int ends = (done ? 0 : MO_WRITE_START) |
				    (len == iov_iter_count(from) ? MO_WRITE_END : 0);

		err = copy_from_iter_full(f->chunk, len, from) ?
		      mo_apply_chunk(f, f->chunk, len, ends) : -EFAULT;
		if (!err)
			done += len;
		/* Other signals wait: few programs are ready for a short write here. */
		if (fatal_signal_pending(current))
			err = -EINTR;
		cond_resched();
	}
	mutex_unlock(&f->lock);
	return done ?: err;
}

static ssize_t mo_node_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	return mo_write_chunks(iocb->ki_filp->private_data, from);
}

/* Most writes are a frame or less, which is cheaper without an iterator and on the stack. */
static ssize_t mo_node_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct mo_file *f = file->private_data;
	u8 bytes[MO_WRITE_ON_STACK];
	struct iov_iter from;
	int err;

	if (!len || len > sizeof(bytes)) {
		iov_iter_ubuf(&from, ITER_SOURCE, (void __user *)buf, len);
		return mo_write_chunks(f, &from);
	}
	if (copy_from_user(bytes, buf, len))
		return -EFAULT;

	err = mutex_lock_killable(&f->lock);
	if (err)
		return err;
	err = mo_apply_chunk(f, bytes, len, MO_WRITE_START | MO_WRITE_END);
	mutex_unlock(&f->lock);
	return err ?: len;
}

static ssize_t mo_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct mo_file *f = file->private_data;
	ssize_t result;

	if (READ_ONCE(f->node->gone))
		return -ENODEV;
	result = mutex_lock_killable(&f->lock);
	if (result)
		return result;

	if (!*pos || !f->text_len) {
		mo_text_get(f->node->attrs.mo, &f->screen);
		f->text_len = mo_frame_text(&f->screen, f->text);
	}
	result = simple_read_from_buffer(buf, count, pos, f->text, f->text_len);
	mutex_unlock(&f->lock);
	return result;
}

static int mo_node_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct mo_file *f = file->private_data;
	struct mo_display *mo = f->node->attrs.mo;
	int err;

	err = mutex_lock_killable(&f->lock);
	if (err)
		return err;
	err = mo_show_held_bytes(f);
	mutex_unlock(&f->lock);

	if (!err)
		err = mo_flush(mo);
	return mo_stopping(mo) ? -ENODEV : err;
}

static __poll_t mo_node_poll(struct file *file, poll_table *wait)
{
	struct mo_file *f = file->private_data;

	poll_wait(file, &f->node->hangup, wait);
	if (READ_ONCE(f->node->gone))
		return EPOLLHUP | EPOLLERR;
	return EPOLLIN | EPOLLRDNORM | EPOLLOUT | EPOLLWRNORM;
}

/* No TCGETS: were the node a tty, stdio would cut frames into lines, and git start a pager. */
static long mo_node_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct mo_file *f = file->private_data;
	const struct mo_caps *caps = mo_caps(f->node->attrs.mo);
	struct winsize size = { .ws_row = caps->rows, .ws_col = caps->cols };

	if (command != TIOCGWINSZ)
		return -ENOTTY;
	if (READ_ONCE(f->node->gone))
		return -ENODEV;
	return copy_to_user((void __user *)arg, &size, sizeof(size)) ? -EFAULT : 0;
}

static const struct file_operations mo_node_fops = {
	.owner = THIS_MODULE,
	.open = mo_node_open,
	.release = mo_node_release,
	.write = mo_node_write,
	.write_iter = mo_node_write_iter,
	.read = mo_node_read,
	.fsync = mo_node_fsync,
	.poll = mo_node_poll,
	.unlocked_ioctl = mo_node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.llseek = no_seek_end_llseek,
};

static void *mo_node_add(struct mo_display *mo)
{
	struct mo_node *node;
	int err;

	if (mo_charlcd_serves(mo))
		return ERR_PTR(-EOPNOTSUPP);
	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return ERR_PTR(-ENOMEM);

	mo_display_get(mo);
	kref_init(&node->ref);
	init_waitqueue_head(&node->hangup);
	node->attrs.mo = mo;
	node->attrs.misc = (struct miscdevice){
		.minor = mo_id(mo) ? MISC_DYNAMIC_MINOR : LCD_MINOR,
		.name = mo_name(mo),
		.fops = &mo_node_fops,
		.parent = mo_dev(mo),
		.groups = mo_groups,
	};
	err = misc_register(&node->attrs.misc);
	if (!err)
		return node;
	kref_put(&node->ref, mo_node_free);
	return ERR_PTR(err);
}

static void mo_node_remove(void *data)
{
	struct mo_node *node = data;

	misc_deregister(&node->attrs.misc);

	/* Under the writers' lock, so that each write either fails or is sent before the end. */
	mo_text_lock(node->attrs.mo);
	WRITE_ONCE(node->gone, true);
	mo_text_unlock(node->attrs.mo);
	wake_up_interruptible_all(&node->hangup);
	kref_put(&node->ref, mo_node_free);
}

static void mo_node_responding_changed(void *data)
{
	struct mo_node *node = data;

	sysfs_notify(&node->attrs.misc.this_device->kobj, NULL, "responding");
}

const struct mo_part mo_node_part = {
	.name = "node",
	.essential = true,
	.add = mo_node_add,
	.remove = mo_node_remove,
	.responding_changed = mo_node_responding_changed,
};
