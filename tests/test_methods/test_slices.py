"""How the threads of the residues share their windows."""

import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from sage_kedlaya._methods.residue.residues import _Slices


class Lengths:
    def take(self, rows):
        return rows


@pytest.mark.parametrize("ahead", [0, 3, 200])
def test_each_slice_goes_to_one_thread(ahead):
    slices = _Slices(Lengths(), 1000, 7)
    for _ in range(ahead):
        slices.run_ahead()
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(list, [slices.share() for _ in range(4)]))
    expected = [(start, min(7, 1000 - start)) for start in range(0, 1000, 7)]
    assert sorted(part for share in shares for part in share) == expected


def test_an_interrupt_leaves_no_lock_held():
    """Python handles a signal when a compiled function returns."""
    for moment in count():
        slices, returns = _Slices(Lengths(), 21, 7), count()

        def interrupt(frame, event, _, moment=moment, returns=returns):
            if event == "c_return" and frame.f_code.co_name == "share" and next(returns) == moment:
                raise KeyboardInterrupt

        slices.run_ahead()
        try:
            sys.setprofile(interrupt)
            list(slices.share())
            break
        except KeyboardInterrupt:
            assert not slices._lock.locked()
        finally:
            sys.setprofile(None)
    assert moment > 2
