"""Which fires a batch holds, what each is called, and where its results may go."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle import find_bundles
from wrm_cli.domain.errors import refusal
from wrm_cli.workflows.destinations import check_folder


class Fire(NamedTuple):
    name: str
    """Also its results' folder, relative to the batch's."""
    path: Path


def find_fires(paths: Sequence[Path]) -> list[Fire]:
    """Every bundle once, in order of name, with fire2 before fire10."""
    found: dict[Path, list[Fire]] = {}
    seen: set[Path] = set()
    for path in paths:
        root = Path(os.path.abspath(path))  # noqa: PTH100 (resolve would rename a link)
        for bundle in _bundles(path):
            relative = bundle.relative_to(path)
            if (place := path.resolve() / relative) not in seen:
                seen.add(place)
                name = relative.as_posix() if relative.parts else root.name
                found.setdefault(root.parent if bundle == path else root, []).append(
                    Fire(name, bundle)
                )
    return sorted(_told_apart(found), key=_natural_order)


def is_one_fire(paths: Sequence[Path]) -> bool:
    """Also if the path holds none, which reading it will explain."""
    return len(paths) == 1 and (not paths[0].is_dir() or find_bundles(paths[0]) in ([], paths))


def check_destination(out: Path, fires: Sequence[Fire]) -> None:
    """Refuse a folder that would put results into a bundle, of this batch or not."""
    bundles = {fire.path.resolve(): fire.path for fire in fires}
    for target in (out, *(out / fire.name for fire in fires)):
        real = target.resolve()
        if inside := next((bundles[p] for p in (real, *real.parents) if p in bundles), None):
            raise refusal("out_inside_bundle", out, bundle=inside)
        check_folder(target)


def _bundles(path: Path) -> list[Path]:
    if not path.exists():
        raise refusal("path_missing", path)
    if bundles := find_bundles(path):
        return bundles
    raise refusal("no_bundles", path)


def _told_apart(found: dict[Path, list[Fire]]) -> list[Fire]:
    """Where names clash, all are prefixed with as much of their folders as tells them apart."""
    depth = 0
    while True:
        fires = [
            Fire("/".join((*root.parts[max(1, len(root.parts) - depth) :], fire.name)), fire.path)
            for root, members in found.items()
            for fire in members
        ]
        if len({fire.name for fire in fires}) == len(fires):
            return fires
        if all(depth >= len(root.parts) for root in found):
            raise refusal("fires_of_one_name")
        depth += 1


def _natural_order(fire: Fire) -> tuple[list[list[str | int]], str]:
    def split(part: str) -> list[str | int]:
        pieces = re.split(r"([0-9]+)", part)
        return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]

    return [split(part) for part in fire.name.split("/")], fire.name
