/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _MO_LDISC_H
#define _MO_LDISC_H

#include "../transports/transport.h"

extern const struct mo_transport mo_ldisc_transport;

#endif
