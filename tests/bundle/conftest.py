import shutil
import time

import pytest

from tests.bundle.folders import PAPER_CASE, Folder


@pytest.fixture
def paper(tmp_path):
    """A copy of the paper's case, to edit."""
    ignore = shutil.ignore_patterns("results", "history")
    return Folder(shutil.copytree(PAPER_CASE, tmp_path / "paper", ignore=ignore))


@pytest.fixture
def tiny(tmp_path):
    """One aircraft and three periods."""
    return Folder(tmp_path / "tiny").write(
        resources="Name,G,BPR,P,C,TRP,WP,RP,UP\nheli,air,0.5,0,480,1,12,4,48\n",
        initial_state="Name,ITW,IOW,A,CWP,CRP,CUP\nheli,0,0,2,0,0,0\n",
        fire="Period,PER,NVC\n1,2.5,900\n2,0.5,100\n3,0.5,100\n",
        regulations="period_minutes: 10\ngroups:\n  air: {nMin: 1, nMax: 2}\n",
    )


@pytest.fixture
def in_minutes(tiny):
    """The same as `tiny`, with units: minutes."""
    return tiny.add("regulations", "units: minutes\n").write(
        resources="Name,G,BPR,P,C,TRP,WP,RP,UP\nheli,air,3,0,2880,10,120,40,480\n",
        initial_state="Name,ITW,IOW,A,CWP,CRP,CUP\nheli,0,0,20,0,0,0\n",
    )


@pytest.fixture
def simulated(tmp_path):
    """One dozer, and regulations that suit a simulator's table."""
    return Folder(tmp_path / "simulated").write(
        resources="Name,G,BPR,P,C,TRP,WP,RP,UP,ITW,IOW,A,CWP,CRP,CUP\n"
        "dozer,ground,3,0,60,0,600,0,600,1,0,0,0,0,0\n",
        fire="elapsed_minutes,total_perimeter,burned_area\n0,1.5,10\n10,1.6,11\n20,1.8,13\n",
        regulations="period_minutes: 10\nunits: minutes\nloss_per_hectare: 100\n"
        "start: 2026-08-14 13:00\n",
    )


@pytest.fixture
def madrid():
    """In 2026 its clocks skip from 02:00 on 29 March, and repeat from 02:00 on 25 October."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()
