// SPDX-License-Identifier: GPL-2.0
/*
 * Edits to the driver's copy of the screen: text, glyphs, bars and big digits, and the
 * ticker. /dev/lcd, /dev/ttyMO and the charlcd back end all draw through these.
 */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "screen.h"

/* UTF-16 reserves the numbers from here on, so they can stand for ROM codes in a u16. */
#define MO_PACKED_CODE		0xd800
#define MO_HASH_FACTOR		0x01000193

/* Shorten a ROM code, or a character with MO_CELL_CHAR, for struct mo_line. */
static u16 mo_pack(u32 cell)
{
	return cell & MO_CELL_CHAR ? cell : MO_PACKED_CODE | cell;
}

static u32 mo_unpack(u16 packed)
{
	return (packed & ~U8_MAX) == MO_PACKED_CODE ? packed & U8_MAX : MO_CELL_CHAR | packed;
}

static unsigned int mo_cells(const struct mo_screen *s)
{
	return s->cols * s->rows;
}

static bool mo_cursor_on_screen(const struct mo_screen *s)
{
	return s->x < s->cols && s->y < s->rows;
}

/* Choosing some rows to scroll turns scrolling on. */
static bool mo_screen_scrolls(const struct mo_screen *s)
{
	return s->scroll || s->top || s->bottom != s->rows;
}

/* @lines needs room for MO_MAX_ROWS. */
void mo_screen_init(struct mo_screen *s, struct mo_line *lines, const struct mo_caps *caps,
		    enum mo_charset charset)
{
	memset(s, 0, sizeof(*s));
	memset(lines, 0, MO_MAX_ROWS * sizeof(*lines));
	s->lines = lines;
	s->cols = caps->cols;
	s->rows = caps->rows;
	s->bottom = caps->rows;
	s->features = caps->features;
	s->charset = charset;
	mo_screen_clear(s);
}

/* Have a blank screen leave what the display shows alone, until each cell is written. */
void mo_screen_keep_startup(struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < mo_cells(s); i++)
		s->cell[i] = MO_CELL_FOREIGN;
	s->foreign = true;
}

/* Blank what is left of that, which the driver could not put back. */
void mo_screen_forget_startup(struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; s->foreign && i < mo_cells(s); i++)
		if (s->cell[i] == MO_CELL_FOREIGN)
			s->cell[i] = ' ';
	s->foreign = false;
}

/* /dev/lcd starts on a blank screen, and the cursor of /dev/ttyMO no longer shows. */
void mo_screen_take_over(struct mo_screen *s)
{
	mo_screen_forget_startup(s);
	s->port_cursor = (struct mo_cursor){ };
}

/* Clear, and return to the modes that charlcd starts in. */
void mo_screen_reset(struct mo_screen *s)
{
	mo_screen_clear(s);
	s->stored = MO_BANK_NONE;
	s->owned = 0;
	s->top = 0;
	s->bottom = s->rows;
	s->ticker = false;
	s->wrap = false;
	s->scroll = false;
	s->hidden = false;
	s->underline = true;
	s->block = true;
}

/* Raw mode has no escapes that could end the ticker or a scrolling region, so they end here. */
void mo_screen_set_mode(struct mo_screen *s, enum mo_mode mode)
{
	s->mode = mode;
	if (mode != MO_MODE_RAW)
		return;
	s->top = 0;
	s->bottom = s->rows;
	s->ticker = false;
	mo_screen_settle(s);
}

/* A cursor does not count, but hidden text and a title that has moved out of view do. */
bool mo_screen_is_blank(const struct mo_screen *s)
{
	unsigned int i;

	for (i = 0; i < mo_cells(s); i++)
		if (s->cell[i] != ' ' && s->cell[i] != MO_CELL_FOREIGN)
			return false;
	return !s->moving;
}

void mo_screen_clear(struct mo_screen *s)
{
	mo_screen_erase(s, 0, mo_cells(s));
	mo_screen_move(s, 0, 0);
	s->shift = 0;
}

/* @from and @to are indexes of cells, and @to is not included. */
void mo_screen_erase(struct mo_screen *s, unsigned int from, unsigned int to)
{
	unsigned int row;

	if (!from && to == mo_cells(s)) {
		s->figures = MO_BANK_NONE;
		s->fresh = 0;
	}
	for (row = from / s->cols; row < to / s->cols; row++)
		s->lines[row].tail = 0;
	for (; from < to; from++)
		s->cell[from] = ' ';
}

