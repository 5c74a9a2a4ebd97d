// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz the path from a write to the glass. The simulated glass reads the encoded
 * bytes and takes nothing but drawing commands; each frame must end, and be right.
 *
 * An input is three bytes that choose the display, then what is written to the
 * node. In that, CUT and the byte after it end a write and choose what happens next.
 */
#include "fuzz.h"

enum {
	DRAW, ABANDON, OTHER_WRITER, FLUSH, MODE, CHARSET, REFRESH, FORGET, LITERAL, TICK, PORT,
	UTF16, FLOOD, ACTIONS
};

static struct rig rig;

static void draw(unsigned int checks, int steps)
{
	const char *fault = rig_draw_some(&rig, checks, steps);

	require(!fault, fault);
}

static void check_text(void)
{
	u8 text[MO_FRAME_TEXT_MAX];
	size_t at, len = mo_frame_text(&rig.screen, text);
	int step, count = 0;
	u32 ch;

	for (at = 0; at < len; at += step) {
		step = mo_utf8_decode(text + at, len - at, &ch);
		require(step > 0, "read() gives invalid UTF-8");
		require(++count % (rig.caps.cols + 1) ? ch >= ' ' : ch == '\n',
			"read() gives a row of the wrong width");
	}
	require(count == (rig.caps.cols + 1) * rig.caps.rows, "read() misses cells");
}

/* A step keeps the long rows moving, and leaves the others alone. */
static void tick(int steps)
{
	const struct mo_screen *now = &rig.screen;
	struct mo_screen before;
	int i;

	draw(CHECK_GLYPHS, INT_MAX);
	before = *now;
	while (steps--)
		rig_tick(&rig);
	draw(CHECK_GLYPHS, INT_MAX);

	require(before.moving == now->moving, "a step changes which rows move");
	require(!now->moving || now->hidden || rig.ticking, "a row stops moving");
	for (i = 0; i < now->cols * now->rows; i++)
		require(now->moving & BIT(i / now->cols) || before.cell[i] == now->cell[i],
			"a step changes a row that fits");
}

static void act(u8 choice, struct mo_parser *other)
{
	struct mo_screen *screen = &rig.screen;
	struct mo_parser writer = rig.parser;

	switch (choice % ACTIONS) {
	case DRAW:
		draw(CHECK_GLYPHS, INT_MAX);
		break;
	case ABANDON:
		draw(CHECK_GLYPHS, choice / ACTIONS);
		break;
	case OTHER_WRITER:
		rig.parser = *other;
		*other = writer;
		break;
	case FLUSH:
		mo_ticker_rewind(screen);
		mo_parse_flush(&rig.parser, screen);
		mo_ticker_show(screen);
		check_text();
		break;
	case MODE:
		mo_ticker_rewind(screen);
		mo_screen_set_mode(screen, choice / ACTIONS % (MO_MODE_LATIN1 + 1));
		mo_ticker_show(screen);
		break;
	case CHARSET:
		screen->charset = (screen->charset + 1) % MO_CHARSETS;
		break;
	case REFRESH:
		mo_plan_refresh(&rig.plan);
		break;
	case FORGET:
		glass_scramble(&rig.glass);
		mo_plan_forget(&rig.plan);
		draw(0, INT_MAX);
		break;
	case LITERAL:
		rig_write(&rig, (u8[]){ CUT }, 1);
		break;
	case TICK:
		tick(1 + choice / ACTIONS);
		break;
	case PORT:
		rig_write_port(&rig, &(u8){ "\n\fx"[choice / ACTIONS % 3] }, 1);
		break;
	case UTF16:
		rig_write(&rig, choice & 1 ? "\xff\xfe" : "\xfe\xff", 2);
		break;
	case FLOOD:
		/* An input is too short to reach the end of a long line by itself. */
		for (choice = choice / ACTIONS * 3; choice; choice--)
			rig_write(&rig, "title ", 6);
		break;
	}
}

int fuzz(const u8 *data, size_t size)
{
	const u8 *end = data + size, *cut;
	struct mo_parser other = {};

	if (size < 3)
		return 0;
	pick_display(&rig, data);

	for (data += 3; (cut = memchr(data, CUT, end - data)) && cut + 1 < end; data = cut + 2) {
		rig_write(&rig, data, cut - data);
		act(cut[1], &other);
	}
	rig_write(&rig, data, end - data);

	draw(CHECK_GLYPHS, INT_MAX);
	draw(0, INT_MAX);
	require(!rig.len, "a frame that is on the glass is sent again");
	check_text();
	return 0;
}
