/* SPDX-License-Identifier: GPL-2.0 */
/* The glyphs of which the driver makes bars and big digits, where the display does not. */
#ifndef _MO_PIECES_H
#define _MO_PIECES_H

#include "screen.h"

bool mo_is_piece(u32 picture);
u16 mo_piece_at(const struct mo_screen *s, unsigned int index);
u16 mo_solid_piece(const struct mo_screen *s);
u16 mo_bank_piece(enum mo_bank bank, unsigned int slot);
unsigned int mo_pieces_needed(const struct mo_screen *s);
bool mo_piece_glyph(u16 piece, u8 *pixels);

#endif