/* Blank the cursor's row from column @from to just before @to. Both may be off the screen. */
void mo_screen_erase_line(struct mo_screen *s, unsigned int from, unsigned int to)
{
	if (s->y >= s->rows)
		return;
	if (from < s->cols && to >= s->cols)
		s->lines[s->y].tail = 0;
	for (; from < to && from < s->cols; from++)
		s->cell[s->y * s->cols + from] = ' ';
}

/* The cells that a figure may cover, given any of them, on a screen of @rows rows. */
struct mo_area mo_figure_area(u32 figure, unsigned int rows)
{
	unsigned int value = FIELD_GET(MO_FIGURE_VALUE, figure);
	struct mo_area area = {
		FIELD_GET(MO_FIGURE_COL, figure), FIELD_GET(MO_FIGURE_ROW, figure), 1, 1
	};

	switch (FIELD_GET(MO_FIGURE_KIND, figure)) {
	case MO_BAR_RIGHT:
		area.cols = DIV_ROUND_UP(value, MO_GLYPH_COLS);
		break;
	case MO_BAR_LEFT:
		area.cols = DIV_ROUND_UP(value, MO_GLYPH_COLS);
		area.col += 1 - area.cols;
		break;
	case MO_BAR_WIDE:
	case MO_BAR_NARROW:
		area.rows = DIV_ROUND_UP(value, MO_GLYPH_ROWS);
		area.row = rows - area.rows;
		break;
	case MO_DIGIT_MEDIUM:
		area.cols = MO_DIGIT_COLS;
		area.rows = 2;
		break;
	case MO_DIGIT_LARGE:
		area.cols = MO_DIGIT_COLS;
		area.rows = 4;
		break;
	}
	return area;
}

static bool mo_overlap(struct mo_area a, struct mo_area b)
{
	return max(a.col, b.col) < min(a.col + a.cols, b.col + b.cols) &&
	       max(a.row, b.row) < min(a.row + a.rows, b.row + b.rows);
}

/* Blank the whole of each figure that reaches into @area. */
static void mo_screen_erase_figures(struct mo_screen *s, struct mo_area area)
{
	unsigned int i;

	for (i = 0; i < mo_cells(s); i++) {
		u32 cell = s->cell[i];

		if (!(cell & (MO_CELL_FIGURE | MO_CELL_MARK)))
			continue;
		if (mo_overlap(area, cell & MO_CELL_FIGURE ? mo_figure_area(cell, s->rows) :
			       (struct mo_area){ i % s->cols, i / s->cols, 1, 1 }))
			s->cell[i] = ' ';
	}
}

/* The position may be off the screen. */
void mo_screen_move(struct mo_screen *s, unsigned int x, unsigned int y)
{
	if (y != s->y)
		s->below = 0;
	s->x = x;
	s->y = y;
}

void mo_screen_return(struct mo_screen *s, const struct mo_place *place)
{
	s->x = place->x;
	s->y = place->y;
	s->below = place->below;
	mo_screen_settle(s);
}

/* A cursor that is waiting for a scroll goes to the top once nothing scrolls any more. */
void mo_screen_settle(struct mo_screen *s)
{
	if (s->below && !mo_screen_scrolls(s))
		mo_screen_move(s, s->x, 0);
}

/* Unless the row @from @exists, @to is blanked. */
static void mo_copy_row(struct mo_screen *s, int to, int from, bool exists)
{
	u32 *cells = &s->cell[to * s->cols];
	unsigned int x;

	for (x = 0; x < s->cols; x++)
		cells[x] = exists ? s->cell[from * s->cols + x] : ' ';
	if (exists && s->lines[from].tail)
		s->lines[to] = s->lines[from];
	else
		s->lines[to].tail = 0;
	s->fresh &= ~BIT(to);
	if (exists && s->fresh & BIT(from))
		s->fresh |= BIT(to);
}

/* Move the rows from @first to the last that scrolls. A negative @up moves them down. */
void mo_screen_scroll(struct mo_screen *s, unsigned int first, int up)
{
	int i, rows = s->bottom - first;

	/* A figure's cells record its position, and most cannot be drawn in another row. */
	mo_screen_erase_figures(s, (struct mo_area){ 0, first, s->cols, rows });
	for (i = 0; i < rows; i++) {
		int to = up > 0 ? i : rows - 1 - i, from = to + up;

		mo_copy_row(s, first + to, first + from, from >= 0 && from < rows);
	}
}

