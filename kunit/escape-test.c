// SPDX-License-Identifier: GPL-2.0
/* For each escape: whether raw mode has it, and whether its writer keeps the position. */
#include "fixture.h"

/* A full screen, with a saved position and the cursor in the second row. It ends in text. */
#define START		"abcd\nefgh\nijkl\nmnop\e[3;4H\e7\e[2;2Hf"

#define RAW		BIT(0)	/* it works in raw mode */
#define PLACES		BIT(1)	/* the writer's next text lands where it put the cursor */
#define EITHER		BIT(2)	/* it moves the cursor, but the manual calls that no position */

#define ESCAPE(before, escape, flags)	{ #escape, START before, "\e" escape, flags }

static const struct escape {
	const char *name;
	const char *before;	/* gives the escape something to change */
	const char *input;
	unsigned int flags;
} escapes[] = {
	/* From Documentation/terminal.rst */
	ESCAPE("", "[1;2H", RAW | PLACES),
	ESCAPE("", "[1;2f", PLACES),
	ESCAPE("", "[3d", PLACES),
	ESCAPE("", "[5G", PLACES),
	ESCAPE("", "[A", RAW | PLACES),
	ESCAPE("", "[B", RAW | PLACES),
	ESCAPE("", "[C", RAW | PLACES),
	ESCAPE("", "[D", RAW | PLACES),
	ESCAPE("", "[E", PLACES),
	ESCAPE("", "[F", PLACES),
	ESCAPE("", "7", 0),
	ESCAPE("", "8", PLACES),
	ESCAPE("", "[s", 0),
	ESCAPE("", "[u", PLACES),
	ESCAPE("", "[K", RAW),
	ESCAPE("", "[J", RAW),
	ESCAPE("", "[X", 0),
	ESCAPE("", "[@", 0),
	ESCAPE("", "[P", 0),
	ESCAPE("", "[1L", 0),
	ESCAPE("", "[M", 0),
	ESCAPE("", "[2;3r", EITHER),
	ESCAPE("", "D", PLACES),
	ESCAPE("", "M", PLACES),
	ESCAPE("", "E", PLACES),
	ESCAPE("", "[?25h", RAW),
	ESCAPE("\e[?7h", "[?7l", RAW),
	ESCAPE("", "c", EITHER),

	/* The Linux console's other names for G, C and B */
	ESCAPE("", "[5`", PLACES),
	ESCAPE("", "[a", PLACES),
	ESCAPE("", "[e", PLACES),

	/* From Documentation/language.rst */
	ESCAPE("", "[Lx5;", RAW | PLACES),
	ESCAPE("", "[Ly2;", RAW | PLACES),
	ESCAPE("", "[Ll", RAW | EITHER),
	ESCAPE("", "[Lr", RAW | EITHER),
	ESCAPE("", "[Lk", RAW),
	ESCAPE("", "[LL", RAW),
	ESCAPE("", "[LR", RAW),
	ESCAPE("\e[Ld", "[LD", RAW),
	ESCAPE("", "[Ld", RAW),
	ESCAPE("", "[LC", RAW),
	ESCAPE("\e[LC", "[Lc", RAW),
	ESCAPE("", "[LB", RAW),
	ESCAPE("\e[LB", "[Lb", RAW),
	ESCAPE("", "[L+", RAW),
	ESCAPE("", "[L-", RAW),
	ESCAPE("", "[L*", RAW),
	ESCAPE("", "[LG01f;", RAW),
	ESCAPE("", "[LI", RAW | EITHER),
	ESCAPE("", "[LT", 0),
	ESCAPE("\e[LT", "[Lt", 0),
	ESCAPE("", "[LS", RAW),
	ESCAPE("\e[LS", "[Ls", RAW),
	ESCAPE("", "[LH5;", RAW),
	ESCAPE("", "[Lh5;", RAW),
	ESCAPE("", "[LV5;", RAW),
	ESCAPE("", "[Lv5;", RAW),
	ESCAPE("", "[LM5;", RAW),
	ESCAPE("", "[LZ5;", RAW),
	ESCAPE("", "[LK1;", RAW),
};

KUNIT_ARRAY_PARAM_DESC(escape, escapes, name);

static bool has_an_effect(struct kunit *test, enum mo_mode mode)
{
	struct mo_screen *old = kunit_kzalloc(test, sizeof(*old), GFP_KERNEL);
	const struct escape *e = test->param_value;
	struct rig *r = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, old);
	fixture_reset(test, "lk204-7t-1u", 0, 0);
	fixture_write(test, e->before);
	r->screen.mode = mode;
	/* The screen remembers which rows the last write drew. */
	fixture_write(test, "");
	memcpy(old, &r->screen, sizeof(*old));
	return rig_write(r, e->input, strlen(e->input)) || memcmp(old, &r->screen, sizeof(*old));
}

static void raw_mode_has_those_that_are_marked(struct kunit *test)
{
	const struct escape *e = test->param_value;

	KUNIT_EXPECT_TRUE(test, has_an_effect(test, MO_MODE_TEXT));
	KUNIT_EXPECT_EQ(test, has_an_effect(test, MO_MODE_RAW), !!(e->flags & RAW));
}

/* Whether the text after @input lands where it asked, rather than where another writer went. */
static bool keeps_its_position(struct kunit *test, const char *before, const char *input)
{
	struct rig *r = test->priv;
	struct mo_parser other = {};
	unsigned int x, y;

	fixture_reset(test, "lk204-7t-1u", 0, 0);
	rig_write(r, before, strlen(before));
	rig_write(r, input, strlen(input));
	x = r->screen.x;
	y = r->screen.y;
	rig_write_as(r, &other, BYTES("\e[4;10H"));
	rig_write(r, BYTES("X"));
	if (r->screen.cell[y * 20 + x] == 'X')
		return true;
	KUNIT_EXPECT_EQ(test, r->screen.cell[3 * 20 + 9], 'X');
	return false;
}

static void only_a_position_is_kept_for_its_writer(struct kunit *test)
{
	const struct escape *e;

	for (e = escapes; e < escapes + ARRAY_SIZE(escapes); e++)
		if (!(e->flags & EITHER))
			KUNIT_EXPECT_EQ_MSG(test, keeps_its_position(test, e->before, e->input),
					    !!(e->flags & PLACES), "%s", e->name);
	KUNIT_EXPECT_FALSE(test, keeps_its_position(test, START, "\e[Lx;"));
	KUNIT_EXPECT_FALSE(test, keeps_its_position(test, START, "\e[Ly;"));
	/* Digits use a position up, as text does. */
	KUNIT_EXPECT_FALSE(test, keeps_its_position(test, START, "\e[H\e[LM5;"));
}

static struct kunit_case escape_cases[] = {
	KUNIT_CASE_PARAM(raw_mode_has_those_that_are_marked, escape_gen_params),
	KUNIT_CASE(only_a_position_is_kept_for_its_writer),
	{}
};

static struct kunit_suite escape_suite = {
	.name = "mo-escape",
	.init = fixture_init,
	.test_cases = escape_cases,
};

kunit_test_suite(escape_suite);
