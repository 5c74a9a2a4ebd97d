/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display's health as a state machine, which stands alone so that KUnit can run it.
 * Documentation/internals.rst has the diagram.
 */
#ifndef _MO_HEALTH_STATE_H
#define _MO_HEALTH_STATE_H

#include <linux/types.h>

enum mo_health_state {
	MO_SEARCHING,		/* to be asked what it is, waiting for the answer */
	MO_RESPONDING,		/* it answered the last question */
	MO_RECOVERING,		/* it has missed one, and is being identified anew */
	MO_MISSING,		/* it is silent, or gives a type that is not known */
	MO_LISTENING,		/* likewise, and has been asked without waiting */
	MO_UNASKED,		/* it is of a kind that never answers */
	MO_UNSUPPORTED,		/* it will never be driven */
	MO_HEALTH_STATES
};

enum mo_health_event {
	MO_IDENTIFIED,		/* it has said what it is, and will be driven */
	MO_NOT_IDENTIFIED,	/* it was asked, and gave no answer of any use */
	MO_OUT_OF_STEP,		/* a reply was missed, or a write failed */
	MO_PROMPTED,		/* it is being asked without waiting */
	MO_HEARD,		/* a byte has come while the link is out of step */
	MO_CANNOT_ASK,		/* it has been named as a kind that never answers */
	MO_REJECTED,		/* it is a graphic model, or has a bad property */
	MO_HEALTH_EVENTS
};

/* An event that means nothing in a state leaves that as it is. */
static inline enum mo_health_state mo_health_next(enum mo_health_state state,
						  enum mo_health_event event)
{
	if (state == MO_UNSUPPORTED)
		return state;

	switch (event) {
	case MO_IDENTIFIED:
		return MO_RESPONDING;
	case MO_NOT_IDENTIFIED:
		return MO_MISSING;
	case MO_OUT_OF_STEP:
		return state == MO_RESPONDING ? MO_RECOVERING : state;
	case MO_PROMPTED:
		return state == MO_MISSING ? MO_LISTENING : state;
	case MO_HEARD:
		/* Not from MO_MISSING, or a noisy line would be searched without a pause. */
		return state == MO_LISTENING ? MO_SEARCHING : state;
	case MO_CANNOT_ASK:
		return MO_UNASKED;
	case MO_REJECTED:
		return MO_UNSUPPORTED;
	case MO_HEALTH_EVENTS:
		break;
	}
	return state;
}

/* While it is being identified anew, users are still told that a display is there. */
static inline bool mo_health_responding(enum mo_health_state state)
{
	return state == MO_RESPONDING || state == MO_RECOVERING;
}

#endif
