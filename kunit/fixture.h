/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share. */
#ifndef _MO_TEST_FIXTURE_H
#define _MO_TEST_FIXTURE_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "rig.h"

/* A string literal as a pointer and a length, so that it can hold zeros. */
#define BYTES(literal)	"" literal, sizeof(literal) - 1

/* What the user's glyphs read as: U+E000 and up. */
#define GLYPH_0		"\xee\x80\x80"
#define GLYPH_1		"\xee\x80\x81"
#define GLYPH_2		"\xee\x80\x82"
#define GLYPH_3		"\xee\x80\x83"
#define GLYPH_6		"\xee\x80\x86"
#define GLYPH_7		"\xee\x80\x87"

/* The end of an escape that defines a glyph, and how that then looks. */
#define HEART		"000a1f1f0e040000;"
#define HEART_LOOK	0x000a1f1f0e040000ULL
#define BOX		"1f1111111111111f;"
#define BOX_LOOK	0x1f1111111111111fULL
/* The look of a glyph whose eight rows are the same. */
#define STRIPES(row)	(0x0101010101010101ULL * (row))
/* Letters that need a slot each. */
#define EIGHT		"ąćčęěłńň"

/* What is written to a 20x4 display, and what it reads as, less trailing blanks and rows. */
struct example {
	const char *name;
	const char *input;
	size_t len;
	const char *screen;
};

#define EXAMPLE(name, input, screen)	{ name, BYTES(input), screen }

/* Two writes, and the bytes that draw the second. */
struct change {
	const char *name;
	const char *before;
	const char *after;
	const char *bytes;
	size_t len;
};

/* A suite's init: test->priv becomes a rig with a blank LK204-7T-1U. */
int fixture_init(struct kunit *test);

/* Start again with another display. A size of 0 is the model's own. */
void fixture_reset(struct kunit *test, const char *model, int cols, int rows);

/* Write, and draw the result with all checks. Return: MO_WANT_* bits. */
unsigned int fixture_write(struct kunit *test, const char *text);

/* Draw with the given checks, or end the test. */
void fixture_draw(struct kunit *test, unsigned int checks);

/* Return: what the screen reads as, in the form of struct example. */
const char *fixture_read(struct kunit *test);

/* Check an example, split in two at every byte and then a byte at a time. */
void fixture_example(struct kunit *test, const struct example *example, enum mo_mode mode);

#define EXPECT_SCREEN(screen)	KUNIT_EXPECT_STREQ(test, fixture_read(test), screen)

/* Expect the last frame to have been sent as exactly these bytes. */
void expect_sent(struct kunit *test, const char *bytes, size_t len);

static inline u64 look_at(struct kunit *test, int index)
{
	struct rig *r = test->priv;

	return glass_look(&r->glass, index);
}

static inline u32 random_below(struct rnd_state *rnd, u32 limit)
{
	return prandom_u32_state(rnd) % limit;
}

#endif
