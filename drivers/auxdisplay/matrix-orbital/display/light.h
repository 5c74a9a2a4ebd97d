/* SPDX-License-Identifier: GPL-2.0 */
/* The backlight. None of these functions waits for the wire. */
#ifndef _MO_LIGHT_H
#define _MO_LIGHT_H

#include "display.h"

/**
 * mo_light_level() - the brightness that the user wants
 * @mo: the display
 *
 * Return: the level, 0 for dark.
 */
u8 mo_light_level(struct mo_display *mo);

/**
 * mo_light_set() - set the brightness
 * @mo: the display
 * @level: the level, 0 for dark
 * @blanked: the light is to be off whatever the level
 */
void mo_light_set(struct mo_display *mo, u8 level, bool blanked);

/**
 * mo_light_dim() - set the brightness, and leave the backlight on or off as it is
 * @mo: the display, during an edit of its text
 * @level: the level; an LCD's may be 0, its dimmest
 */
void mo_light_dim(struct mo_display *mo, u8 level);

/**
 * mo_light_switch() - turn the backlight off, or on at the level that it last had
 * @mo: the display, during an edit of its text
 * @on: which
 */
void mo_light_switch(struct mo_display *mo, bool on);

/**
 * mo_light_color() - set the colour, from any context
 * @mo: the display
 * @rgb: Red, green and blue. Black only switches the light off, so that blinking
 *	does not wear out a display that stores each colour. NULL undoes black, and
 *	leaves the colour as it is.
 */
void mo_light_color(struct mo_display *mo, const u8 *rgb);

/**
 * mo_light_flash() - turn the backlight on for a few seconds
 * @mo: the display
 */
void mo_light_flash(struct mo_display *mo);

/**
 * mo_light_timeout() - how long the backlight lasts after a key
 * @mo: the display
 *
 * Return: the time in seconds, or 0 for ever.
 */
unsigned int mo_light_timeout(struct mo_display *mo);

/**
 * mo_light_set_timeout() - set how long the backlight lasts after a key
 * @mo: the display
 * @seconds: the time, or 0 for ever
 */
void mo_light_set_timeout(struct mo_display *mo, unsigned int seconds);

/**
 * mo_light_set_hang_timeout() - have the display put its light out if the host hangs
 * @mo: the display
 * @minutes: after how long, or 0 for never
 */
void mo_light_set_hang_timeout(struct mo_display *mo, u8 minutes);

#endif
