#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# usage: graft.sh KERNEL-TREE
# Copy the driver into a kernel source tree, or bring an earlier copy up to date.
set -eu

if [ $# != 1 ] || [ ! -f "$1/drivers/auxdisplay/Kconfig" ]; then
	echo "usage: $0 KERNEL-TREE (the top of a kernel's source)" >&2
	exit 2
fi
tree=$(realpath "$1")
cd "$(dirname "$0")/../.."
driver=drivers/auxdisplay/matrix-orbital

kconfig=$tree/drivers/auxdisplay/Kconfig
if ! grep -q "$driver" "$kconfig"; then
	sed -i "/^endif # AUXDISPLAY/i source \"$driver/Kconfig\"\n" "$kconfig"
	if ! grep -q "$driver" "$kconfig"; then
		echo "$kconfig has no 'endif # AUXDISPLAY' line to add the driver before" >&2
		exit 1
	fi
fi

makefile=$tree/drivers/auxdisplay/Makefile
if ! grep -q matrix-orbital/ "$makefile"; then
	# shellcheck disable=SC2016 # make expands it
	sed -i '$a obj-$(CONFIG_MATRIX_ORBITAL)\t+= matrix-orbital/' "$makefile"
fi

prefixes=$tree/Documentation/devicetree/bindings/vendor-prefixes.yaml
if ! grep -q '\^matrix-orbital,' "$prefixes"; then
	sed -i '/^  "^maxbotix,/i\  "^matrix-orbital,.*":\n    description: Matrix Orbital' "$prefixes"
fi

rm -rf "${tree:?}/$driver"
{
	find $driver -name '*.[ch]' ! -name '*.mod.c' -o -name Kconfig -o -name Makefile
	find Documentation -type f \( -path '*/ABI/*' -o -path '*/bindings/*' \)
} | while read -r file; do
	install -Dm644 "$file" "$tree/$file"
done
echo "Grafted. Enable CONFIG_AUXDISPLAY and CONFIG_MATRIX_ORBITAL."
