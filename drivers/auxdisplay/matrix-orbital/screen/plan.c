// SPDX-License-Identifier: GPL-2.0
/*
 * The redraw planner.
 *
 * A frame is drawn in stages, in an order that never shows a wrong character:
 * cells leave a glyph slot before it is redefined, and enter it afterwards. A
 * slot whose picture moves to another waits for a second round of that, so that
 * its cells can go straight across.
 *
 * Text is one sweep over the cells that differ, from whichever of them is
 * cheapest. Between two, the cursor moves by the cheapest of rewriting the cells
 * on the way (a byte each), going home and rewriting (2), stepping back (2) and
 * setting the position (4).
 *
 * Before all that, the display moves a log up by itself where that is cheaper. With
 * auto scroll on, either the last cell or the character after it sets that off; no
 * manual says which. After both, every display has scrolled exactly once.
 */
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "plan.h"

/* A cell that is unknown, and so may well be right already. No frame has this value. */
#define MO_CELL_UNKNOWN		0x100

#define MO_COST_SHORT		2	/* home, back, forward, clear, or auto scroll on or off */
#define MO_COST_GOTO		4

enum {
	MO_SCROLLING, MO_CLEARING, MO_VACATING, MO_LOADING, MO_VACATING_REST, MO_LOADING_REST,
	MO_FIGURES, MO_TEXT, MO_SCROLL_OFF, MO_CURSOR
};

/* The steps of one scroll. The first completes the row that is about to move. */
enum { MO_SCROLL_FILL, MO_SCROLL_LAST_CELL, MO_SCROLL_NEXT_CELL };

/* The display is taken to show its own start-up screen. */
void mo_plan_init(struct mo_plan *p, const struct mo_caps *caps)
{
	int i;

	memset(p, 0, sizeof(*p));
	p->cols = caps->cols;
	p->cells = caps->cols * caps->rows;
	/* The firmware wraps by its own idea of the size. */
	p->flows = caps->features & MO_F_FLOWS && caps->cols == caps->model->cols &&
		   caps->rows == caps->model->rows;
	p->backs = p->flows && caps->features & MO_F_WRAP;
	p->steps = caps->features & MO_F_STEPS;
	p->tied = caps->features & (MO_F_CURSORS_TIED | MO_F_CURSORS_UNSURE);
	mo_plan_refresh(p);
	for (i = 0; i < p->cells; i++)
		p->shown[i] = MO_CELL_FOREIGN;
}

/* Have the next frame sent in full, over what is there, so that nothing flickers. */
void mo_plan_refresh(struct mo_plan *p)
{
	memset(p->stale, 0xff, sizeof(p->stale));
	p->cursor = MO_NOWHERE;
	p->underline = -1;
	p->block = -1;
	p->slots = 0;
	p->banked = 0;
}

/* Like mo_plan_refresh(), for a display that may show anything. */
void mo_plan_forget(struct mo_plan *p)
{
	int i;

	mo_plan_refresh(p);
	for (i = 0; i < p->cells; i++)
		if (p->shown[i] != MO_CELL_FOREIGN)
			p->shown[i] = MO_CELL_UNKNOWN;
}

static bool mo_emit(struct mo_step *step, enum mo_op op, const u8 *args, size_t len)
{
	*step = (struct mo_step){ .op = op, .len = len };
	memcpy(step->args, args, len);
	return true;
}

