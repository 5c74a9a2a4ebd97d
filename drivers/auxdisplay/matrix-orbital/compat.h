/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the supported kernels, 6.1 and later. */
#ifndef _MO_COMPAT_H
#define _MO_COMPAT_H

#include <linux/version.h>

#define MO_KERNEL_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if MO_KERNEL_BEFORE(6, 3)
#define MO_I2C_PROBE			probe_new
#else
#define MO_I2C_PROBE			probe
#endif

#if MO_KERNEL_BEFORE(6, 4)
#include <linux/kernel.h>
#else
#include <linux/hex.h>
#endif

#if MO_KERNEL_BEFORE(6, 6)
#define MO_LDISC_FLAG			char
#define MO_LDISC_COUNT			int
#define MO_TTY_WRITTEN			int
#else
#define MO_LDISC_FLAG			u8
#define MO_LDISC_COUNT			size_t
#define MO_TTY_WRITTEN			ssize_t
#endif

#if MO_KERNEL_BEFORE(6, 8)
#define MO_SERDEV_COUNT			int
#elif MO_KERNEL_BEFORE(6, 9)
#define MO_SERDEV_COUNT			ssize_t
#else
#define MO_SERDEV_COUNT			size_t
#endif

/*
 * For a chip that has "names", gpiolib looks at every other chip. That oopses on one that
 * has been removed while a program had it open, as happens when a display is unplugged.
 */
#define MO_GPIO_NAMES_CAN_OOPS		MO_KERNEL_BEFORE(6, 9)

#if MO_KERNEL_BEFORE(6, 10)
#define MO_BACKLIGHT_CONTROLS		check_fb
#define MO_BACKLIGHT_SCREEN		fb_info
#define MO_BACKLIGHT_BOOL		int
#else
#define MO_BACKLIGHT_CONTROLS		controls_device
#define MO_BACKLIGHT_SCREEN		device
#define MO_BACKLIGHT_BOOL		bool
#endif

#if MO_KERNEL_BEFORE(6, 17)
#define MO_GPIO_SET_TYPE		void
#else
#define MO_GPIO_SET_TYPE		int
#endif

/* Its argument came in 6.15 and was backported, so the version does not tell. */
#define MO_CHARLCD_ALLOC_AS(...)						\
	__builtin_choose_expr(__same_type(charlcd_alloc, struct charlcd *(__VA_ARGS__)), \
			      charlcd_alloc, (struct charlcd *(*)(__VA_ARGS__))NULL)
#define mo_charlcd_alloc()							\
	__builtin_choose_expr(__same_type(charlcd_alloc, struct charlcd *(void)),	\
			      MO_CHARLCD_ALLOC_AS(void)(), MO_CHARLCD_ALLOC_AS(unsigned int)(0))

#endif
