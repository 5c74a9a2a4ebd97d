# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_MATRIX_ORBITAL) += matrix-orbital.o

# Each folder is a layer, and calls only those that come before it here.
matrix-orbital-y := $(addprefix protocol/,model.o command.o reply.o)

matrix-orbital-y += $(addprefix screen/,tables.o charset.o font.o screen.o)
matrix-orbital-y += $(addprefix screen/,language.o pieces.o frame.o plan.o stack.o)

matrix-orbital-y += $(addprefix link/,link.o send.o exchange.o keys.o control.o)

matrix-orbital-y += $(addprefix display/,display.o properties.o parts.o keys.o request.o)
matrix-orbital-y += $(addprefix display/,text.o levels.o light.o outputs.o identify.o health.o)
matrix-orbital-y += $(addprefix display/,settings.o paint.o eeprom.o core.o)

matrix-orbital-y += $(addprefix devices/,saved.o sysfs.o node.o keypad.o)
matrix-orbital-$(CONFIG_BACKLIGHT_CLASS_DEVICE) += devices/backlight.o
matrix-orbital-$(CONFIG_GPIOLIB) += devices/gpo.o
matrix-orbital-$(CONFIG_LEDS_CLASS) += devices/leds.o
matrix-orbital-$(CONFIG_NVMEM) += devices/nvmem.o
matrix-orbital-$(CONFIG_MATRIX_ORBITAL_CHARLCD) += devices/charlcd-backend.o

matrix-orbital-y += transports/compatible.o
matrix-orbital-$(CONFIG_I2C) += transports/i2c.o
matrix-orbital-$(CONFIG_SERIAL_DEV_BUS) += transports/serdev.o

matrix-orbital-$(CONFIG_MATRIX_ORBITAL_W1) += w1/master.o

matrix-orbital-$(CONFIG_MATRIX_ORBITAL_PORT) += $(addprefix port/,decode.o bare.o keys.o)
matrix-orbital-$(CONFIG_MATRIX_ORBITAL_PORT) += $(addprefix port/,hints.o port.o tty-private.o ttymo.o)

ifeq ($(CONFIG_MATRIX_ORBITAL_LDISC),y)
matrix-orbital-$(CONFIG_MATRIX_ORBITAL_PORT) += port/wired.o
matrix-orbital-y += port/tty-private.o ldisc/ldisc.o
endif

matrix-orbital-y += module.o

# For link/trace.h
CFLAGS_link/link.o := -I$(src)

# Out of tree the options come from make, not from autoconf.h.
ccflags-$(CONFIG_MATRIX_ORBITAL_LDISC) += -DCONFIG_MATRIX_ORBITAL_LDISC=1
ccflags-$(CONFIG_MATRIX_ORBITAL_PORT) += -DCONFIG_MATRIX_ORBITAL_PORT=1
ccflags-$(CONFIG_MATRIX_ORBITAL_W1) += -DCONFIG_MATRIX_ORBITAL_W1=1
ifdef CONFIG_MATRIX_ORBITAL_CHARLCD
ccflags-y += -DCONFIG_MATRIX_ORBITAL_CHARLCD=1
# Header packages lack this directory: KCPPFLAGS must then lead to charlcd.h.
ccflags-y += $(addprefix -I,$(wildcard $(srctree)/drivers/auxdisplay))
endif
