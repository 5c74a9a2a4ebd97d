/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver's pure sources take from the kernel's headers, for a build on the host. */
#ifndef _MO_FUZZ_KERNEL_H
#define _MO_FUZZ_KERNEL_H

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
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

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	(BIT((high) + 1) - BIT(low))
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
#define DIV_ROUND_UP(n, d)	({ typeof(d) _d = (d); ((n) + _d - 1) / _d; })
#define DIV_ROUND_CLOSEST(n, d)	({ typeof(d) _d = (d); ((n) + _d / 2) / _d; })
#define min(a, b)	({ typeof(a) _a = (a); typeof(b) _b = (b); _a < _b ? _a : _b; })
#define max(a, b)	({ typeof(a) _x = (a); typeof(b) _y = (b); _x > _y ? _x : _y; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(n, low, high)	min(max(n, low), high)
#define fallthrough		__attribute__((__fallthrough__))

#endif
