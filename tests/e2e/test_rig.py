# SPDX-License-Identifier: GPL-2.0
"""The checks that end every test are able to fail."""

import contextlib
import os
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest

import gcov
from qemu import acpi, kernels, klog, kunit, module
from qemu.cache import RigError
from qemu.machine import Machine


@pytest.mark.parametrize("sent, complaint", [
    (b"\xfeG\x63\x63", "range"), (b"\xfeG\x01", "half a command")])
def test_bad_bytes_are_noticed(rig, guest, sent, complaint):
    tty = rig.wire("lk162-12", "tty").link.tty
    guest.run(f"stty -F {tty} 19200 raw -echo")
    guest.write(tty, sent)
    problem, = rig.tidy()
    assert complaint in problem


def test_a_file_in_the_place_of_a_node_is_noticed_and_spares_the_next_test(rig, guest):
    guest.run("echo too late > /dev/lcd")
    assert rig.tidy() == ["an ordinary file was left at /dev/lcd"]
    lcd = rig.attach()
    lcd.write("next")
    lcd.expect("next")


def test_a_stack_trace_in_the_log_is_noticed(rig, guest):
    guest.write("/proc/sysrq-trigger", "l")
    with pytest.raises(RigError, match="the kernel reported a bug"):
        rig.tidy()
    guest.clear_log()


@pytest.mark.long
def test_qemu_survives_unplugging_a_display_that_is_talking(rig):
    lcd = rig.wire(link="usb")
    for _ in range(10):
        assert lcd.link.tty
        lcd.display.inject(b"A" * 300)
        lcd.unplug()
        lcd.display.wait_for(lambda: lcd.display.idle)
    assert rig.machine.running()


def test_an_injected_fault_does_not_hide_a_report():
    injection = ["FAULT_INJECTION: forcing a failure.", "Call Trace:", " should_fail_ex+0x1/0x2"]
    report = ["BUG: KASAN: slab-use-after-free in f+0x1/0x2", "Call Trace:"]
    assert klog.reports(injection) == []
    assert klog.reports(injection + report) == report


@pytest.mark.parametrize("last_line, status, whole", [
    ("reboot: Power down", 0, True),
    ("reboot: Power down", -signal.SIGABRT, True),
    ("reboot: Power down", 124, False),
    ("Kernel panic - not syncing: Segfault with no mm", -signal.SIGABRT, False),
    ("    # Subtest: mo-command", 0, False)])
def test_kunit_may_abort_only_after_its_kernel_has_ended(last_line, status, whole):
    assert kunit.powered_down(f"ok 1 mo-model\n{last_line}\n", status) == whole


@pytest.mark.kernel("debug")
def test_a_leak_is_noticed(rig, guest):
    guest.write(f"{acpi.CONTROL}/leak", 1)
    report = rig.leaks()
    assert "leak_set" in report
    assert all("leak_set" in leak for leak in report.split("unreferenced object")[1:]), report
    guest.clear_log()


@pytest.mark.kernel("debug")
def test_a_deadlock_and_a_use_after_free_are_noticed():
    """A report turns lockdep off, so this needs a guest of its own."""
    with contextlib.closing(Machine(kernel := kernels.get("debug"), module.build(kernel),
                                    parameters="kasan_multi_shot")) as machine:
        machine.guest.write(f"{acpi.CONTROL}/invert", 1)
        machine.guest.write(f"{acpi.CONTROL}/stale", 1)
        reports = "\n".join(klog.reports(machine.guest.log()))
    assert "possible circular locking dependency" in reports
    assert "KASAN: slab-use-after-free in stale_set" in reports
    assert "KASAN: slab-use-after-free in bin2hex" in reports


def test_the_coverage_of_two_builds_in_one_guest_is_kept_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(gcov, "COUNTERS", f"{tmp_path}/debugfs")
    for build in "plain", "charlcd":
        source = tmp_path / build / gcov.DRIVER / "module"
        for file in source.with_suffix(".gcno"), Path(f"{gcov.COUNTERS}{source}.gcda"):
            file.parent.mkdir(parents=True)
            file.write_text(build)
    guest = SimpleNamespace(listdir=os.listdir, read_bytes=lambda name: Path(name).read_bytes())
    gcov.collect(SimpleNamespace(guest=guest, kernel=SimpleNamespace(name="debug"),
                                 machine=SimpleNamespace(running=lambda: True)), tmp_path / "kept")
    assert sorted((file.read_text(), file.with_suffix(".gcno").read_text())
                  for file in (tmp_path / "kept").rglob("*.gcda")) == \
        [("charlcd", "charlcd"), ("plain", "plain")]


def test_the_channel_carries_every_byte(guest):
    data = bytes(range(256)) * 1024
    guest.put("/tmp/data", data)
    result = guest.run("cat /tmp/data; printf no >&2; rm /tmp/data; exit 3", check=False)
    assert (result.status, result.stdout, result.stderr) == (3, data, b"no")
