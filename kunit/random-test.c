// SPDX-License-Identifier: GPL-2.0
/* Properties of the language and the planner, on seeded random programs. */
#include "fixture.h"

#define PROGRAM_MAX	512
#define SEEDS		640	/* twice every size, and as many with the models' own */

struct program {
	struct rnd_state rnd;
	char text[PROGRAM_MAX];
	int len;
	u8 figure;		/* the kind that most figures are, so that they meet */
};

static const char *const words[] = {
	"a", "bc", "Temp 51", "    ", "0123456789abcdefghij", "\n", "\n", "\r", "\r\n", "\b", "\t",
	"\f", "\1", "\2", "\6", "\7", "\xfe", "\xfe\x57\x01", "\\~", "\xcc\x81", "\xe2\x82",
	"°", "ü", "€", "ąćč", "ęěłńň", "řš", "▁▂▃", "▅▇█", "中",
	"Съешь же", "ещё этих", "мягких", "ФРАНЦУЗСКИХ",
	"булок ДЮЖИНУ", "ξεσκεπάζω", "ΨΥΧΉ",
	"ジ℃", "\n\n", "\t\n", "\e[LT", "\e[LT", "\e[Lt", "\e[2P", "\e[3@", "\e[2X", "\e[M",
	"\e[1L", "\eM", "\eD", "\e7", "\e8", "\e[2d", "\e[7G",
	"\e[H", "\e[K", "\e[1K", "\e[J", "\e[1J",
	"\e[A", "\e[B", "\e[3C", "\e[2D", "\e[31m", "\e[?7h", "\e[?7l", "\e[LS", "\e[Ls",
	"\e[Ll", "\e[Lr", "\e[Lk", "\e[LC", "\e[Lc", "\e[LB", "\e[Lb",
};

static const char *const rare_words[] = {
	"\e[LI", "\e[LI", "\e[LI", "\e[Ld", "\e[LD", "\e[LD", "\e[LL", "\e[LR", "\e[LK1;",
	"\e[LK4;", "\e", "\e[", "\e[L", "\e[Lx", "\e]", "\e[2;3r", "\e[r", "\ec", "\e]P12",
	"\e[LM-1:2;", "\e[LZ 3.4;",
};

static __printf(2, 3) void add(struct program *p, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	p->len += vscnprintf(p->text + p->len, PROGRAM_MAX - p->len, format, args);
	va_end(args);
}

static void add_word(struct program *p, const struct mo_caps *caps)
{
	struct rnd_state *rnd = &p->rnd;
	u32 a = prandom_u32_state(rnd), b = prandom_u32_state(rnd);

	switch (random_below(rnd, 32)) {
	case 0 ... 5:
		add(p, "\e[Lx%uy%u;", a % (caps->cols + 1), b % caps->rows);
		break;
	case 6 ... 10:
		/* A third of the programs have no figures, which leaves them their slots. */
		if (p->figure < 6)
			add(p, "\e[L%c%u;", "HhVvMZ"[b % 8 ? p->figure ^ (b % 16 == 1) : b / 8 % 6],
			    a % 40);
		break;
	case 11:
		add(p, "\e[LG%u%08x%08x;", random_below(rnd, 8), a, b);
		break;
	case 12:
		add(p, "%s", rare_words[a % ARRAY_SIZE(rare_words)]);
		break;
	case 13:
		p->text[p->len++] = a;
		break;
	default:
		add(p, "%s", words[a % ARRAY_SIZE(words)]);
	}
}

static void next_write(struct program *p, const struct mo_caps *caps)
{
	int count = 1 + random_below(&p->rnd, 12);

	for (p->len = 0; count; count--)
		add_word(p, caps);
}

static void start(struct kunit *test, struct program *p, int seed)
{
	static const char *const models[] = {
		"lk204-7t-1u", "lk402-25", "vk162-12", "lk202-25", "adafruit", "generic", "lk404-25"
	};
	struct rig *r = test->priv;
	int size = seed / 2 % MO_MAX_CELLS;

	prandom_seed_state(&p->rnd, seed);
	if (seed % 2)
		rig_init(r, models[0], 1 + size % MO_MAX_COLS, 1 + size / MO_MAX_COLS);
	else
		rig_init(r, models[size % ARRAY_SIZE(models)], 0, 0);
	r->glass.scrolls_late = seed & 16;
	p->figure = random_below(&p->rnd, 9);
	r->screen.mode = random_below(&p->rnd, 4) ? MO_MODE_TEXT :
			 random_below(&p->rnd, 2) ? MO_MODE_RAW : MO_MODE_LATIN1;
}

static void draw(struct kunit *test, struct program *p, int seed, unsigned int checks, int steps)
{
	struct rig *r = test->priv;
	const char *fault = rig_draw_some(r, checks, steps);

	KUNIT_ASSERT_FALSE_MSG(test, fault, "seed %d, %dx%d: %s: cell %d, after %*pE sent as %*ph",
			       seed, r->caps.cols, r->caps.rows, fault, r->cell, p->len, p->text,
			       min(r->len, 64), r->sent);
}

static void write_next(struct kunit *test, struct program *p)
{
	struct rig *r = test->priv;
	int steps;

	next_write(p, &r->caps);
	rig_write(r, p->text, p->len);
	for (steps = random_below(&p->rnd, 8); steps; steps--)
		rig_tick(r);
}

