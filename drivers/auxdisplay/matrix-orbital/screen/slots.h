/* SPDX-License-Identifier: GPL-2.0 */
/* Shares out the eight glyph slots among the user and the characters that the driver draws. */
#ifndef _MO_SLOTS_H
#define _MO_SLOTS_H

#include "screen.h"

#define MO_NO_SLOT		(-1)

/**
 * mo_slots_share() - give slots to the characters that need them most
 * @screen: the screen, whose @drawn is changed
 */
void mo_slots_share(struct mo_screen *screen);

/**
 * mo_slot_of() - find one of the driver's pictures
 * @screen: the screen
 * @picture: as in struct mo_char
 *
 * Return: the slot that holds it, or MO_NO_SLOT.
 */
int mo_slot_of(const struct mo_screen *screen, u16 picture);

/**
 * mo_user_slot() - which of the user's glyphs a cell shows
 * @screen: the screen
 * @cell: the cell
 *
 * Return: the slot, or MO_NO_SLOT if the cell is no glyph, or has none to show.
 */
int mo_user_slot(const struct mo_screen *screen, u32 cell);

#endif
