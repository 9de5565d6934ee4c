import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rotcert

# None of these would end by itself.
ENDLESS = {
    "certify": lambda system, **options: rotcert.certify(system, width="1e-30", **options),
    "sweep": lambda system, **options: rotcert.sweep(system, "b=0.3:0.4:1000", width="1e-30", **options),
    "crosscheck": lambda system, **options: rotcert.crosscheck(system, ["golden"] * 100000, **options),
    "estimate": lambda system, **options: rotcert.estimate(system, steps=2**40, **options),
}


@pytest.fixture
def slow():
    return rotcert.System.from_dict(
        {
            "parameters": {"b": 0.3},
            "base": {"kind": "skew-shift", "angle": "golden"},
            "fibre": {"kind": "arnold", "alpha": 0.5, "beta": "b + w2"},
        }
    )


@pytest.mark.parametrize("command", ENDLESS)
def test_ctrl_c_stops_a_call(slow, command):
    # The signal is sent by another thread, which could not run if the call kept the interpreter's lock.
    is_running = threading.Event()
    sender = threading.Thread(target=lambda: is_running.wait() and signal.raise_signal(signal.SIGINT), daemon=True)
    old = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        sender.start()
        with pytest.raises(KeyboardInterrupt):
            ENDLESS[command](slow, time_limit=10**6, progress=lambda line: is_running.set())
    finally:
        signal.signal(signal.SIGINT, old)
    for worker in [thread for thread in threading.enumerate() if thread.name == "rotcert"]:
        worker.join()
    assert rotcert.certify(slow, width=2).stop == "done"


def test_progress_tells_the_width_and_may_stop_the_call(slow):
    def watch(line):
        if "width" in line:
            raise LookupError(line)

    with pytest.raises(LookupError, match="direct method|width"):
        ENDLESS["certify"](slow, time_limit=10**6, progress=watch)


def test_progress_is_shown_and_wiped(slow, capsys, monkeypatch):
    monkeypatch.setattr("rotcert._job._QUIET_SECONDS", -1)
    show = rotcert._job._Display.show

    def show_once(display, line):
        show(display, line)
        raise LookupError

    monkeypatch.setattr("rotcert._job._Display.show", show_once)
    with pytest.raises(LookupError):
        ENDLESS["certify"](slow, time_limit=10**6, progress=True)
    shown = capsys.readouterr().err
    assert " s  " in shown and shown.endswith(" \r")


def test_calls_from_many_threads_agree_with_single_ones(example):
    def digits(energy):
        result = rotcert.certify(example("anderson-gauss").with_parameters(E=energy), width=1e-6)
        return result.lower, result.upper

    energies = [i / 4 for i in range(6)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(digits, energies)) == [digits(energy) for energy in energies]
