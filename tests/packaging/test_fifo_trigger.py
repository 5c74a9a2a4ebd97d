# SPDX-License-Identifier: GPL-2.0
"""The service's change to a UART's receive trigger, on a staged sysfs."""

import pytest
from staged import Staged


@pytest.fixture
def pc(tmp_path):
    pc = Staged(tmp_path)
    pc.put("dev/ttyS1")
    pc.trigger = pc.put("sys/class/tty/ttyS1/rx_trig_bytes", "8\n")
    return pc


def step(pc, action, tty="ttyS1"):
    assert pc.script("fifo-trigger", action, pc.root / "dev" / tty) == ""
    return pc.trigger.read_text() if pc.trigger.exists() else None


def leftovers(pc):
    return list((pc.root / "run").iterdir())


@pytest.mark.parametrize("tty", ["ttyS1", "serial0"])
def test_it_is_lowered_and_put_back(pc, tty):
    (pc.root / "dev/serial0").symlink_to("ttyS1")
    assert [step(pc, action, tty) for action in ("lower", "restore")] == ["1\n", "8\n"]
    assert not leftovers(pc)


def test_a_second_start_keeps_the_first_level(pc):
    assert [step(pc, action) for action in ("lower", "lower", "restore")] == ["1\n", "1\n", "8\n"]


def test_a_users_own_level_of_1_stays(pc):
    pc.trigger.write_text("1\n")
    assert [step(pc, action) for action in ("lower", "restore")] == ["1\n", "1\n"]


def test_a_port_without_one_is_left_alone(pc):
    pc.trigger.unlink()
    assert [step(pc, action) for action in ("lower", "restore")] == [None, None]
    assert not leftovers(pc)


def test_a_port_that_has_gone_leaves_nothing(pc):
    step(pc, "lower")
    pc.trigger.unlink()
    (pc.root / "dev/ttyS1").unlink()
    assert step(pc, "restore") is None and not leftovers(pc)


def test_an_unknown_action_is_refused(pc):
    assert "usage" in pc.script("fifo-trigger", "raise", pc.root / "dev/ttyS1", fails=True)
