// SPDX-License-Identifier: GPL-2.0
/* A Matrix Orbital display on a PC's I2C bus. make-table fills in the words between at signs. */
DefinitionBlock ("", "SSDT", 2, "MTXORB", "@TABLE@", 1)
{
    External (@CONTROLLER@, DeviceObj)

    Scope (@CONTROLLER@)
    {
        Device (LC@ADDRESS@)
        {
            Name (_HID, "PRP0001")
            Name (_DDN, "Matrix Orbital display")
            Name (_CRS, ResourceTemplate ()
            {
                I2cSerialBusV2 (0x@ADDRESS@, ControllerInitiated, 100000, AddressingMode7Bit,
                                "@CONTROLLER_STRING@")
            })
            Name (_DSD, Package ()
            {
                ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
                Package ()
                {
                    Package () { "compatible", "matrix-orbital,@MODEL@" },
                    @PROPERTIES@
                }
            })
        }
    }
}
