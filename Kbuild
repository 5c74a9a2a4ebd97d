# SPDX-License-Identifier: GPL-2.0
# Outside the kernel tree there is no Kconfig run to choose the driver.
export CONFIG_MATRIX_ORBITAL := m

# Each option is on if the kernel has what it needs. "=n" on make's command line overrides that.
export CONFIG_MATRIX_ORBITAL_LDISC := $(CONFIG_TTY)
export CONFIG_MATRIX_ORBITAL_PORT := $(CONFIG_TTY)
export CONFIG_MATRIX_ORBITAL_W1 := $(if $(CONFIG_W1),y)

obj-m := drivers/auxdisplay/matrix-orbital/
