/* SPDX-License-Identifier: GPL-2.0 */
/* What the pure sources and their suites take from the kernel's headers, for the host. */
#ifndef _MO_HOST_KERNEL_H
#define _MO_HOST_KERNEL_H

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <asm/types.h>

#define s8			__s8
#define u8			__u8
#define u16			__u16
#define u32			__u32
#define u64			__u64
#define U8_MAX			0xff
#define U16_MAX			0xffff
#define U32_MAX			0xffffffffU

/* The kernel's looks at the low byte alone. */
#undef isxdigit
#define isxdigit(c)		((isxdigit)((u8)(c)))

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	(BIT((high) + 1) - BIT(low))
#define hweight8(word)		__builtin_popcount((u8)(word))
#define hweight64(word)		__builtin_popcountll(word)
#define __ffs(word)		__builtin_ctzl(word)
#define __fls(word)		(__LONG_WIDTH__ - 1 - __builtin_clzl(word))
#define FIELD_GET(mask, word)	({ u32 _m = (mask); ((word) & _m) >> __ffs(_m); })
#define FIELD_PREP(mask, value)	({ u32 _m = (mask); (u32)(value) << __ffs(_m) & _m; })

/* A flag a byte will do here. */
#define DECLARE_BITMAP(name, bits)	u8 name[bits]
#define test_bit(n, map)	((map)[n] != 0)
#define __set_bit(n, map)	((map)[n] = 1)
#define __clear_bit(n, map)	((map)[n] = 0)

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))
#define DIV_ROUND_UP(n, d)	({ typeof(d) _d = (d); ((n) + _d - 1) / _d; })
#define DIV_ROUND_CLOSEST(n, d)	({ typeof(d) _d = (d); ((n) + _d / 2) / _d; })
#define min(a, b)	({ typeof(a) _a = (a); typeof(b) _b = (b); _a < _b ? _a : _b; })
#define max(a, b)	({ typeof(a) _x = (a); typeof(b) _y = (b); _x > _y ? _x : _y; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(n, low, high)	min(max(n, low), high)
#define fallthrough		__attribute__((__fallthrough__))

static inline const void *memchr_inv(const void *start, int byte, size_t len)
{
	const u8 *at;

	for (at = start; len; at++, len--)
		if (*at != (u8)byte)
			return at;
	return NULL;
}

static inline int vscnprintf(char *text, size_t size, const char *format, va_list args)
{
	return size ? min_t(size_t, vsnprintf(text, size, format, args), size - 1) : 0;
}

static inline int scnprintf(char *text, size_t size, const char *format, ...)
{
	va_list args;
	int len;

	va_start(args, format);
	len = vscnprintf(text, size, format, args);
	va_end(args);
	return len;
}

#define kzalloc(size, ...)	calloc(1, size)
#define kfree			free

#define MODULE_DESCRIPTION(...)
#define MODULE_LICENSE(...)

/* L'Ecuyer's LFSR113, as in the kernel, so that a seed gives the same case here and there. */
struct rnd_state {
	u32 word[4];
};

void prandom_seed_state(struct rnd_state *state, u64 seed);
u32 prandom_u32_state(struct rnd_state *state);

#endif