/* A newline in the last row scrolls only once there is something to put on the new row. */
void mo_screen_scroll_in(struct mo_screen *s)
{
	if (!s->below)
		return;
	mo_screen_scroll(s, s->top, s->below);
	mo_screen_move(s, s->x, s->bottom - 1);
}

/* Move the cells from the cursor to the end of its row. A negative @left moves them right. */
void mo_screen_slide(struct mo_screen *s, int left)
{
	int i, cols = s->cols - s->x;
	u32 *cells;

	if (!mo_cursor_on_screen(s))
		return;
	mo_screen_erase_figures(s, (struct mo_area){ s->x, s->y, cols, 1 });
	s->lines[s->y].tail = 0;
	cells = &s->cell[s->y * s->cols + s->x];
	for (i = 0; i < cols; i++) {
		int to = left > 0 ? i : cols - 1 - i, from = to + left;

		cells[to] = from >= 0 && from < cols ? cells[from] : ' ';
	}
}

static void mo_next_row(struct mo_screen *s)
{
	s->below = mo_screen_scrolls(s) && s->y + 1 == s->bottom;
	s->x = 0;
	s->y = s->below ? s->rows : (s->y + 1) % s->rows;
}

static u32 mo_safe_cell(u32 cell)
{
	/* An HD44780 shows the glyphs a second time at codes 8 to 15. */
	if (cell < 2 * MO_SLOTS)
		return cell % MO_SLOTS;
	return cell <= U8_MAX && !mo_printable(cell) ? ' ' : cell;
}

/*
 * @cell is a byte of any value, or a character with MO_CELL_CHAR. Off the screen, it is
 * dropped.
 */
void mo_screen_set_cell(struct mo_screen *s, unsigned int x, unsigned int y, u32 cell)
{
	if (x < s->cols && y < s->rows)
		s->cell[y * s->cols + x] = mo_safe_cell(cell);
}

/* Like mo_screen_set_cell() at the cursor, which then moves on. */
void mo_screen_put(struct mo_screen *s, u32 cell)
{
	struct mo_line *line;

	if (s->wrap && !s->ticker && s->x == s->cols && s->y < s->rows)
		mo_next_row(s);
	mo_screen_scroll_in(s);

	if (s->x <= s->cols && s->y < s->rows) {
		line = &s->lines[s->y];
		if (s->x == s->cols) {
			line->tail = min_t(u16, line->tail, MO_TAIL_MAX);
			line->text[s->cols + line->tail++] = mo_pack(mo_safe_cell(cell));
		} else if (s->x + 1 == s->cols) {
			line->tail = 0;
		}
		if (cell != ' ')
			s->fresh |= BIT(s->y);
	}
	mo_screen_set_cell(s, s->x, s->y, cell);
	if (s->x < s->cols)
		s->x++;
}

static u32 mo_accented(u32 cell, u32 mark)
{
	u32 base = cell & ~MO_CELL_CHAR, ch;

	if (!(cell & MO_CELL_CHAR) && cell >= 0x80)
		return cell;
	ch = mo_compose(base, mark);
	return ch == base ? cell : MO_CELL_CHAR | ch;
}

/* Add a combining accent to the character before the cursor. */
void mo_screen_accent(struct mo_screen *s, u32 mark)
{
	struct mo_line *line;

	if (!s->x || s->x > s->cols || s->y >= s->rows)
		return;
	line = &s->lines[s->y];
	if (s->x == s->cols && line->tail) {
		u16 *last = &line->text[s->cols + line->tail - 1];

		*last = mo_pack(mo_accented(mo_unpack(*last), mark));
	} else {
		u32 *last = &s->cell[s->y * s->cols + s->x - 1];

		*last = mo_accented(*last, mark);
	}
}

void mo_screen_backspace(struct mo_screen *s)
{
	if (s->ticker && s->x == s->cols && s->y < s->rows && s->lines[s->y].tail) {
		s->lines[s->y].tail--;
		return;
	}

	/* Step for step what charlcd does, which differs when the cursor is off screen. */
	if (s->x)
		s->x--;
	if (s->x < s->cols)
		mo_screen_erase_line(s, s->x, s->x + 1);
	else
		s->x--;
}

