# SPDX-License-Identifier: GPL-2.0
# Outside the kernel tree there is no Kconfig run to choose the driver.
export CONFIG_MATRIX_ORBITAL := m
export CONFIG_MATRIX_ORBITAL_PORT := $(CONFIG_TTY)

obj-m := drivers/auxdisplay/matrix-orbital/
