# SPDX-License-Identifier: GPL-2.0
# Merges the files that read-settings has chosen. The last line for a name wins.

BEGIN {
	# In the order in which they are printed and applied. The udev rule expects MODEL first.
	# The outputs are made safe as early as can be, which is once their wiring is known.
	names = "MODEL SPEED LDISC FIRST_GPO SEPARATE_GPOS GPO_SAFE " \
		"BRIGHTNESS_REVERSED BRIGHTNESS CONTRAST MODE CHARSET " \
		"SCROLL_STEP_MS DEBOUNCE_MS BEEP_MS KEY_BEEP SHARE_KEYS BACKLIGHT_TIMEOUT_S " \
		"REFRESH_INTERVAL_MS HANG_TIMEOUT_MIN LED_MAP PORT_AUTO_SCROLL"
	refused = "HEADER_MODE DATA_LOCK RESET"
}

function complain(text) {
	print FILENAME ":" FNR ": " text >"/dev/stderr"
}

function listed(name, list) {
	return index(" " list " ", " " name " ")
}

{
	# Some editors start a file with a byte order mark.
	sub(/^\357\273\277/, "")
	sub(/(^|[ \t])[#;].*/, "")
	gsub(/^[ \t]+|[ \t\r]+$/, "")
}

/^$/ { next }

!/^[A-Za-z0-9_\/]+[ \t]*=/ {
	complain("this line is not NAME=value, and is ignored")
	next
}

{
	name = value = $0
	sub(/[ \t]*=.*/, "", name)
	sub(/^[^=]*=[ \t]*/, "", value)
	if (value ~ /^".*"$/ || value ~ /^'.*'$/)
		value = substr(value, 2, length(value) - 2)

	if (listed(name, names))
		found[name] = value == "" ? "" : FILENAME ":" FNR " " value
	else if (listed(name, refused) || name ~ /^SAVED/)
		complain(name " is ignored, because it can write the EEPROM or switch an output")
	else if (listed(toupper(name), names))
		complain(name " is ignored; write it in capitals, as " toupper(name))
	else
		complain(name " is not a setting, and is ignored")
}

END {
	count = split(names, order)
	for (i = 1; i <= count; i++)
		if (found[order[i]] != "")
			print order[i], found[order[i]]
}
