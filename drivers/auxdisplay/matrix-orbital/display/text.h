/* SPDX-License-Identifier: GPL-2.0 */
/* What a display is to show. Only mo_flush() waits for the wire. */
#ifndef _MO_TEXT_H
#define _MO_TEXT_H

#include "../screen/screen.h"
#include "display.h"

/**
 * mo_text_get() - copy the screen as the last edit left it
 * @mo: the display
 * @copy: the result
 */
void mo_text_get(struct mo_display *mo, struct mo_screen *copy);

/**
 * mo_text_begin() - start an edit, once no other writer is in one
 * @mo: the display
 * @draft: gets a copy of the screen, for the caller to change
 *
 * Committing it ends whatever the display showed before the driver had it.
 */
void mo_text_begin(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_begin_piece() - mo_text_begin() for a program that believes it has a bare display
 * @mo: the display
 * @draft: as there
 *
 * Cells that it has not written stay as the display has them. It may send a frame in
 * many writes, so drawing waits a moment for more.
 */
void mo_text_begin_piece(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_commit() - end an edit, and have the result drawn if it looks different
 * @mo: the display
 * @draft: the changed copy
 */
void mo_text_commit(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_cancel() - end an edit, and keep nothing of it
 * @mo: the display
 *
 * The edit may have cut long lines, but must not have written or scrolled any.
 */
void mo_text_cancel(struct mo_display *mo);

/**
 * mo_text_mode() - how written bytes are read
 * @mo: the display
 *
 * Return: the mode.
 */
enum mo_mode mo_text_mode(struct mo_display *mo);

/**
 * mo_text_set_mode() - choose how written bytes are read
 * @mo: the display
 * @mode: the mode
 */
void mo_text_set_mode(struct mo_display *mo, enum mo_mode mode);

/**
 * mo_text_charset() - which ROM the display is taken to have
 * @mo: the display
 *
 * Return: the ROM.
 */
enum mo_charset mo_text_charset(struct mo_display *mo);

/**
 * mo_text_set_charset() - say which ROM the display has, and have the text drawn for it
 * @mo: the display
 * @charset: the ROM
 */
void mo_text_set_charset(struct mo_display *mo, enum mo_charset charset);

/**
 * mo_flush() - wait until the display has been sent all text and settings so far
 * @mo: the display
 *
 * Return: 0 or the link's error.
 */
int mo_flush(struct mo_display *mo);

#endif
