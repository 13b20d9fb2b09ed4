import shutil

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
