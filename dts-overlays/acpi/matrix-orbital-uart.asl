// SPDX-License-Identifier: GPL-2.0
/* A Matrix Orbital display on a PC's UART. make-table fills in the words between at signs. */
DefinitionBlock ("", "SSDT", 2, "MTXORB", "@TABLE@", 1)
{
    External (@CONTROLLER@, DeviceObj)

    Scope (@CONTROLLER@)
    {
        Device (LCDU)
        {
            Name (_HID, "PRP0001")
            Name (_DDN, "Matrix Orbital display")
            Name (_CRS, ResourceTemplate ()
            {
                UartSerialBusV2 (@SPEED@, DataBitsEight, StopBitsOne, 0xC0, LittleEndian,
                                 ParityTypeNone, FlowControlNone, 16, 16, "@CONTROLLER_STRING@")
            })
            Name (_DSD, Package ()
            {
                ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
                Package ()
                {
                    Package () { "compatible", "matrix-orbital,@MODEL@" },
                    /* Linux does not read the speed in the resource above. */
                    Package () { "current-speed", @SPEED@ },
                    @PROPERTIES@
                }
            })
        }
    }
}