#define MO_EMIT(step, op, ...) \
	mo_emit(step, op, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

static bool mo_emit_bare(struct mo_step *step, enum mo_op op)
{
	*step = (struct mo_step){ .op = op };
	return true;
}

static bool mo_bank_due(const struct mo_plan *p)
{
	const struct mo_frame *f = &p->frame;

	return f->bank && (f->bank != p->bank || f->from_bank & ~p->banked);
}

/* Here and below, something is "due" if it has yet to be sent for this frame. */
static bool mo_glyph_due(const struct mo_plan *p, unsigned int slot)
{
	if (mo_bank_due(p))
		return true;
	return p->frame.slots & BIT(slot) &&
	       (!(p->slots & BIT(slot)) ||
		memcmp(p->glyph[slot], p->frame.glyph[slot], MO_GLYPH_ROWS));
}

/* Whether the picture now in the slot @from belongs in the slot @to. */
static bool mo_glyph_moves(const struct mo_plan *p, u32 from, u32 to)
{
	return from < MO_SLOTS && to < MO_SLOTS && from != to && p->frame.slots & BIT(to) &&
	       !memcmp(p->glyph[from], p->frame.glyph[to], MO_GLYPH_ROWS);
}

static bool mo_due_this_round(const struct mo_plan *p, unsigned int slot)
{
	int i;

	if (!mo_glyph_due(p, slot))
		return false;
	if (p->stage < MO_VACATING_REST && !mo_bank_due(p))
		for (i = 0; i < p->cells; i++)
			if (p->shown[i] == slot && mo_glyph_moves(p, slot, p->frame.cell[i]))
				return false;
	return true;
}

/* What a cell must get before the slots change and figures are placed. */
static u32 mo_vacated(const struct mo_plan *p, int i)
{
	u32 shown = p->shown[i], want = p->frame.cell[i];

	if (shown == want || shown == ' ')
		return shown;
	if (want & MO_CELL_FIGURE) {
		if (mo_same_place(shown, want))
			return shown;
		/* A digit may turn out to be one column wide. */
		if (FIELD_GET(MO_FIGURE_KIND, want) >= MO_DIGIT_MEDIUM &&
		    FIELD_GET(MO_FIGURE_COL, want) != i % p->cols)
			return ' ';
	}

	if (shown & MO_CELL_FIGURE ? p->frame.bank == p->bank && !p->frame.slots :
	    shown >= MO_SLOTS || !mo_due_this_round(p, shown))
		return shown;
	if (want & MO_CELL_FIGURE || (want < MO_SLOTS && mo_glyph_due(p, want)))
		return ' ';
	return want;
}

/* What a cell must get while the text has yet to move up by @rows. New glyphs come later. */
static u32 mo_before_scroll(const struct mo_plan *p, int i, int rows)
{
	u32 want;

	if (i < p->cells - p->cols)
		return p->shown[i];
	want = p->frame.cell[i - rows * p->cols];
	return want < MO_SLOTS && mo_glyph_due(p, want) ? ' ' : want;
}

/* What the present stage wants in a cell; above U8_MAX, text must leave it alone. */
static u32 mo_wanted(const struct mo_plan *p, int i)
{
	if (p->stage == MO_SCROLLING)
		return mo_before_scroll(p, i, p->scrolls);
	if (p->stage == MO_VACATING || p->stage == MO_VACATING_REST)
		return mo_vacated(p, i);
	return p->frame.cell[i];
}

static bool mo_due(const struct mo_plan *p, int i)
{
	u32 want = mo_wanted(p, i);

	if (want > U8_MAX)
		return false;
	/* Before the clear, the question is what would be left to do after it. */
	if (p->stage == MO_CLEARING)
		return want != ' ';
	return want != p->shown[i] || (p->stage == MO_TEXT && test_bit(i, p->stale));
}

/* Where the cursor is after a character has been printed at @i. */
static int mo_cursor_after(const struct mo_plan *p, int i)
{
	if (!p->flows && (i + 1) % p->cols == 0)
		return MO_NOWHERE;
	return i + 1 == p->cells ? 0 : i + 1;
}

static int mo_rewrite_cost(const struct mo_plan *p, int from, int to)
{
	int cost;

	for (cost = 0; from != to; cost++, from = mo_cursor_after(p, from))
		if (cost == MO_COST_GOTO || from == MO_NOWHERE || mo_wanted(p, from) > U8_MAX)
			return MO_COST_GOTO + 1;
	return cost;
}

/* Returns the bytes that the cheapest move costs, and in @first the command that starts it. */
static int mo_route(const struct mo_plan *p, int from, int to, enum mo_op *first)
{
	int rewrite = mo_rewrite_cost(p, from, to), best = MO_COST_GOTO;
	int home = MO_COST_SHORT + mo_rewrite_cost(p, 0, to);

	*first = MO_OP_GOTO;
	if (home < best) {
		best = home;
		*first = MO_OP_HOME;
	}
	if (p->steps && from != MO_NOWHERE && mo_cursor_after(p, to) == from &&
	    (from || p->backs)) {
		best = MO_COST_SHORT;
		*first = MO_OP_BACK;
	}
	if (rewrite <= best && rewrite < MO_COST_GOTO) {
		best = rewrite;
		*first = MO_OP_TEXT;
	}
	return best;
}

/* Returns the first cell that is due at or after @from, going round, or MO_NOWHERE. */
static int mo_next_due(const struct mo_plan *p, int from)
{
	int i;

	for (i = from; i < from + p->cells; i++)
		if (mo_due(p, i % p->cells))
			return i % p->cells;
	return MO_NOWHERE;
}

/*
 * A sweep that went all the way round would pay for every gap between cells that are
 * due. Starting at one of them saves the gap before it, and costs the move there.
 * Returns the cost of the best sweep, and in @start its first cell.
 */
static int mo_best_sweep(const struct mo_plan *p, int cursor, int *start)
{
	int first = mo_next_due(p, 0), cell = first, round = 0, best = INT_MAX;
	enum mo_op op;

	*start = MO_NOWHERE;
	if (first == MO_NOWHERE)
		return 0;

	do {
		int next = mo_next_due(p, cell + 1);
		int gap = mo_route(p, mo_cursor_after(p, cell), next, &op);
		int extra = mo_route(p, cursor, next, &op) - gap;

		round += 1 + gap;
		if (extra < best || (extra == best && next == first)) {
			best = extra;
			*start = next;
		}
		cell = next;
	} while (cell != first);
	return round + best;
}

static bool mo_move(struct mo_plan *p, enum mo_op op, int to, struct mo_step *step)
{
	p->cursor = op == MO_OP_HOME ? 0 : to;
	p->wrapped = false;
	if (op != MO_OP_GOTO)
		return mo_emit_bare(step, op);
	return MO_EMIT(step, op, to % p->cols + 1, to / p->cols + 1);
}

static bool mo_print(struct mo_plan *p, struct mo_step *step)
{
	int at = p->cursor;

	p->shown[at] = mo_wanted(p, at);
	__clear_bit(at, p->stale);
	p->cursor = mo_cursor_after(p, at);
	p->wrapped = !p->cursor;
	return MO_EMIT(step, MO_OP_TEXT, p->shown[at]);
}

static bool mo_scroll_off(struct mo_plan *p, struct mo_step *step)
{
	if (!p->auto_scroll)
		return false;
	p->auto_scroll = false;
	return mo_emit_bare(step, MO_OP_SCROLL_OFF);
}

/* Take one step towards the cell, or print it if the cursor is there. */
static bool mo_advance(struct mo_plan *p, int to, struct mo_step *step)
{
	enum mo_op op;

	mo_route(p, p->cursor, to, &op);
	if (op != MO_OP_TEXT)
		return mo_move(p, op, to, step);
	return (p->cursor == p->cells - 1 && mo_scroll_off(p, step)) || mo_print(p, step);
}

static bool mo_sweep(struct mo_plan *p, struct mo_step *step)
{
	if (p->target == MO_NOWHERE)
		mo_best_sweep(p, p->cursor, &p->target);
	else
		p->target = mo_next_due(p, p->target);
	return p->target != MO_NOWHERE && mo_advance(p, p->target, step);
}

/* The cost of a sweep as it would be at another stage. */
static int mo_sweep_cost(struct mo_plan *p, u8 stage, int cursor)
{
	u8 present = p->stage;
	int cost, start;

	p->stage = stage;
	cost = mo_best_sweep(p, cursor, &start);
	p->stage = present;
	return cost;
}

/* Returns the cost of a clear and the text after it, or INT_MAX if what stays would blink. */
static int mo_clear_cost(struct mo_plan *p)
{
	int i;

	for (i = 0; i < p->cells; i++) {
		u32 shown = p->shown[i], want = p->frame.cell[i];

		if (want != ' ' && (shown == want || shown == MO_CELL_UNKNOWN ||
				    shown & want & MO_CELL_FIGURE ||
				    mo_glyph_moves(p, shown, want)))
			return INT_MAX;
	}
	return MO_COST_SHORT + mo_sweep_cost(p, MO_CLEARING, 0);
}

static bool mo_clear(struct mo_plan *p, struct mo_step *step)
{
	int i, cost = mo_clear_cost(p);

	if (cost == INT_MAX ||
	    (p->shown[0] != MO_CELL_FOREIGN && cost >= mo_sweep_cost(p, MO_TEXT, p->cursor)))
		return false;

	for (i = 0; i < p->cells; i++) {
		p->shown[i] = ' ';
		__clear_bit(i, p->stale);
	}
	p->cursor = 0;
	p->wrapped = false;
	p->stage = MO_VACATING;
	return mo_emit_bare(step, MO_OP_CLEAR);
}

/*
 * Whether the frame @want continues a log: it is @shown moved up by @rows, and neither
 * has anything but text. The blanks of the last row may be filled in before the move.
 * @changing has the slots that get new pixels with this frame.
 *
 * A scroll moves every row and blanks the last. Anything that had to be put back
 * afterwards, such as a heading, would be seen to jump. So every character that stays
 * must land in its place, however many bytes a near match would save.
 */
static bool mo_moved_up(const u32 *shown, const u32 *want, int cells, int cols, int rows,
			u8 changing)
{
	bool moves = false;
	int i;

	for (i = 0; i < cells; i++)
		if (shown[i] > U8_MAX || want[i] > U8_MAX)
			return false;

	for (i = rows * cols; i < cells; i++) {
		int to = i - rows * cols;

		if (shown[i] == ' ' && i >= cells - cols)
			continue;
		if (shown[i] != want[to] || (shown[i] < MO_SLOTS && changing & BIT(shown[i])))
			return false;
		moves |= shown[i] != ' ' && shown[i] != shown[to];
	}
	return moves;
}

/* The cost of a frame in which the last row is filled from the left, and scrolled @rows times. */
static int mo_scroll_cost(const struct mo_plan *p, int rows)
{
	int bottom = p->cells - p->cols, at = p->cursor, cost = (rows + 1) * MO_COST_SHORT;
	int left, i;
	enum mo_op op;

	for (left = rows; left >= 0; left--) {
		for (i = bottom; i < p->cells; i++) {
			u32 shown = left == rows ? p->shown[i] : ' ';
			bool sets_off = i == bottom ? left < rows : left && i == p->cells - 1;

			if (sets_off || p->frame.cell[i - left * p->cols] != shown) {
				cost += mo_route(p, at, i, &op) + 1;
				at = i + 1;
			}
		}
		at = bottom;
	}
	return cost;
}

/* Returns the number of scrolls that makes the frame cheapest, which may be 0. */
static int mo_best_scroll(struct mo_plan *p)
{
	int i, rows, best = 0, least = 0;
	u8 changing = 0;

	/* A refresh must not build on what the display is believed to show. */
	for (i = 0; i < p->cells; i++)
		if (test_bit(i, p->stale))
			return 0;
	for (i = 0; i < MO_SLOTS; i++)
		if (mo_glyph_due(p, i))
			changing |= BIT(i);

	for (rows = 1; rows < p->cells / p->cols; rows++) {
		int cost;

		if (!mo_moved_up(p->shown, p->frame.cell, p->cells, p->cols, rows, changing))
			continue;
		if (!least)
			least = min(mo_sweep_cost(p, MO_TEXT, p->cursor), mo_clear_cost(p));
		cost = mo_scroll_cost(p, rows);
		if (cost < least) {
			least = cost;
			best = rows;
		}
	}
	return best;
}

static void mo_note_scroll(struct mo_plan *p)
{
	int i;

	for (i = 0; i < p->cells; i++)
		p->shown[i] = i + p->cols < p->cells ? p->shown[i + p->cols] : ' ';
	p->cursor = p->cells - p->cols;
	p->scrolls--;
}

/*
 * If an opcode is lost on the line, the next byte takes its place, and a log's digits
 * would store an address or a speed. So auto scroll goes on before the move to the last
 * cell, and off as late as it can: what follows either is then seldom text.
 */
static bool mo_scroll(struct mo_plan *p, struct mo_step *step)
{
	int due, last = p->cells - 1;
	enum mo_op op;

	if (p->scroll_step == MO_SCROLL_NEXT_CELL) {
		p->scroll_step = MO_SCROLL_FILL;
		return mo_print(p, step);
	}
	if (!p->scrolls)
		return false;

	if (p->scroll_step == MO_SCROLL_FILL) {
		due = mo_next_due(p, 0);
		if (due != MO_NOWHERE && due != last)
			return mo_advance(p, due, step);
		p->scroll_step = MO_SCROLL_LAST_CELL;
		p->auto_scroll = true;
		mo_emit_bare(step, MO_OP_SCROLL_ON);
	} else if (p->cursor != last) {
		mo_advance(p, last, step);
	} else {
		mo_print(p, step);
		mo_note_scroll(p);
		p->scroll_step = MO_SCROLL_NEXT_CELL;
		step->tail = 1;
		return true;
	}
	step->tail = mo_route(p, p->cursor, last, &op) + 2;
	return true;
}

static bool mo_load(struct mo_plan *p, struct mo_step *step)
{
	static const enum mo_op inits[] = {
		MO_OP_INIT_HBAR, MO_OP_INIT_WIDE, MO_OP_INIT_NARROW,
		MO_OP_INIT_MEDIUM, MO_OP_INIT_LARGE,
	};
	unsigned int slot;

	if (mo_bank_due(p)) {
		p->bank = p->frame.bank;
		p->banked = U8_MAX;
		p->replaced = p->bank == MO_BANK_STORED ? 0 : U8_MAX;
		p->slots = 0;
		p->cursor = MO_NOWHERE;
		if (p->bank < MO_BANK_HBAR)
			return MO_EMIT(step, MO_OP_LOAD_BANK, p->bank - MO_BANK_STORED);
		return mo_emit_bare(step, inits[p->bank - MO_BANK_HBAR]);
	}

	for (slot = 0; slot < MO_SLOTS; slot++) {
		if (!mo_due_this_round(p, slot))
			continue;
		memcpy(p->glyph[slot], p->frame.glyph[slot], MO_GLYPH_ROWS);
		p->slots |= BIT(slot);
		p->banked &= ~BIT(slot);
		p->replaced |= BIT(slot);
		/* The manuals do not say that the cursor stays where it was. */
		p->cursor = MO_NOWHERE;
		MO_EMIT(step, MO_OP_GLYPH, slot);
		memcpy(step->args + 1, p->glyph[slot], MO_GLYPH_ROWS);
		step->len += MO_GLYPH_ROWS;
		return true;
	}
	return false;
}

/* Note what drawing a figure does to the cells in and beyond it. */
static void mo_note_figure(struct mo_plan *p, u32 figure)
{
	struct mo_area area = mo_figure_area(figure, p->cells / p->cols);
	unsigned int kind = FIELD_GET(MO_FIGURE_KIND, figure);
	int i;

	for (i = 0; i < p->cells; i++) {
		int x = i % p->cols - area.col, y = i / p->cols - area.row;
		bool in_cols = x >= 0 && x < area.cols, in_rows = y >= 0 && y < area.rows;
		bool beyond = (kind == MO_BAR_RIGHT && in_rows && x >= 0) ||
			      (kind == MO_BAR_LEFT && in_rows && x < 0) ||
			      ((kind == MO_BAR_WIDE || kind == MO_BAR_NARROW) && in_cols);

		if (in_cols && in_rows) {
			/* Text that lies over a digit may or may not have survived. */
			p->shown[i] = p->frame.cell[i] == figure ? figure : figure | MO_CELL_CHAR;
			__clear_bit(i, p->stale);
		} else if (beyond && p->shown[i] != ' ') {
			/*
			 * A bar may blank what lies past its end. Of two that face
			 * each other, only one can be put right without a loop.
			 */
			if (kind != MO_BAR_LEFT || !(p->shown[i] & MO_CELL_FIGURE) ||
			    FIELD_GET(MO_FIGURE_KIND, p->shown[i]) == MO_BAR_LEFT)
				__set_bit(i, p->stale);
		}
	}
	p->cursor = MO_NOWHERE;
}

static bool mo_figure(struct mo_plan *p, struct mo_step *step)
{
	int n;

	/* Leftward bars go on the way back, so that each precedes those that it points at. */
	for (n = 0; n < 2 * p->cells; n++) {
		bool back = n >= p->cells;
		int i = back ? 2 * p->cells - 1 - n : n;
		u32 figure = p->frame.cell[i];
		u8 col = FIELD_GET(MO_FIGURE_COL, figure) + 1;
		u8 row = FIELD_GET(MO_FIGURE_ROW, figure) + 1;
		u8 value = FIELD_GET(MO_FIGURE_VALUE, figure);
		u8 kind = FIELD_GET(MO_FIGURE_KIND, figure);
		bool left = kind == MO_BAR_LEFT;

		if (!(figure & MO_CELL_FIGURE) || left != back ||
		    (figure == p->shown[i] && !test_bit(i, p->stale)))
			continue;

		mo_note_figure(p, figure);
		if (kind == MO_BAR_RIGHT || left)
			return MO_EMIT(step, MO_OP_HBAR, col, row, left, value);
		if (kind == MO_DIGIT_MEDIUM)
			return MO_EMIT(step, MO_OP_MEDIUM, row, col, value);
		return MO_EMIT(step, kind == MO_DIGIT_LARGE ? MO_OP_LARGE : MO_OP_VBAR, col, value);
	}
	return false;
}

static bool mo_cursor(struct mo_plan *p, struct mo_step *step)
{
	const struct mo_frame *f = &p->frame;
	enum mo_op op;

	if (f->cursor != MO_NOWHERE && p->wrapped)
		p->cursor = MO_NOWHERE;
	if (f->cursor != MO_NOWHERE && f->cursor != p->cursor) {
		mo_route(p, p->cursor, f->cursor, &op);
		if (op == MO_OP_TEXT)
			op = p->steps && f->cursor == p->cursor + 1 ? MO_OP_FORWARD : MO_OP_GOTO;
		else if (op == MO_OP_HOME && f->cursor)
			op = MO_OP_GOTO;
		return mo_move(p, op, f->cursor, step);
	}
	/* Hiding the block may take the underline with it, so that is decided afterwards. */
	if (p->tied && p->block && !f->block) {
		p->block = 0;
		if (p->underline)
			p->underline = -1;
		return mo_emit_bare(step, MO_OP_BLOCK_OFF);
	}
	if (p->tied && p->underline && !f->underline && p->block)
		p->block = -1;
	if (p->underline != f->underline) {
		p->underline = f->underline;
		return mo_emit_bare(step, f->underline ? MO_OP_UNDERLINE_ON : MO_OP_UNDERLINE_OFF);
	}
	if (p->block != f->block) {
		p->block = f->block;
		return mo_emit_bare(step, f->block ? MO_OP_BLOCK_ON : MO_OP_BLOCK_OFF);
	}
	return false;
}

/*
 * Take a frame from @screen, which is not needed after the call. Auto scroll is off
 * between frames, and @may_scroll allows its use within this one.
 */
void mo_plan_begin(struct mo_plan *p, struct mo_screen *screen, bool may_scroll)
{
	mo_frame_render(&p->frame, screen);
	/* Another screen has used slots whose glyphs from power-up this one shows. */
	if (!p->frame.bank && p->frame.from_bank & p->replaced && screen->features & MO_F_BANKS)
		p->frame.bank = MO_BANK_STORED;
	p->stage = MO_SCROLLING;
	p->target = MO_NOWHERE;
	p->scroll_step = MO_SCROLL_FILL;
	p->scrolls = 0;
	if (may_scroll && p->flows)
		p->scrolls = mo_best_scroll(p);
}

/* Get the next command, which then counts as sent. Returns false when the frame is complete. */
bool mo_plan_next(struct mo_plan *p, struct mo_step *step)
{
	static bool (*const stages[])(struct mo_plan *p, struct mo_step *step) = {
		[MO_SCROLLING] = mo_scroll, [MO_CLEARING] = mo_clear,
		[MO_VACATING] = mo_sweep, [MO_LOADING] = mo_load,
		[MO_VACATING_REST] = mo_sweep, [MO_LOADING_REST] = mo_load,
		[MO_FIGURES] = mo_figure, [MO_TEXT] = mo_sweep,
		[MO_SCROLL_OFF] = mo_scroll_off, [MO_CURSOR] = mo_cursor,
	};

	for (; p->stage < ARRAY_SIZE(stages); p->stage++)
		if (stages[p->stage](p, step))
			return true;
	return false;
}
