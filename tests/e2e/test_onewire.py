# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire master, under the kernel's own w1_therm."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from devices import SEVEN_KEYS, W1_DEVICES, Bus, Evtest, bind_with, messages, taps
from emulator import DS18B20
from qemu.guest import wait_until

SLAVE_TTL = 10  # searches that a device must miss before the w1 core drops it
ONEWIRE = 0xC8
POLL_KEY = 0x26

# The other answer to everything that is not known. Some exclude others, so there are two sets.
TERSE = {"w1_answers_writes": False, "w1_empty_length": 1, "w1_zero_bits": False,
         "w1_continues": False}
WORDY = {"w1_trailing_crc": True, "w1_error_has_data": True, "reply_delay": 0.1}
FORMS = {"usual": {}, "terse": TERSE, "wordy": WORDY}


def thermometer(number, celsius=20.0, **options):
    """One with an address as irregular as a real one."""
    return DS18B20(number * 0x9E3779B97F4B % (1 << 48), celsius, **options)


@pytest.mark.parametrize("model, link, form", [
    ("lk204-7t-1u", "serdev", "usual"), ("lk162-12", "usb", "terse"), ("lk402-25", "tty", "wordy"),
    ("vk162-12", "i2c", "usual"), ("lk402-25", "i2c", "terse"), ("lk204-7t-1u", "i2c", "wordy")])
def test_a_thermometer_comes_is_read_and_goes(rig, guest, model, link, form):
    lcd = rig.attach(model, link, **FORMS[form])
    bus = Bus(lcd)
    bus.search(-1)
    log = messages(guest)
    for _ in range(3):  # as many as would count as ignored
        bus.search(-1)
    assert bus.names() == [] and bus.get("search") == "-1" and messages(guest) == log

    sensor = lcd.display.onewire.add(thermometer(1, 23.125))
    bus.search(-1)
    bus.wait_for([sensor])
    # A convert command that was late or lost would give the 85 degrees of power-up.
    assert bus.read(sensor) == "23125" and sensor.conversions == 1
    assert bus.read(sensor, "ext_power") == "1"
    bus.write(sensor, "resolution", 9)
    sensor.celsius = -10.3
    assert bus.read(sensor, "w1_slave").endswith("t=-10500")
    assert bus.read(sensor, "resolution") == "9"

    lcd.display.onewire.remove(sensor)
    assert "YES" not in bus.read(sensor, "w1_slave")
    if form == "usual":
        for _ in range(SLAVE_TTL):
            bus.search(-1)
        bus.wait_for([])
    assert [line for line in messages(guest) if "Attaching" not in line] == log


@pytest.mark.long
@pytest.mark.parametrize("form", ["usual", "terse"])
def test_the_rest_of_w1_therm(rig, guest, form):
    lcd = rig.wire(**FORMS[form])
    powered, parasite = thermometer(1, 30.5), thermometer(2, -0.5, parasite=True)
    bus = bind_with(rig, lcd, [powered, parasite])
    assert bus.read(parasite, "ext_power") == "0"
    guest.write(f"{bus.path}/therm_bulk_read", "trigger\n")
    assert (bus.read(powered), bus.read(parasite)) == ("30500", "-500")
    assert powered.conversions == parasite.conversions == 1

    bus.write(powered, "resolution", 10)
    bus.write(powered, "alarms", "-5 40")
    assert bus.read(powered, "alarms") == "-5 40"
    bus.write(powered, "eeprom_cmd", "save\n")
    assert powered.eeprom == bytes([40, 256 - 5, 0x3F]) != parasite.eeprom
    powered.celsius = 31.25
    [hwmon] = guest.listdir(f"{W1_DEVICES}/{powered.name}/hwmon")
    assert bus.read(powered, f"hwmon/{hwmon}/temp1_input") == "31250"


@pytest.mark.long
def test_thirty_two_thermometers(rig):
    lcd = rig.wire(link="usb")
    sensors = [thermometer(number, number) for number in range(1, 33)]
    bus = bind_with(rig, lcd, sensors[:31])
    lcd.display.onewire.add(sensors[31])
    bus.search()
    bus.wait_for(sensors)
    rig.guest.write(f"{bus.path}/therm_bulk_read", "trigger\n")
    assert [bus.read(each) for each in sensors] == [f"{number}000" for number in range(1, 33)]


@pytest.mark.early
def test_several_thermometers_on_i2c(rig):
    """Asked for their addresses all at once, the first two answer exactly as the first alone."""
    lcd = rig.wire(link="i2c", w1_search_reboots_at=2, w1_trailing_crc=True, **TERSE)
    first = DS18B20(0x00A2795CFF, 1)
    hidden = next(each for each in (DS18B20(0x00A2795CFF | n << 36, 2) for n in range(1, 4096))
                  if all(a & b == a for a, b in zip(first.rom, each.rom)))
    bus = bind_with(rig, lcd, [first])
    lcd.display.onewire.add(hidden)
    for _ in range(6):
        bus.search(-1)
    wait_until(lambda: bus.names() == [first.name, hidden.name], "the hidden one")

    third = lcd.display.onewire.add(DS18B20(0x0122795CFF, 3))
    bus.search()
    bus.wait_for([first, hidden, third])
    rig.guest.write(f"{bus.path}/therm_bulk_read", "trigger\n")
    assert [bus.read(each) for each in (first, hidden, third)] == ["1000", "2000", "3000"]
    assert lcd.display.boots == 1