/* As in charlcd, a newline blanks the rest of its row. */
void mo_screen_newline(struct mo_screen *s)
{
	mo_screen_scroll_in(s);
	if (mo_cursor_on_screen(s))
		s->lines[s->y].tail = 0;
	/* Figures stay, or the newline that echo adds would erase them. */
	for (; mo_cursor_on_screen(s); s->x++) {
		u32 *cell = &s->cell[s->y * s->cols + s->x];

		if (!(*cell & (MO_CELL_FIGURE | MO_CELL_MARK)))
			*cell = ' ';
	}
	mo_next_row(s);
}

/* Move the whole view by one column. @left is the way that the text goes. */
void mo_screen_shift(struct mo_screen *s, bool left)
{
	s->shift = (s->shift + (left ? 1 : MO_MAX_COLS - 1)) % MO_MAX_COLS;
}

/*
 * Define a glyph. @text is the slot's digit, then two hex digits for each row from the
 * top. As in charlcd, other characters are passed over, and rows that are left out stay
 * as they were.
 */
void mo_screen_define(struct mo_screen *s, const char *text)
{
	unsigned int slot = *text - '0', digits = 0;
	u8 row = 0;

	if (slot >= MO_SLOTS)
		return;

	while (*++text && digits < 2 * MO_GLYPH_ROWS) {
		if (!isxdigit(*text))
			continue;
		row = row << 4 | (isdigit(*text) ? *text - '0' : tolower(*text) - 'a' + 10);
		if (digits % 2)
			s->glyph[slot][digits / 2] = row & GENMASK(MO_GLYPH_COLS - 1, 0);
		digits++;
	}
	if (digits < 2)
		return;
	s->defined |= BIT(slot);
	s->owned |= BIT(slot);
}

/* Blank all figures, which frees the slots. */
void mo_screen_drop_figures(struct mo_screen *s)
{
	mo_screen_erase_figures(s, (struct mo_area){ 0, 0, s->cols, s->rows });
	s->figures = MO_BANK_NONE;
}

/* Whether the display has the command that loads @bank, and those for its figures. */
bool mo_has_bank(u64 features, enum mo_bank bank)
{
	if (bank >= MO_BANK_MEDIUM)
		return features & (bank == MO_BANK_MEDIUM ? MO_F_MEDIUM : MO_F_LARGE);
	return features & (bank >= MO_BANK_HBAR ? MO_F_BARS : MO_F_BANKS);
}

/* The display has turned out to have other firmware. Drop a bank that it lacks. */
void mo_screen_set_features(struct mo_screen *s, u64 features)
{
	bool drawable = s->stored >= MO_BANK_HBAR && s->stored < MO_BANK_MEDIUM;

	s->features = features;
	if (s->stored && !drawable && !mo_has_bank(features, s->stored)) {
		s->stored = MO_BANK_NONE;
		s->owned = s->defined;
	}
}

/* Replace the user's glyphs with a bank. Unless it is for bars, the display must have it. */
void mo_screen_fill_slots(struct mo_screen *s, enum mo_bank bank)
{
	s->stored = bank;
	s->banked = true;
	s->defined = 0;
	s->owned = U8_MAX;
}

/* The same for a bank in the EEPROM, by its number. One that does not exist is ignored. */
void mo_screen_load_bank(struct mo_screen *s, unsigned int bank)
{
	if (bank >= MO_BANKS || !(s->features & MO_F_BANKS))
		return;
	mo_screen_drop_figures(s);
	mo_screen_fill_slots(s, MO_BANK_STORED + bank);
}

/* Figures never overlap, since redrawing either would spoil the other. */
static void mo_fill_area(struct mo_screen *s, enum mo_bank bank, struct mo_area area, u32 cell)
{
	unsigned int x, y;

	/* Loading this bank would turn the figures of another into nonsense. */
	if (s->figures != bank)
		mo_screen_drop_figures(s);
	s->figures = bank;
	s->banked = true;

	mo_screen_erase_figures(s, area);
	for (y = area.row; y < area.row + area.rows; y++) {
		for (x = area.col; x < area.col + area.cols; x++) {
			s->cell[y * s->cols + x] = cell;
			s->lines[y].tail = 0;
		}
	}
}

static void mo_place_figure(struct mo_screen *s, enum mo_bank bank, enum mo_figure kind,
			    unsigned int col, unsigned int row, unsigned int value)
{
	u32 figure = MO_CELL_FIGURE | FIELD_PREP(MO_FIGURE_KIND, kind) |
		     FIELD_PREP(MO_FIGURE_ROW, row) | FIELD_PREP(MO_FIGURE_COL, col) |
		     FIELD_PREP(MO_FIGURE_VALUE, value);
	unsigned int i;

	for (i = 0; i < s->cols * s->rows; i++)
		if (mo_same_place(s->cell[i], figure))
			s->cell[i] = ' ';
	mo_fill_area(s, bank, mo_figure_area(figure, s->rows), figure);
}

