"""What happens at the real limits, which an unoptimized build takes minutes to reach."""

import pytest
from tools import SEPGRK, run, sepgrk


@pytest.mark.parametrize("engine", ["product", "factored"])
def test_an_engine_refuses_a_game_too_large_for_it(engine):
    game = sepgrk("generate", "cleaning", "30")
    answer = run(SEPGRK, "solve", "-", "--json", "--engine", engine, statuses=(3,), stdin=game)
    assert "--engine symbolic" in answer
