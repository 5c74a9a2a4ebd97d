/* SPDX-License-Identifier: GPL-2.0 */
/* The files in tests/bench/workloads/ as strings, for one source file to include. */
#ifndef _MO_TEST_WORKLOADS_H
#define _MO_TEST_WORKLOADS_H

asm(".pushsection .rodata\n"
	".irp name, clock, dashboard, menu, marquee, log, pages\n"
	"workload_\\name: .incbin \"\\name\\().txt\"\n"
	".byte 0\n"
	".endr\n"
	".popsection");

extern const char workload_clock[], workload_dashboard[], workload_menu[];
extern const char workload_marquee[], workload_log[], workload_pages[];

#endif
