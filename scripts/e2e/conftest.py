# SPDX-License-Identifier: GPL-2.0
"""Fixtures of the end-to-end tests; Documentation/testing.rst describes them."""

from pathlib import Path

import pytest

import gcov
from qemu import kernels, klog
from qemu.bench import Bench
from qemu.cache import BenchError

DEFAULT_KERNEL = "6.12"


def pytest_addoption(parser):
    parser.addoption("--kernel", choices=("6.1", "6.12", "debug"),
                     help="run every test on this kernel, except those that need another")
    parser.addoption("--make", action="append", default=[], metavar="NAME=VALUE",
                     help="a variable for the driver's build")
    parser.addoption("--cycles", type=int, default=11,
                     help="how many times in all a busy display is removed")
    parser.addoption("--fail-depth", type=int, default=6, choices=range(1, 33), metavar="FRAMES",
                     help="how far below the driver the allocations of a probe are made to fail")
    parser.addoption("--gcov", type=Path, metavar="FOLDER",
                     help="keep the coverage counters of debug guests there")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    chosen = config.getoption("kernel")
    left_out = []
    for item in items:
        if marker := item.get_closest_marker("kernel"):
            if marker.args[0] not in ([chosen] if chosen else kernels.STOCK):
                left_out.append(item)
            # One worker takes them all, so that their guest boots once.
            item.add_marker(pytest.mark.xdist_group("-".join(marker.args)))
    items[:] = [item for item in items if item not in left_out]
    config.hook.pytest_deselected(items=left_out)


def judge(bench):
    """End a test: fail it for violations and kernel reports, and close a guest that is unfit."""
    for lcd in bench.lcds:
        print(f"the last bytes to {lcd.name}: {bytes(lcd.display.received[-600:])}")
    try:
        problems = bench.tidy()
        print("kernel log:", *bench.guest.clear_log(), sep="\n")
        bench.machine.clear_console()
    except (BenchError, OSError) as error:
        console = bench.machine.console()
        print("console:", console, sep="\n")
        # A guest that hangs cannot give its log, but its console may say why.
        problems = [str(error), *klog.reports(console.splitlines())]
        bench.close()
    # Unlike pytest.fail(), this reaches the summary at the end of the run.
    if problems:
        raise AssertionError("\n".join(problems))


def keep_coverage(bench, config):
    if folder := config.getoption("gcov"):
        gcov.collect(bench, folder)


@pytest.fixture(scope="session")
def benches(pytestconfig):
    """This worker's running guests, by kernel and build variables."""
    running = {}
    yield running
    leaks = ""
    for bench in running.values():
        with bench:
            if bench.kernel.name == "debug" and bench.machine.running():
                bench.unload_driver()
                leaks += bench.leaks()
                keep_coverage(bench, pytestconfig)
    if leaks:
        pytest.fail(f"some test of this run leaked memory:\n{leaks}", pytrace=False)


@pytest.fixture
def bench(request, benches):
    """A booted guest without displays, shared with the tests before and after."""
    config = request.config
    marker = request.node.get_closest_marker("kernel")
    kernel, *variables = marker.args if marker else [config.getoption("kernel") or DEFAULT_KERNEL]
    key = (kernel, *variables)
    if key not in benches or not benches[key].machine.running():
        benches[key] = Bench(kernel, variables + config.getoption("make"))
    yield benches[key]
    judge(benches[key])


@pytest.fixture
def boot(request):
    """boot(kernel, ...) gives a guest for this test alone. The arguments are those of Bench."""
    def start(kernel=None, variables=(), **arguments):
        config = request.config
        bench = Bench(kernel or config.getoption("kernel") or DEFAULT_KERNEL,
                      [*variables, *config.getoption("make")], **arguments)
        request.addfinalizer(bench.close)
        request.addfinalizer(lambda: keep_coverage(bench, config))
        request.addfinalizer(lambda: bench.machine.running() and judge(bench))
        return bench

    return start


@pytest.fixture
def guest(bench):
    return bench.guest


@pytest.fixture
def attach(bench):
    return bench.attach


@pytest.fixture
def lcd(bench):
    """An LK204-7T-1U on a UART."""
    return bench.attach()


@pytest.fixture(params=["serdev", "usb", "i2c"])
def link(request):
    """Runs a test once on each transport."""
    return request.param
