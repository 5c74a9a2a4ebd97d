# SPDX-License-Identifier: GPL-2.0
"""A QEMU process: a PC or a Raspberry Pi 3B."""

import json
import os
import socket
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import initramfs
from .cache import RigError, digest, once
from .channel import Channel, GuestLost
from .guest import Guest
from .kernels import Kernel

BOOT_TIMEOUT_S = 240
KVM_TRIAL_S = 4
# The second line only saves time under emulation.
COMMAND_LINE = ("panic=-1 loglevel=5 log_buf_len=1M "
                "mitigations=off cryptomgr.notests nokaslr rcupdate.rcu_expedited=1")


def accelerator(kernel: Kernel) -> str:
    """$ACCEL, else KVM if it boots a kernel: nested in another machine it may open and hang."""
    if chosen := os.environ.get("ACCEL"):
        if chosen not in ("kvm", "tcg"):
            raise RigError(f"ACCEL is kvm or tcg, not {chosen}")
        return chosen
    if not os.access("/dev/kvm", os.R_OK | os.W_OK):
        return "tcg"

    def trial(path: Path) -> None:
        # Without a root file system the kernel panics, which ends QEMU.
        done = subprocess.run(["timeout", str(KVM_TRIAL_S), "qemu-system-x86_64", "-accel", "kvm",
                               "-cpu", "max", "-m", "256", "-nodefaults", "-display", "none",
                               "-no-reboot", "-serial", "stdio", "-kernel", kernel.image,
                               "-append", "console=ttyS0 quiet panic=-1"],
                              stdin=subprocess.DEVNULL, capture_output=True)
        (path / "name").write_text("kvm" if b"Unable to mount root" in done.stdout else "tcg")

    boot = Path("/proc/sys/kernel/random/boot_id").read_text()
    return (once(f"accelerator/{digest(boot)}", trial) / "name").read_text()


class Machine:
    """Boots in the constructor. Sockets are inherited pairs, so any number can run at once."""

    def __init__(self, kernel: Kernel, driver: dict[str, bytes],
                 options: Sequence[str] = (), parameters: str = "", suspends: bool = False) -> None:
        """options go to QEMU, and parameters to the kernel. suspends allows suspend to RAM."""
        self.kernel = kernel
        self._command_line = f"{COMMAND_LINE} {parameters}"
        self._scratch = tempfile.TemporaryDirectory(prefix="matrix-orbital-")
        self.scratch = Path(self._scratch.name)
        self._monitor_lock = threading.Lock()
        self._agent, agent_end = socket.socketpair()
        self._monitor, monitor_end = socket.socketpair()
        command = [
            "setpriv", "--pdeathsig", "KILL",
            *(self._pi() if kernel.arch == "arm64" else self._pc(suspends)),
            "-nodefaults", "-display", "none", "-no-reboot", "-kernel", str(kernel.image),
            "-initrd", str(initramfs.build(kernel, driver, self.scratch)),
            "-chardev", f"socket,id=agent,fd={agent_end.fileno()}",
            "-chardev", f"socket,id=monitor,fd={monitor_end.fileno()}",
            "-mon", "monitor,mode=control", *options]
        with agent_end, monitor_end, open(self.scratch / "console", "ab") as console:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=console, stderr=console,
                pass_fds=[agent_end.fileno(), monitor_end.fileno()], start_new_session=True)
        self.guest = Guest(Channel(self._agent), kernel.arch)
        try:
            self.guest.channel.wait_for_agent(BOOT_TIMEOUT_S)
        except GuestLost as error:
            console_text = self.console()
            self.close()
            raise GuestLost(f"{error}:\n{console_text}") from None
        self._monitor.settimeout(60)
        self._replies = self._monitor.makefile("r")
        self.qmp("qmp_capabilities")

    def _pc(self, suspends: bool) -> list[str]:
        debug = self.kernel.name == "debug"
        # With a thread for each CPU, QEMU 7.2 makes the guest oops as it patches its own code.
        accel = accelerator(self.kernel).replace("tcg", "tcg,thread=single")
        # On resuming, Linux 7.3 misses QEMU's word that a plain virtio port is connected, and
        # never uses it again. A console port needs no such word.
        device, port = ("virtconsole", "hvc0") if suspends else ("virtserialport", "vport0p1")
        # The older chipset computes its interrupt routes in AML, slowly, each time a UART binds.
        return ["qemu-system-x86_64", "-M", "q35,sata=off,smbus=off", "-accel", accel,
                "-cpu", "max" if accel == "kvm" else "qemu64",
                "-smp", "2" if debug else "1", "-m", "768" if debug else "384",
                "-chardev", f"file,id=console,path={self.scratch}/console,append=on",
                "-serial", "chardev:console",
                # By default QEMU polls two eventfds for each of 31 ports, whenever it wakes.
                "-device", "virtio-serial-pci,id=virtio,max_ports=2,ioeventfd=off",
                "-device", f"{device},chardev=agent,nr=1",
                "-device", "qemu-xhci,p2=15,p3=0", "-append",
                f"{self._command_line} console=ttyS0 8250.nr_uarts=16 no_timer_check port={port}"]

    def _pi(self) -> list[str]:
        # The caller's options supply the device tree and the chardev "uart0", the PL011.
        return ["qemu-system-aarch64", "-M", "raspi3b", "-serial", "chardev:uart0",
                "-serial", "chardev:agent",
                "-append", f"{self._command_line} console=ttyS1 maxcpus=1 port=ttyS1"]

    def qmp(self, command: str, **arguments: object) -> Any:
        """Run a monitor command, such as device_del or system_wakeup."""
        with self._monitor_lock:
            self._monitor.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
            for line in self._replies:
                reply = json.loads(line)
                if "error" in reply:
                    raise RigError(f"QEMU refused {command}: {reply['error']['desc']}")
                if "return" in reply:
                    return reply["return"]
        raise GuestLost(f"QEMU has ended with status {self.process.wait()}")

    def console(self) -> str:
        """The end of what the kernel and QEMU printed since clear_console(), even in a panic."""
        text = (self.scratch / "console").read_bytes() + self.guest.channel.preamble
        return text[-20000:].decode(errors="replace")

    def clear_console(self) -> None:
        os.truncate(self.scratch / "console", 0)
        self.guest.channel.preamble.clear()

    def running(self) -> bool:
        return self.process.poll() is None

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._agent.close()
        self._monitor.close()
        self._scratch.cleanup()
