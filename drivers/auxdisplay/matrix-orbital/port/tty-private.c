// SPDX-License-Identifier: GPL-2.0
/*
 * All that the driver does with the tty core's private state, for want of an interface. This
 * is also built for the line discipline alone.
 */
#include <linux/fs.h>
#include <linux/pid_namespace.h>

#include "tty-private.h"

#define MO_KTHREADD_PID		2

/* open() clears these flags and nothing reads them later, so they can mark open files. */
#define MO_SEEN			O_NOCTTY
#define MO_CALLED		O_EXCL

/*
 * A session leader that opens a tty without O_NOCTTY gets it as its controlling terminal, and
 * hangs it up by exiting. Any script that a service runs is such a leader, and would detach
 * the driver, or end the port for every other program. A driver cannot add that flag, since
 * the core restores the flags after its open(). But a tty that has a session is never taken,
 * so it gets the PID of kthreadd as one, to which no process belongs.
 *
 * A hangup and the last close end the reservation too.
 */
void mo_tty_reserve_session(struct tty_struct *tty, bool reserve)
{
	struct pid *nobody;

	rcu_read_lock();
	nobody = find_pid_ns(MO_KTHREADD_PID, &init_pid_ns);
	spin_lock_irq(&tty->ctrl.lock);
	if (reserve && !tty->ctrl.session) {
		tty->ctrl.session = get_pid(nobody);
	} else if (!reserve && tty->ctrl.session == nobody) {
		tty->ctrl.session = NULL;
		put_pid(nobody);
	}
	spin_unlock_irq(&tty->ctrl.lock);
	rcu_read_unlock();
}

/*
 * Only the last close ends TIOCEXCL, and none comes while ldattach has the tty open. A line
 * discipline is told neither of the ioctl nor of its program's end, so the lock is lifted early.
 */
void mo_tty_end_exclusion(struct tty_struct *tty)
{
	clear_bit(TTY_EXCLUSIVE, &tty->flags);
}

/*
 * Whether the core waits for all calls to end, in order to change the line discipline. It
 * leaves its flag set if it gives up, but holds the tty's lock only while it waits.
 */
bool mo_tty_is_changing(struct tty_struct *tty)
{
	return test_bit(TTY_LDISC_CHANGING, &tty->flags) && mutex_is_locked(&tty->legacy_mutex);
}

/* Whether more than one file is open on the tty. The caller holds its lock. */
bool mo_tty_is_shared(const struct tty_struct *tty)
{
	/* A pty counts its master too. */
	return tty->count > (tty->link ? 2 : 1);
}

/*
 * Whether the serial port is being shut down, though the tty and its line discipline will
 * stay. Files that were hung up count for the tty, but not for the serial port.
 */
bool mo_tty_outlives_close(const struct tty_struct *tty)
{
	return tty->closing && mo_tty_is_shared(tty);
}

/*
 * A line discipline is not told who opens or closes its tty. It can only count the files that
 * are open, and mark them for the next count. @caller may be NULL.
 */
struct mo_tty_files mo_tty_count_files(struct tty_struct *tty, const struct file *caller)
{
	struct mo_tty_files files = { };
	struct tty_file_private *entry;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		struct file *file = entry->file;

		/* One that is still being opened has the flags that its program gave. */
		if (!(file->f_mode & FMODE_OPENED) || tty_hung_up_p(file))
			continue;
		files.open++;
		files.readable += !!(file->f_mode & FMODE_READ);
		spin_lock(&file->f_lock);
		files.seen += !!(file->f_flags & MO_SEEN);
		files.called += !!(file->f_flags & MO_CALLED);
		file->f_flags |= MO_SEEN | (file == caller ? MO_CALLED : 0);
		files.caller_reads |= file->f_flags & MO_CALLED && file->f_mode & FMODE_READ;
		spin_unlock(&file->f_lock);
	}
	spin_unlock(&tty->files_lock);
	return files;
}

/*
 * A tty's driver is not told of reads, polls or flushes of input, nor of who writes. So its
 * N_TTY gets @wrappers, which keep no data of their own, and can therefore take its place at
 * any time under the tty's lock.
 */
void mo_tty_wrap_n_tty(struct tty_struct *tty, struct tty_ldisc_ops *wrappers)
{
	if (tty->ldisc && tty->ldisc->ops->num == N_TTY)
		WRITE_ONCE(tty->ldisc->ops, wrappers);
}
