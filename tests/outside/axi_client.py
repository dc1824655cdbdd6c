"""Drives a core with cocotbext-axi, which shares no code with our own bench.

Run it in a folder that holds the core `core/` and `cases.json`. It writes the cycles that all
frames took to `cycles.txt`.
"""

import json
import os
import random
import struct
import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, with_timeout
from cocotb.utils import get_sim_time
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

OUTPUTS = ["s_axis_tready"] + [
    f"m_axis_t{name}" for name in ["data", "valid", "last", "user", "id"]
]


def pauses(seed, share):
    rng = random.Random(seed)
    while True:
        yield rng.random() < share


async def watch_for_unknowns(dut):
    while True:
        await FallingEdge(dut.aclk)
        for name in OUTPUTS:
            assert getattr(dut, name).value.is_resolvable, f"{name} is X"


@cocotb.test()
async def frames_come_back_as_the_model_decodes_them(dut):
    path = Path(os.environ["CASES"])
    settings = json.loads(path.read_text())
    cases = settings["cases"]
    dut.aresetn.value = 0
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    await ClockCycles(dut.aclk, 1)
    await FallingEdge(dut.aclk)
    source, sink = (
        kind(AxiStreamBus.from_prefix(dut, prefix), dut.aclk)
        for kind, prefix in [(AxiStreamSource, "s_axis"), (AxiStreamSink, "m_axis")]
    )
    source.set_pause_generator(pauses(1, settings["pauses"]))
    sink.set_pause_generator(pauses(2, settings["pauses"]))
    if "control" in cases[0]:
        control = AxiStreamSource(
            AxiStreamBus.from_prefix(dut, "s_axis_ctrl"), dut.aclk
        )
        control.set_pause_generator(pauses(3, settings["pauses"]))
        for case in cases:
            await control.send(struct.pack("<4H", *case["control"], 0))
    dut.aresetn.value = 1
    cocotb.start_soon(watch_for_unknowns(dut))

    for tag, case in enumerate(cases):
        data = bytes(value % 256 for value in case["bytes"])
        await source.send(AxiStreamFrame(data, tid=tag, tuser=0))
    for tag, case in enumerate(cases):
        frame = await with_timeout(sink.recv(compact=False), 1, "ms")
        assert int.from_bytes(frame.tdata, "little") == int(case["message"][::-1], 2)
        assert set(frame.tid) == {tag}
        assert frame.tuser[-1] == case["status"]
    path.with_name("cycles.txt").write_text(str(get_sim_time("ns") / 10))
    await ClockCycles(dut.aclk, 50)
    assert sink.empty()


if __name__ == "__main__":
    runner = get_runner("icarus")
    sources = [Path("core", name) for name in Path("core/files.f").read_text().split()]
    runner.build(sources=sources, hdl_toplevel="link", timescale=("1ns", "1ps"))
    results = runner.test(
        Path(__file__).stem, "link", extra_env={"CASES": os.path.abspath("cases.json")}
    )
    sys.exit(get_results(results) != (1, 0))