@pytest.mark.parametrize("link", ["serdev", "i2c"])
def test_text_and_keys_flow_during_a_conversion(rig, link):
    lcd = rig.wire(link=link)
    sensor = thermometer(1)
    bus = bind_with(rig, lcd, [sensor])
    evtest = Evtest(lcd)
    # The kernel waits this long for the result, which no stall of the host outlasts.
    bus.write(sensor, "conv_time", 600_000)
    reader = rig.guest.start(f"exec cat {W1_DEVICES}/{sensor.name}/temperature")
    lcd.display.wait_for(lambda: sensor.conversions)
    lcd.write("converting")
    assert lcd.display.text() == lcd.padded("converting")
    assert evtest.type("E") == taps([SEVEN_KEYS["E"]])
    assert reader.running()


def test_a_short_or_missing_reply_gives_no_wrong_temperature(rig):
    lcd = rig.wire()
    sensor = thermometer(1, 10)
    bus = bind_with(rig, lcd, [sensor])
    bus.set("search", 0)
    bus.write(sensor, "resolution", 9)
    faults = lcd.display.faults
    for number, fault in enumerate((lambda: faults.missing_reply(opcode=ONEWIRE, count=2),
                                    lambda: faults.short_reply(3, opcode=ONEWIRE, count=2))):
        sensor.celsius = 11 + number
        fault()
        assert bus.read(sensor) in ("", f"{11 + number}000")
        wait_until(lambda: bus.read(sensor) == f"{11 + number}000", "a reading")


@pytest.mark.parametrize("link", ["serdev", "i2c"])
def test_a_display_that_ignores_searches_is_left_alone_until_asked(rig, link):
    lcd = rig.attach(link=link, w1_fitted=False)
    bus = Bus(lcd)

    def given_up():
        if bus.get("search") == "0":
            return True
        bus.search(-1)
        return bus.get("search") == "0"

    wait_until(given_up, "the searches to stop")
    rig.wait_for_log("w1_master_search")
    lcd.write("alive")
    assert lcd.display.text() == lcd.padded("alive")

    lcd.display.options.w1_fitted = True
    sensor = lcd.display.onewire.add(thermometer(1))
    wait_until(lambda: bus.search(-1) or bus.names() == [sensor.name], "the thermometer")


@pytest.mark.long
def test_a_display_that_a_search_reboots_is_healed_and_left_alone(rig):
    lcd = rig.attach(w1_search_reboots_at=3, allow={"half-command", "poll"})
    bus = Bus(lcd)
    lcd.write("steady")
    sensors = [lcd.display.onewire.add(thermometer(n, n)) for n in (1, 2, 3)]
    wait_until(lambda: bus.search(-1) or bus.get("search") == "0", "the searches to stop")
    assert lcd.display.boots > 1
    lcd.expect("steady")

    bus.set("add", sensors[1].name)
    bus.wait_for(sensors[1:2])
    assert bus.read(sensors[1]) == "2000"


def test_detaching_during_a_conversion(rig):
    lcd = rig.wire(link="usb")
    sensor = thermometer(1)
    bus = bind_with(rig, lcd, [sensor])
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(bus.read, sensor)
        lcd.display.wait_for(lambda: sensor.conversions)
        lcd.unbind()
        assert reading.exception() or reading.result() in ("", "20000")
    wait_until(lambda: rig.guest.listdir(W1_DEVICES) == [], "the master to go")


@pytest.mark.parametrize("model, properties", [
    ("lk162b-7t", {}), ("lk204-7t-1u", {"matrix-orbital,no-onewire": 1})])
def test_no_master_without_a_bus(attach, guest, model, properties):
    lcd = attach(model, properties=properties)
    lcd.write("x")
    assert guest.listdir(W1_DEVICES) == [] and ONEWIRE not in lcd.display.seen


@pytest.mark.long
def test_slow_answers_to_key_polls_leave_a_packet_the_whole_reply_buffer(rig):
    lcd = rig.attach(link="i2c", **WORDY)
    display, bus = lcd.display, Bus(lcd)
    bus.search(-1)
    Evtest(lcd)
    display.clear_history()
    display.wait_for(lambda: len(display.commands(POLL_KEY)) >= 10)
    left = []
    sender = display.transmitter
    display.during_reply(0, lambda: left.append(len(sender.i2c_buffer) + sender.in_flight), ONEWIRE)
    bus.search(-1)
    assert left == [0]
