/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM matrix_orbital

#if !defined(_MO_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _MO_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(mo_bytes,
		    TP_PROTO(const struct device *dev, const u8 *bytes, size_t len),
		    TP_ARGS(dev, bytes, len),
		    TP_STRUCT__entry(__dynamic_array(char, dev, strlen(dev_name(dev)) + 1)
				     __dynamic_array(u8, bytes, len)),
		    TP_fast_assign(strscpy(__get_str(dev), dev_name(dev),
					   __get_dynamic_array_len(dev));
				   memcpy(__get_dynamic_array(bytes), bytes, len);),
		    TP_printk("%s: %s", __get_str(dev),
			      __print_hex(__get_dynamic_array(bytes),
					  __get_dynamic_array_len(bytes))));

/* One command, or one character of text, on its way to the display. */
DEFINE_EVENT(mo_bytes, mo_command,
	     TP_PROTO(const struct device *dev, const u8 *bytes, size_t len),
	     TP_ARGS(dev, bytes, len));

/* Bytes from the display, as they arrive: replies and keys. */
DEFINE_EVENT(mo_bytes, mo_reply,
	     TP_PROTO(const struct device *dev, const u8 *bytes, size_t len),
	     TP_ARGS(dev, bytes, len));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH link
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
