# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/matrix-orbital,display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Matrix Orbital character displays

maintainers:
  - Matrixorbital maintainers <maintainers@users.noreply.matrixorbital.example>

description:
  LCD and VFD modules with a controller of their own, which takes text and
  commands over a UART or I2C. Depending on the model it also serves a keypad,
  indicator LEDs, a buzzer, general-purpose outputs and a 1-Wire bus. The node
  is a child of the UART or of the I2C bus, which may run at up to 100 kHz.

properties:
  compatible:
    description:
      matrix-orbital,display stands for any model that can be asked for its
      type. A display whose transmit line is not wired has to be named, and so
      do Adafruit's backpack and generic, which is any other board that imitates
      the protocol.
    enum:
      - matrix-orbital,display
      - matrix-orbital,adafruit
      - matrix-orbital,generic
      - matrix-orbital,lcd0821
      - matrix-orbital,lcd1641
      - matrix-orbital,lcd2021
      - matrix-orbital,lcd2041
      - matrix-orbital,lcd4021
      - matrix-orbital,lcd4041
      - matrix-orbital,lk162-12
      - matrix-orbital,lk162-4t
      - matrix-orbital,lk162b-7t
      - matrix-orbital,lk202-24-usb
      - matrix-orbital,lk202-25
      - matrix-orbital,lk204-24-usb
      - matrix-orbital,lk204-25
      - matrix-orbital,lk204-7t-1u
      - matrix-orbital,lk402-12
      - matrix-orbital,lk402-25
      - matrix-orbital,lk404-25
      - matrix-orbital,lk404-55
      - matrix-orbital,lk404-at
      - matrix-orbital,moi
      - matrix-orbital,mos
      - matrix-orbital,mou
      - matrix-orbital,ok162-12
      - matrix-orbital,ok202-25
      - matrix-orbital,ok204-25
      - matrix-orbital,pk202-24-usb
      - matrix-orbital,vfd2021
      - matrix-orbital,vfd2041
      - matrix-orbital,vfd4021
      - matrix-orbital,vk162-12
      - matrix-orbital,vk202-24-usb
      - matrix-orbital,vk202-25
      - matrix-orbital,vk204-24-usb
      - matrix-orbital,vk204-25
      - matrix-orbital,vk402-12
      - matrix-orbital,vk402-25

  reg:
    description:
      The 7-bit I2C address. The factory's is 0x28, which the manuals give in
      its 8-bit form, 0x50.
    maxItems: 1

  current-speed:
    description: The UART speed that the display is set to.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 19200

  display-width-chars:
    description: Columns, if they differ from the model's.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 40

  display-height-chars:
    description: Rows, if they differ from the model's.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4

  linux,keymap:
    description:
      MATRIX_KEY(row, column, code) cells. A seven-key model is a 3x3 matrix
      whose keys send A, B, C in row 0, D, E, F in row 1 and G, H, I in row 2.
      Twelve keys are 3 rows of 4, twenty-four are 4 rows of 6, and twenty-five
      are 5 rows of 5.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 25

  linux,no-autorepeat:
    description: A key that is held does not repeat.
    type: boolean

  debounce-delay-ms:
    description: How long a key has to be down before the display reports it.
    maximum: 1671

  poll-interval:
    description:
      How often a display on I2C is asked for keys, in milliseconds. Without it,
      that depends on whether the keypad is in use.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 10000

  gpio-controller: true

  '#gpio-cells':
    const: 2

  gpio-line-names:
    description: Names of the header's outputs, in order.
    minItems: 1
    maxItems: 7

  matrix-orbital,gpo-safe:
    description:
      The value that each of the header's outputs has whenever no program holds
      it, in order. Each is 0, 1, or keep for an output that stays as it was
      last set. Outputs that are left out are keep. There are at most seven
      words, either as strings of their own or separated by blanks or commas.
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 1
    maxItems: 7
    items:
      pattern: '^(0|1|keep)([ ,]+(0|1|keep)){0,6}$'

  matrix-orbital,charset:
    description:
      The character ROM, which the display cannot report. The default
      depends on the model. With ascii, only the codes up to 0x7d and the full
      block at 0xff are relied on.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [european, japanese, ascii]

  matrix-orbital,header-mode:
    description:
      What is wired to the header of a model whose keypad and outputs share
      their pins. With unchanged the display's own setting stays.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [unchanged, keypad, gpo]
    default: unchanged

  matrix-orbital,led-map:
    description:
      For indicators driven by a pair of outputs, the colours shown when the
      odd and the even output are off and off, on and off, off and on, and on
      and on. Each of dark, red, green and yellow appears once.
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^(?!.*\b(\w+) .*\1)((dark|red|green|yellow) ){3}(dark|red|green|yellow)$'
    default: yellow red green dark

  matrix-orbital,first-gpo:
    description:
      The number by which an LK162B-7T knows the first output on its header.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 7
    default: 1

  matrix-orbital,separate-gpos:
    description: An LK162B-7T's header shares no output with an indicator.
    type: boolean

  matrix-orbital,brightness-reversed:
    description: A VFD takes level 0 for its dimmest, and not for its brightest.
    type: boolean

  matrix-orbital,old-firmware:
    description:
      The named model has firmware before 5.0. It cannot say so on I2C, or if
      its transmit line is not wired.
    type: boolean

  matrix-orbital,no-onewire:
    description: Nothing is wired to the 1-Wire header, so it is never searched.
    type: boolean

required:
  - compatible

allOf:
  - if:
      required:
        - reg
    then:
      properties:
        current-speed: false
    else:
      properties:
        poll-interval: false
  - if:
      properties:
        compatible:
          enum:
            - matrix-orbital,moi
            - matrix-orbital,mos
            - matrix-orbital,mou
    then:
      required:
        - display-width-chars
        - display-height-chars
  - if:
      required:
        - matrix-orbital,header-mode
      properties:
        matrix-orbital,header-mode:
          const: keypad
    then:
      properties:
        matrix-orbital,gpo-safe:
          items:
            pattern: '^[^01]*$'

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@28 {
            compatible = "matrix-orbital,lk204-7t-1u";
            reg = <0x28>;
            gpio-controller;
            #gpio-cells = <2>;
            gpio-line-names = "fan", "pump", "horn";
            matrix-orbital,gpo-safe = "1", "0", "0";
            matrix-orbital,led-map = "yellow green red dark";
            matrix-orbital,no-onewire;
        };
    };
  - |
    #include <dt-bindings/input/input.h>

    serial {
        display {
            compatible = "matrix-orbital,lk162-12";
            current-speed = <19200>;
            debounce-delay-ms = <50>;
            linux,keymap = <MATRIX_KEY(0, 0, KEY_UP)>,
                           <MATRIX_KEY(1, 0, KEY_DOWN)>,
                           <MATRIX_KEY(2, 3, KEY_ENTER)>;
            matrix-orbital,header-mode = "keypad";
        };
    };