static enum mo_bank mo_digit_bank(enum mo_figure kind)
{
	return kind == MO_DIGIT_MEDIUM ? MO_BANK_MEDIUM : MO_BANK_LARGE;
}

/*
 * Give @area, which is one row, the digits' height. Returns false if they cannot be there.
 * On a display without four-row digits, two-row ones stand in the middle of that space.
 */
static bool mo_digits_fit(const struct mo_screen *s, enum mo_figure *kind, struct mo_area *area)
{
	bool large = *kind == MO_DIGIT_LARGE, fits;

	area->row = large ? 0 : area->row;
	area->rows = large ? 4 : 2;
	fits = area->col + area->cols <= s->cols && area->row + area->rows <= s->rows;
	if (large && !(s->features & MO_F_LARGE)) {
		*kind = MO_DIGIT_MEDIUM;
		area->row = 1;
		area->rows = 2;
	}
	return fits;
}

/*
 * Draw a bar of @value pixels, which is clipped, or the digit @value. The position must
 * be on the screen. Returns false for a digit that does not fit, which is dropped.
 */
bool mo_screen_figure_at(struct mo_screen *s, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value)
{
	struct mo_area area = { x, y, MO_DIGIT_COLS, 1 };
	unsigned int room;

	switch (kind) {
	case MO_BAR_RIGHT:
	case MO_BAR_LEFT:
		room = (kind == MO_BAR_LEFT ? x + 1 : s->cols - x) * MO_GLYPH_COLS;
		room = min_t(unsigned int, room, MO_HBAR_MAX);
		mo_place_figure(s, MO_BANK_HBAR, kind, x, y, min(value, room));
		break;
	case MO_BAR_WIDE:
	case MO_BAR_NARROW:
		room = s->rows * MO_GLYPH_ROWS;
		mo_place_figure(s, kind == MO_BAR_WIDE ? MO_BANK_WIDE : MO_BANK_NARROW, kind, x, 0,
				min(value, room));
		break;
	case MO_DIGIT_MEDIUM:
	case MO_DIGIT_LARGE:
		if (value > 9 || !mo_digits_fit(s, &kind, &area))
			return false;
		mo_place_figure(s, mo_digit_bank(kind), kind, x, area.row, value);
		break;
	}
	return true;
}

/* Returns false if the cursor is off the screen. */
static bool mo_ready_to_draw(struct mo_screen *s)
{
	mo_screen_scroll_in(s);
	if (s->x >= s->cols || s->y >= s->rows)
		return false;
	s->fresh |= BIT(s->y);
	return true;
}

/* Draw a figure at the cursor, which moves past a digit but not past a bar. */
void mo_screen_figure(struct mo_screen *s, enum mo_figure kind, unsigned int value)
{
	if (mo_ready_to_draw(s) && mo_screen_figure_at(s, s->x, s->y, kind, value) &&
	    kind >= MO_DIGIT_MEDIUM)
		s->x += MO_DIGIT_COLS;
}

/*
 * Draw one of MO_DIGIT_MARKS to go with digits of this @kind, and move the cursor past
 * it. The digits may hold every slot, so signs are made of the ROM's '.' and '_', which
 * both lie at the foot of a cell. A blank and a minus are as wide as a digit, to line
 * numbers up.
 */
void mo_screen_mark(struct mo_screen *s, enum mo_figure kind, char sign)
{
	struct mo_area area;
	unsigned int middle;

	if (!mo_ready_to_draw(s))
		return;
	area = (struct mo_area){ s->x, s->y, sign == ' ' || sign == '-' ? MO_DIGIT_COLS : 1, 1 };
	if (!mo_digits_fit(s, &kind, &area))
		return;
	mo_fill_area(s, mo_digit_bank(kind), area, ' ');

	middle = area.row + area.rows / 2 - 1;
	if (sign == ':') {
		mo_screen_set_cell(s, s->x, middle, MO_CELL_MARK | '.');
		mo_screen_set_cell(s, s->x, middle + 1, MO_CELL_MARK | '.');
	} else if (sign == '.') {
		mo_screen_set_cell(s, s->x, area.row + area.rows - 1, MO_CELL_MARK | '.');
	} else if (sign == '-') {
		mo_screen_set_cell(s, s->x, middle, MO_CELL_MARK | '_');
		mo_screen_set_cell(s, s->x + 1, middle, MO_CELL_MARK | '_');
	}
	s->x += area.cols;
}