/* Only the ends of a write have a meaning, not those of the pieces in which it is taken. */
static void any_split_gives_the_same_screen(struct kunit *test)
{
	struct rig *r = test->priv, *split = kunit_kzalloc(test, sizeof(*split), GFP_KERNEL);
	struct mo_screen *screen;
	int seed, i, at, len;
	struct program p;

	KUNIT_ASSERT_NOT_NULL(test, split);
	screen = &split->screen;
	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		memcpy(split, r, sizeof(*split));
		for (i = 0; i < 100; i++) {
			next_write(&p, &r->caps);
			/* A byte-order mark counts only if the first piece has all of it. */
			if (!p.len || mo_encoding_has_mark(p.text, p.len))
				continue;
			rig_write(r, p.text, p.len);
			screen->lines = split->lines;
			for (at = 0; at < p.len; at += len) {
				len = 1 + random_below(&p.rnd, min(p.len - at, 5));
				mo_ticker_rewind(screen);
				len = mo_parse(&split->parser, screen, p.text + at, len,
					       (at ? 0 : MO_WRITE_START) |
					       (at + len < p.len ? 0 : MO_WRITE_END));
				mo_ticker_show(screen);
			}
			screen->lines = r->lines;
			KUNIT_ASSERT_EQ_MSG(test, memcmp(screen, &r->screen, sizeof(*screen)), 0,
					    "seed %d: %*pE", seed, p.len, p.text);
		}
	}
}

static void no_edit_that_shows_is_overlooked(struct kunit *test)
{
	struct mo_screen *before = kunit_kzalloc(test, sizeof(*before), GFP_KERNEL);
	struct mo_frame *frames = kunit_kcalloc(test, 2, sizeof(*frames), GFP_KERNEL);
	struct rig *r = test->priv;
	int seed, i, at, same = 0;
	struct program p;

	KUNIT_ASSERT_TRUE(test, before && frames);
	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		for (i = 0; i < 20; i++) {
			next_write(&p, &r->caps);
			for (at = 0; at < p.len; at++) {
				mo_frame_render(&frames[0], &r->screen);
				mo_screen_copy(before, &r->screen);
				rig_write(r, p.text + at, 1);
				rig_tick(r);
				if (mo_frame_may_differ(before, &r->screen))
					continue;
				same++;
				frames[1] = frames[0];
				mo_frame_render(&frames[1], &r->screen);
				KUNIT_ASSERT_MEMEQ_MSG(test, &frames[0], &frames[1],
						       sizeof(*frames), "seed %d: %*pE", seed,
						       at + 1, p.text);
			}
		}
	}
	KUNIT_EXPECT_GT(test, same, SEEDS);
}

static void frames_are_right_and_steady(struct kunit *test)
{
	struct rig *r = test->priv;
	struct program p;
	int seed, i;

	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		r->glass.thin_digits = seed & 8;
		for (i = 0; i < 60; i++) {
			write_next(test, &p);
			draw(test, &p, seed, CHECK_ALL, INT_MAX);
			draw(test, &p, seed, CHECK_ALL, INT_MAX);
			KUNIT_ASSERT_EQ_MSG(test, r->len, 0, "seed %d: drawn twice", seed);
		}
	}
}

static void frames_are_right_if_bars_blank(struct kunit *test)
{
	struct rig *r = test->priv;
	struct program p;
	int seed, i;

	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		p.figure %= 4;
		r->glass.bars_blank = true;
		for (i = 0; i < 30; i++) {
			write_next(test, &p);
			draw(test, &p, seed, CHECK_GLYPHS, INT_MAX);
		}
	}
}

static void frames_can_be_abandoned(struct kunit *test)
{
	struct rig *r = test->priv;
	struct program p;
	int seed, i;

	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		r->glass.thin_digits = seed & 8;
		for (i = 1; i <= 40; i++) {
			write_next(test, &p);
			draw(test, &p, seed, CHECK_GLYPHS,
			     i % 4 ? random_below(&p.rnd, 12) : INT_MAX);
		}
	}
}

static void refresh_is_steady_and_repairs(struct kunit *test)
{
	struct rig *r = test->priv;
	struct program p;
	int seed, i;

	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		for (i = 0; i < 6; i++) {
			write_next(test, &p);
			draw(test, &p, seed, CHECK_ALL, INT_MAX);

			/* A refresh may come together with a change. */
			if (i % 2)
				write_next(test, &p);
			mo_plan_refresh(&r->plan);
			draw(test, &p, seed, CHECK_ALL, INT_MAX);

			glass_scramble(&r->glass);
			mo_plan_refresh(&r->plan);
			draw(test, &p, seed, 0, INT_MAX);
		}
	}
}

static void forgetting_is_steady_and_repairs(struct kunit *test)
{
	struct rig *r = test->priv;
	struct program p;
	int seed, i;

	for (seed = 0; seed < SEEDS; seed++) {
		start(test, &p, seed);
		for (i = 0; i < 6; i++) {
			/* Only this repairs the cells beside a digit of one column. */
			r->glass.thin_digits = seed & 8;
			write_next(test, &p);
			glass_scramble(&r->glass);
			mo_plan_forget(&r->plan);
			draw(test, &p, seed, 0, INT_MAX);

			mo_plan_forget(&r->plan);
			draw(test, &p, seed, r->screen.figures ? CHECK_GLYPHS : CHECK_ALL, INT_MAX);
		}
	}
}

static struct kunit_case random_cases[] = {
	KUNIT_CASE(any_split_gives_the_same_screen),
	KUNIT_CASE(no_edit_that_shows_is_overlooked),
	KUNIT_CASE_SLOW(frames_are_right_and_steady),
	KUNIT_CASE(frames_are_right_if_bars_blank),
	KUNIT_CASE(frames_can_be_abandoned),
	KUNIT_CASE(refresh_is_steady_and_repairs),
	KUNIT_CASE(forgetting_is_steady_and_repairs),
	{}
};

static struct kunit_suite random_suite = {
	.name = "mo-random",
	.init = fixture_init,
	.test_cases = random_cases,
};

kunit_test_suite(random_suite);
