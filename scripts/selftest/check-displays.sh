# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# Each display that the kernel knows of: its bus's speed, its node, and whether it answers.

# Print the sysfs folder of each display, whether or not the driver has taken it.
list_displays() {
	for device in "$root"/sys/bus/serial/devices/* "$root"/sys/bus/i2c/devices/*; do
		if grep -qs matrix-orbital "$device/modalias" "$device/uevent"; then
			readlink -f "$device"
		fi
	done
	# A pty has no device of its own to stand above the display's.
	for device in "$root"/sys/class/tty/*/device/matrix-orbital-* \
		"$root"/sys/devices/matrix-orbital-*; do
		[ ! -d "$device" ] || readlink -f "$device"
	done
}

# logged NAME: print, as a sentence, the last thing that the driver logged about a device.
# Its remark on a type that two models share explains no fault, since it drives the display anyway.
logged() {
	if log=$(dmesg 2>/dev/null); then
		printf '%s\n' "$log" | grep -Ev 'probe .*failed with error|is ambiguous: driving' |
			sed -n "s/.*[ -]$1: \(.*\)/The driver logged: \"\1\"./p" | tail -n 1
	else
		echo "Run this check with sudo to see what the driver logged."
	fi
}

# bus_speed DEVICE: print the clock of an I2C display's bus, if the device tree gives it away.
bus_speed() {
	bus=${1%/*}
	# A multiplexer's channel runs at the speed of the bus above it.
	while case ${bus##*/} in i2c-[0-9]*) ;; *) false ;; esac; do
		if [ -e "$bus/of_node/clock-frequency" ]; then
			cells "$bus/of_node/clock-frequency"
			return
		elif grep -qs snps,designware-i2c "$bus/of_node/compatible"; then
			echo 400000
			return
		fi
		bus=${bus%/*}
	done
}

check_bus_speed() {
	speed=$(bus_speed "$1")
	[ "${speed:-0}" -gt 100000 ] || return
	problem "The I2C bus of ${1##*/} runs at $((speed / 1000)) kHz." \
		"A display takes 100 kHz at most. On a Raspberry Pi, take any higher baudrate out of" \
		"config.txt. For a Pi 5's i2c2 or i2c3, put dtoverlay=i2c2-pi5 or dtoverlay=i2c3-pi5" \
		"before the display's line. Elsewhere, set the bus's clock-frequency. Then reboot."
}

# Print what to try on a display that is silent.
silence_advice() {
	case $1 in
	*/i2c-[0-9]*/*)
		echo "Check its power, its protocol jumpers, SDA, SCL and their pull-up resistors." \
			"The factory's address is 0x28, which the manuals call 0x50." ;;
	*)
		echo "Check its power, its protocol jumpers, that TX and RX are crossed, and that" \
			"both ends use the same speed. The factory's is 19200." ;;
	esac
}

# check_node DEVICE ATTRIBUTES
check_node() {
	node=/dev/${2##*/} model=$(cat "$2/model")
	if [ -f "$root$node" ]; then
		problem "$node is an ordinary file, which hides the display." \
			"Run \"sudo rm $node\", and then plug the display in again or reboot."
	else
		check_node_access "$node"
	fi
	case $model:$(cat "$2/responding") in
	adafruit:* | generic:*)
		note "$node is driven as $model, which is never asked to answer." \
			"If it shows no text, or garbage, check its speed."
		if [ "$model:$(cells "$1/of_node/current-speed")" = adafruit:19200 ]; then
			note "Adafruit's TTL input starts at 9600 baud, and $node is at 19200." \
				"Unless you have changed the backpack's speed, add speed=9600 to its line."
		fi ;;
	*:1)
		note "$node ($model on ${1##*/}) answers." ;;
	*)
		if [ -e "$1/of_node/matrix-orbital,old-firmware" ]; then
			note "$node is described as having old firmware, which need not answer."
		else
			problem "$node ($model on ${1##*/}) does not answer." "$(silence_advice "$1")" \
				"$(logged "${1##*/}")" "If text appears and you need no keys, ignore this."
		fi ;;
	esac
}

check_display() {
	check_bus_speed "$1"
	module_loaded || return
	for attributes in "$1"/misc/lcd*; do
		if [ -d "$attributes" ]; then
			check_node "$1" "$attributes"
		elif [ -e "$1/modalias" ] && [ ! -e "$1/driver" ]; then
			problem "The driver has refused ${1##*/}." "$(logged "${1##*/}")" \
				"Correct the display's parameters or properties, and reboot."
		else
			problem "${1##*/} has no /dev/lcd, since the driver has not identified it." \
				"$(silence_advice "$1")" \
				"A display that cannot answer has to be named with MODEL= or model=." \
				"$(logged "${1##*/}")"
		fi
	done
}
