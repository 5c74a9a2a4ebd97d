# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_MATRIX_ORBITAL) += matrix-orbital.o

# No locks, no I/O
matrix-orbital-y := model.o command.o reply.o charset.o font.o screen.o
matrix-orbital-y += language.o frame.o plan.o

matrix-orbital-y += link.o link-rx.o exchange.o eeprom.o
matrix-orbital-y += state.o paint.o light.o health.o
matrix-orbital-y += properties.o parts.o core.o module.o
matrix-orbital-y += node.o sysfs.o saved.o keypad.o

matrix-orbital-$(CONFIG_BACKLIGHT_CLASS_DEVICE) += backlight.o
matrix-orbital-$(CONFIG_GPIOLIB) += gpo.o
matrix-orbital-$(CONFIG_LEDS_CLASS) += key-light.o
matrix-orbital-$(CONFIG_LEDS_CLASS_MULTICOLOR) += indicators.o
matrix-orbital-$(CONFIG_NVMEM) += nvmem.o
matrix-orbital-$(CONFIG_W1) += onewire.o onewire-search.o
matrix-orbital-$(CONFIG_MATRIX_ORBITAL_CHARLCD) += charlcd-backend.o

matrix-orbital-$(CONFIG_I2C) += i2c.o
matrix-orbital-$(CONFIG_SERIAL_DEV_BUS) += serdev.o
matrix-orbital-$(CONFIG_TTY) += tty.o

# For trace.h
CFLAGS_link.o := -I$(src)

# Out of tree the option comes from make's command line, not from autoconf.h.
ifdef CONFIG_MATRIX_ORBITAL_CHARLCD
ccflags-y += -DCONFIG_MATRIX_ORBITAL_CHARLCD=1
# Header packages lack this directory: KCPPFLAGS must then lead to charlcd.h.
ccflags-y += $(addprefix -I,$(wildcard $(srctree)/drivers/auxdisplay))
endif
