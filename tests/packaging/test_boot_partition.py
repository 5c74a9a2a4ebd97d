# SPDX-License-Identifier: GPL-2.0
"""The overlays go where a Raspberry Pi's firmware looks for them, and leave again."""

import pytest
from staged import Staged

NAME = "matrix-orbital-i2c.dtbo"
UBUNTU = "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n"


@pytest.fixture
def pi(tmp_path):
    pi = Staged(tmp_path)
    pi.put(f"usr/lib/matrix-orbital/overlays/{NAME}", "overlay")
    pi.put("boot/firmware/config.txt")
    return pi


def prefixes(pi, boot="boot/firmware"):
    return {str(path.relative_to(pi.root / boot)).removesuffix(NAME)
            for path in (pi.root / boot).rglob(f"*{NAME}")}


@pytest.mark.parametrize("config, readmes, wanted", [
    ("dtparam=audio=on\n", [], {"overlays/"}),
    ("overlay_prefix=mine/", [], {"mine/"}),
    ("overlay_prefix=\n", [], {""}),
    ("overlay_prefix=ov-\n", [], {"ov-"}),
    ("overlay_prefix=a/\noverlay_prefix=b/\n", [], {"b/"}),
    ("os_prefix=next/\n", ["next/overlays/"], {"next/overlays/"}),
    ("os_prefix=next/\n", ["overlays/"], {"overlays/"}),
    ("os_prefix=test-\n", ["test-overlays/"], {"test-overlays/"}),
    ("os_prefix=a b/\r\noverlay_prefix=c/ \r\n", ["a b/c/"], {"a b/c/"}),
    ("#overlay_prefix=a/\n  # overlay_prefix=b/\n", [], {"overlays/"}),
    ("[pi5]\noverlay_prefix=five/\n", [], {"overlays/", "five/"}),
    ("[pi5]\r\noverlay_prefix=five/\r\n[all]\r\noverlay_prefix=any/\r\n", [], {"any/"}),
    ("[none]\noverlay_prefix=a/\ninclude more.txt\n[all]\n", [], {"overlays/"}),
    ("include more.txt\r\n", [], {"included/"}),
    ("[pi4]\ninclude more.txt\n", [], {"overlays/", "included/"}),
    ("include absent.txt\ninclude config.txt\noverlay_prefix=a/\n", [], {"a/"}),
    ("overlay_prefix=../outside/\n", [], {"overlays/"}),
    (UBUNTU, ["current/overlays/", "new/overlays/"], {"current/overlays/", "new/overlays/"})])
def test_the_prefixes_of_config_txt(pi, config, readmes, wanted):
    pi.put("boot/firmware/config.txt", config)
    pi.put("boot/firmware/more.txt", "overlay_prefix=included/\r\n")
    for prefix in readmes:
        pi.put(f"boot/firmware/{prefix}README")
    before = set(pi.root.rglob("*"))
    assert pi.script("setup", "start").count("overlays") == 0
    assert prefixes(pi) == wanted
    assert pi.script("setup", "stop") == ""
    assert set(pi.root.rglob("*")) == before


@pytest.mark.parametrize("moved, wanted", [(True, "firmware/overlays/"), (False, "overlays/")])
def test_where_the_partition_is_mounted(pi, moved, wanted):
    pi.put("boot/config.txt")
    if not moved:
        (pi.root / "boot/firmware/config.txt").unlink()
    pi.script("boot-overlays", "install")
    assert prefixes(pi, "boot") == {wanted}


def test_a_pc_gets_no_overlays(pi):
    (pi.root / "boot/firmware/config.txt").unlink()
    assert pi.script("boot-overlays", "install") == "" and not prefixes(pi, "boot")


def test_removal_finds_earlier_prefixes_and_spares_the_users_overlays(pi):
    pi.put("boot/firmware/config.txt", "[pi4]\noverlay_prefix=old/\n[pi5]\noverlay_prefix=ov-\n")
    pi.script("boot-overlays", "install")
    pi.put("boot/firmware/config.txt")
    own = {pi.put(f"boot/firmware/overlays/{name}", "mine")
           for name in (f"my-{NAME}", "matrix-orbital-keys.dtbo")}
    pi.script("boot-overlays", "remove")
    assert set((pi.root / "boot").rglob("*.dtbo")) == own


def test_an_upgrade_replaces_the_copies(pi):
    copy = pi.put(f"boot/firmware/overlays/{NAME}", "older")
    pi.script("boot-overlays", "install")
    assert copy.read_text() == "overlay"


def test_a_read_only_partition_stops_neither_target(pi):
    pi.add_headers("6.1.0-37-amd64")
    pi.fail("cp", "*/boot/*")
    assert ("  sudo mount -o remount,rw /boot/firmware\n"
            "  sudo /usr/lib/matrix-orbital/boot-overlays install\n") in pi.make("install")

    pi.put(f"boot/firmware/overlays/{NAME}")
    pi.fail("rm", "*/boot/*")
    assert f"  sudo rm '/boot/firmware/overlays/{NAME}'\n" in pi.make("uninstall")
    assert not list((pi.root / "usr").rglob("*matrix*"))


def test_a_read_only_partition_that_is_up_to_date_needs_no_advice(pi):
    pi.script("boot-overlays", "install")
    pi.fail("cp", "*")
    assert pi.script("boot-overlays", "install") == ""
