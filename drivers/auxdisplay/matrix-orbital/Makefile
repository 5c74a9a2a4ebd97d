# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_MATRIX_ORBITAL) += matrix-orbital.o

# No locks, no I/O
matrix-orbital-y := protocol/model.o protocol/command.o protocol/reply.o screen/charset.o screen/font.o screen/screen.o
matrix-orbital-y += screen/language.o screen/frame.o screen/plan.o

matrix-orbital-y += link/send.o link/receive.o link/exchange.o display/eeprom.o
matrix-orbital-y += display/settings.o display/paint.o display/light.o display/health.o
matrix-orbital-y += display/properties.o display/parts.o display/core.o module.o
matrix-orbital-y += devices/node.o devices/sysfs.o devices/saved.o devices/keypad.o

matrix-orbital-$(CONFIG_BACKLIGHT_CLASS_DEVICE) += devices/backlight.o
matrix-orbital-$(CONFIG_GPIOLIB) += devices/gpo.o
matrix-orbital-$(CONFIG_LEDS_CLASS) += devices/key-light.o
matrix-orbital-$(CONFIG_LEDS_CLASS_MULTICOLOR) += devices/indicators.o
matrix-orbital-$(CONFIG_NVMEM) += devices/nvmem.o
matrix-orbital-$(CONFIG_W1) += devices/onewire.o devices/onewire-search.o
matrix-orbital-$(CONFIG_MATRIX_ORBITAL_CHARLCD) += devices/charlcd-backend.o

matrix-orbital-y += transports/compatible.o
matrix-orbital-$(CONFIG_I2C) += transports/i2c.o
matrix-orbital-$(CONFIG_SERIAL_DEV_BUS) += transports/serdev.o
matrix-orbital-$(CONFIG_TTY) += transports/tty.o

# For trace.h
CFLAGS_link/send.o := -I$(src)

# Out of tree the option comes from make's command line, not from autoconf.h.
ifdef CONFIG_MATRIX_ORBITAL_CHARLCD
ccflags-y += -DCONFIG_MATRIX_ORBITAL_CHARLCD=1
# Header packages lack this directory: KCPPFLAGS must then lead to charlcd.h.
ccflags-y += $(addprefix -I,$(wildcard $(srctree)/drivers/auxdisplay))
endif