/*
 * The ticker. Between edits, the cells of a moving row hold the part that is in view, so
 * nothing that draws or reads the screen needs to know of it. Every edit starts with
 * mo_ticker_rewind() and ends with mo_ticker_show().
 *
 * How far a row has moved belongs to its text (the title), which is known by its hash.
 * Any other text shows from its start, and takes over only once two steps in a row have
 * seen it. So a title keeps its place when it is written again, even after a clear or
 * in pieces.
 */

/* Copy the row in front of its tail. Returns the whole length, or 0 if it is not to move. */
static unsigned int mo_take_title(struct mo_screen *s, unsigned int row)
{
	struct mo_line *line = &s->lines[row];
	unsigned int x, len = s->cols + min_t(u16, line->tail, MO_TAIL_MAX);

	while (len > s->cols && line->text[len - 1] == mo_pack(' '))
		len--;
	if (len == s->cols)
		return 0;

	for (x = 0; x < s->cols; x++) {
		u32 cell = s->cell[row * s->cols + x];

		/* Figures cannot move. */
		if (cell > U8_MAX && !(cell & MO_CELL_CHAR))
			return 0;
		line->text[x] = mo_pack(cell);
	}
	return len;
}

/* The hash is 0 only for a length of 0. */
static u32 mo_hash_title(const struct mo_line *line, unsigned int len)
{
	u32 hash = len;
	unsigned int i;

	for (i = 0; i < len; i++)
		hash = (hash ^ line->text[i]) * MO_HASH_FACTOR;
	return hash ?: len;
}

/* Put the start of its text back into each moving row. */
void mo_ticker_rewind(struct mo_screen *s)
{
	unsigned int x, row;

	for (row = 0; row < s->rows; row++)
		for (x = 0; s->moving & BIT(row) && x < s->cols; x++)
			s->cell[row * s->cols + x] = mo_unpack(s->lines[row].text[x]);
	s->moving = 0;
}

/* Let one step's time pass. Call this during an edit. */
void mo_ticker_step(struct mo_screen *s)
{
	unsigned int row;

	for (row = 0; row < s->rows && !s->hidden; row++) {
		struct mo_line *line = &s->lines[row];
		unsigned int len = s->ticker ? mo_take_title(s, row) : 0;
		u32 hash = mo_hash_title(line, len);

		if (hash == line->title) {
			line->step = (line->step + 1) % (MO_TICKER_PAUSE + len + MO_TICKER_GAP);
		} else if (hash == line->seen) {
			line->title = hash;
			line->step = 2;
		}
		line->seen = hash;
	}
}

/* Slots go to a title as a whole, so that a step changes no letter's look and loads no glyph. */
static void mo_list_letters(struct mo_screen *s, const u16 *text, unsigned int len)
{
	for (; len; text++, len--) {
		const struct mo_char *c = mo_unpack(*text) & MO_CELL_CHAR ? mo_find_char(*text) :
									    NULL;
		unsigned int i = 0;

		if (!c || !c->picture)
			continue;
		while (i < MO_TITLE_LETTERS && s->letters[i] && s->letters[i] != c->ch)
			i++;
		if (i < MO_TITLE_LETTERS)
			s->letters[i] = c->ch;
	}
}

/* Put what is in view into each row that moves. Returns true if further steps are needed. */
bool mo_ticker_show(struct mo_screen *s)
{
	unsigned int x, row;
	bool busy = false;

	if (s->letters[0])
		memset(s->letters, 0, sizeof(s->letters));
	for (row = 0; row < s->rows; row++) {
		struct mo_line *line = &s->lines[row];
		unsigned int len = s->ticker ? mo_take_title(s, row) : 0, at = 0;

		busy |= len || line->title;
		if (!len)
			continue;
		if (line->step > MO_TICKER_PAUSE && line->title == mo_hash_title(line, len))
			at = line->step - MO_TICKER_PAUSE;
		for (x = 0; x < s->cols; x++, at++) {
			at %= len + MO_TICKER_GAP;
			s->cell[row * s->cols + x] = at < len ? mo_unpack(line->text[at]) : ' ';
		}
		s->moving |= BIT(row);
		mo_list_letters(s, line->text, len);
	}
	return busy && !s->hidden;
}
