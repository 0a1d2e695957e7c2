import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from google.protobuf.empty_pb2 import Empty
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages._shell.server import pacing

MESSAGES = {
    "new": ForwardMsg(new_session={}),
    "running": ForwardMsg(session_status_changed={"script_is_running": True}),
    "text": ForwardMsg(delta={"new_element": {"markdown": {}}}),
    "figure": ForwardMsg(delta={"new_element": {"bidi_component": {}}}),
    "finished": ForwardMsg(script_finished=0),
    "idle": ForwardMsg(session_status_changed={}),
}


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    monkeypatch.setattr(pacing, "QUIET", 0.002)
    monkeypatch.setattr(pacing, "HEAD_START", 0.001)


def relayed(names):
    """What has reached the browser at once, and in the end. A "pause" lets the timers run."""
    received = []

    async def browser(message):
        received.append(message["name"])

    async def run():
        pacer = pacing.Pacer(browser)
        for name in names:
            if name == "pause":
                await asyncio.sleep(0.003)
            else:
                await pacer.send(
                    {
                        "name": name,
                        "bytes": MESSAGES[name].SerializeToString()
                        if name in MESSAGES
                        else b"\xff",
                    }
                )
        at_once = list(received)
        await asyncio.gather(
            *asyncio.all_tasks() - {asyncio.current_task()}, return_exceptions=True
        )
        return at_once, received

    # The browser tests may have left an event loop running in this thread.
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, run()).result()


def test_figures_go_ahead_of_the_status_and_of_what_follows_them():
    at_once, in_the_end = relayed(
        ["new", "running", "figure", "text", "figure", "text", "finished", "idle"]
    )
    assert at_once == ["new", "figure", "text", "figure"]
    assert in_the_end == [*at_once, "running", "text", "finished", "idle"]


def test_a_run_that_goes_on_shows_as_running():
    assert relayed(["new", "running", "text"])[1] == ["new", "text", "running"]


def test_an_unreadable_message_ends_all_holding_back():
    names = ["new", "running", "surprise", "figure", "text", "finished"]
    assert relayed(names) == (names, names)


@pytest.mark.parametrize("module", [None, SimpleNamespace(), SimpleNamespace(ForwardMsg=Empty)])
def test_it_steps_aside_if_streamlit_renames_its_messages(monkeypatch, module):
    monkeypatch.setitem(sys.modules, "streamlit.proto.ForwardMsg_pb2", module)
    assert relayed(MESSAGES)[0] == list(MESSAGES)


@pytest.mark.parametrize("seed", range(20))
def test_nothing_is_lost_and_each_status_stays_within_its_own_run(seed):
    rng, names = np.random.default_rng(seed), []
    for _ in range(4):
        names += ["new", "running", *rng.choice(["text", "figure", "pause"], rng.integers(5))]
        names += ["finished", "idle"] * int(rng.integers(2))
    received = relayed(names)[1]
    for kept in (
        {"new", "text", "figure", "finished", "idle"},
        {"new", "running", "finished", "idle"},
    ):
        assert [name for name in received if name in kept] == [
            name for name in names if name in kept
        ]
