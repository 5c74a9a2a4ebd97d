/* SPDX-License-Identifier: GPL-2.0 */
/* Whether a display is there, and how often it is refreshed. */
#ifndef _MO_HEALTH_H
#define _MO_HEALTH_H

#include "display.h"

/**
 * mo_responding() - whether a display is there
 * @mo: the display
 *
 * Return: true if it answered when it was last asked what it is.
 */
bool mo_responding(struct mo_display *mo);

/**
 * mo_get_refresh_interval() - the time between refreshes
 * @mo: the display
 *
 * Return: the time in milliseconds, or 0 for never.
 */
unsigned int mo_get_refresh_interval(struct mo_display *mo);

/**
 * mo_set_refresh_interval() - change the time between refreshes
 * @mo: the display
 * @ms: the time, or 0 for never
 */
void mo_set_refresh_interval(struct mo_display *mo, unsigned int ms);

#endif
