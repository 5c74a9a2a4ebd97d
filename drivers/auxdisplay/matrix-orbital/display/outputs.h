/* SPDX-License-Identifier: GPL-2.0 */
/* The header's outputs, whose lines count from 0, and the indicators that may share them. */
#ifndef _MO_OUTPUTS_H
#define _MO_OUTPUTS_H

#include "display.h"
#include "properties.h"

/**
 * mo_output_hold() - reserve a line, so that the header stays as it is
 * @mo: the display
 * @line: the line
 * @held: false to let go of it, which switches it to its safe value if it has one
 *
 * Return: 0, -EBUSY if the pins may be scanning a keypad, or as mo_output_set().
 */
int mo_output_hold(struct mo_display *mo, unsigned int line, bool held);

/**
 * mo_output_set() - switch a line, and wait until the display has been sent that
 * @mo: the display
 * @line: the line
 * @on: which way
 *
 * After an error the wish stands, and is sent when the display is back.
 *
 * Return: 0, -EIO while a display that used to answer is missing, or the link's error.
 */
int mo_output_set(struct mo_display *mo, unsigned int line, bool on);

/**
 * mo_output_set_if_free() - mo_output_set() for a user who does not hold the line
 * @mo: the display
 * @line: the line
 * @on: which way
 *
 * Return: as there, -EBUSY if another holds it or its pin scans a keypad, or -EPERM if
 * it has a safe value.
 */
int mo_output_set_if_free(struct mo_display *mo, unsigned int line, bool on);

/**
 * mo_output_get() - what a line was last set to
 * @mo: the display
 * @line: the line
 *
 * Return: true for on.
 */
bool mo_output_get(struct mo_display *mo, unsigned int line);

/**
 * mo_output_state() - what the display has been told to make of a line
 * @mo: the display
 * @line: the line
 *
 * Return: 0 or 1, or -ENODATA if nobody has set it or the display is away.
 */
int mo_output_state(struct mo_display *mo, unsigned int line);

/**
 * mo_output_safe_value() - the value that a line has while nobody holds it
 * @mo: the display
 * @line: the line
 *
 * Return: 0 or 1, or -ENODATA if it keeps whatever it was last set to.
 */
int mo_output_safe_value(struct mo_display *mo, unsigned int line);

/**
 * mo_set_safe_values() - replace all safe values, and switch the lines that are free to them
 * @mo: the display
 * @safe: the values
 *
 * Return: -EINVAL for too many or -EBUSY if the pins scan a keypad, with nothing changed.
 * Otherwise the values stand, and the result is that of mo_output_set().
 */
int mo_set_safe_values(struct mo_display *mo, struct mo_safe_values *safe);

/**
 * mo_get_header() - what the shared header's pins are for
 * @mo: the display
 *
 * Return: the mode.
 */
enum mo_header mo_get_header(struct mo_display *mo);

/**
 * mo_set_header() - choose what the shared header's pins are for
 * @mo: the display
 * @header: the mode
 *
 * Return: 0, -EBUSY while a line is held or a safe value forbids it, or as mo_save().
 */
int mo_set_header(struct mo_display *mo, enum mo_header header);

/**
 * mo_get_first_output() - the display's number for line 0
 * @mo: the display
 *
 * Return: the number.
 */
u8 mo_get_first_output(struct mo_display *mo);

/**
 * mo_set_first_output() - say which number the display has for line 0
 * @mo: the display
 * @first: the number
 *
 * Return: 0, -EBUSY while a line is held, or -ENODEV.
 */
int mo_set_first_output(struct mo_display *mo, u8 first);

/**
 * mo_outputs_separate() - whether the user has said that no indicator shares a line
 * @mo: the display
 *
 * Return: true if so.
 */
bool mo_outputs_separate(struct mo_display *mo);

/**
 * mo_set_outputs_separate() - say whether the lines are known to be the header's alone
 * @mo: the display
 * @separate: true if they are
 */
void mo_set_outputs_separate(struct mo_display *mo, bool separate);

/**
 * mo_first_indicator_output() - where the pairs of outputs that drive the indicators begin
 * @mo: the display
 *
 * Return: the display's number for the first of them.
 */
u8 mo_first_indicator_output(struct mo_display *mo);

/**
 * mo_set_indicator() - mo_set() for an indicator, from any context
 * @mo: the display
 * @index: from 0
 * @color: its colour
 */
void mo_set_indicator(struct mo_display *mo, unsigned int index, enum mo_color color);

#endif
