/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _MO_TTY_PRIVATE_H
#define _MO_TTY_PRIVATE_H

#include <linux/tty.h>

/* Counts of a tty's open files. */
struct mo_tty_files {
	unsigned int open;
	unsigned int readable;
	unsigned int seen;	/* were open at an earlier count */
	unsigned int called;	/* have been the caller of an earlier count */
	bool caller_reads;	/* a caller, now or earlier, is open for reading */
};

void mo_tty_reserve_session(struct tty_struct *tty, bool reserve);
void mo_tty_end_exclusion(struct tty_struct *tty);
bool mo_tty_is_changing(struct tty_struct *tty);
bool mo_tty_is_shared(const struct tty_struct *tty);
bool mo_tty_outlives_close(const struct tty_struct *tty);
struct mo_tty_files mo_tty_count_files(struct tty_struct *tty, const struct file *caller);
void mo_tty_wrap_n_tty(struct tty_struct *tty, struct tty_ldisc_ops *wrappers);

#endif
