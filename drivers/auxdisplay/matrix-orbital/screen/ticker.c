// SPDX-License-Identifier: GPL-2.0
/*
 * The ticker's place belongs to a text, which is known by its hash. Any other text
 * shows from its start, and takes over only once two steps in a row have seen it. So a
 * title keeps its place when it is written again, even after a clear or in pieces.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "ticker.h"

#define MO_HASH_FACTOR		0x01000193

/* Complete the row's line. Return: its length, or 0 if the row is to stand still. */
static unsigned int mo_take_title(struct mo_screen *s, unsigned int row)
{
	struct mo_line *line = &s->lines[row];
	unsigned int x, len = s->cols + min_t(u16, line->tail, MO_TAIL_MAX);

	if (!s->ticker)
		return 0;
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

/* Return: 0 only for a length of 0. */
static u32 mo_hash_title(const struct mo_line *line, unsigned int len)
{
	u32 hash = len;
	unsigned int i;

	for (i = 0; i < len; i++)
		hash = (hash ^ line->text[i]) * MO_HASH_FACTOR;
	return hash ?: len;
}

void mo_ticker_rewind(struct mo_screen *s)
{
	unsigned int x, row;

	for (row = 0; row < s->rows; row++)
		for (x = 0; s->moving & BIT(row) && x < s->cols; x++)
			s->cell[row * s->cols + x] = mo_unpack(s->lines[row].text[x]);
	s->moving = 0;
}

void mo_ticker_step(struct mo_screen *s)
{
	unsigned int row;

	for (row = 0; row < s->rows && !s->hidden; row++) {
		struct mo_line *line = &s->lines[row];
		unsigned int len = mo_take_title(s, row);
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

bool mo_ticker_show(struct mo_screen *s)
{
	unsigned int x, row;
	bool busy = false;

	memset(s->letters, 0, sizeof(s->letters));
	for (row = 0; row < s->rows; row++) {
		struct mo_line *line = &s->lines[row];
		unsigned int len = mo_take_title(s, row), at = 0;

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
