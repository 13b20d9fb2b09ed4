"""Generated fires on disk. Nothing that is already there is ever changed."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from uuid import uuid4

from wrm_cli.bundle import bundle_files
from wrm_cli.domain.errors import refusal
from wrm_cli.workflows.generate.sets import Recipe


def write_fires(root: Path, recipes: Iterable[Recipe]) -> int:
    """Write the fires that `root` lacks, and return how many.

    Refuses, before it writes any, if something else stands where one of them belongs.
    """
    missing = [recipe for recipe in recipes if not _is_written(root / recipe.folder, recipe)]
    for recipe in missing:
        _write(root / recipe.folder, bundle_files(recipe.problem()))
    return len(missing)


def _is_written(folder: Path, recipe: Recipe) -> bool:
    nearest = next(path for path in (folder, *folder.parents) if path.exists() or path.is_symlink())
    if not nearest.is_dir():
        raise refusal("target_not_folder", nearest)
    if nearest != folder or not any(folder.iterdir()):
        return False
    for name, content in bundle_files(recipe.problem()).items():
        if not (folder / name).is_file() or (folder / name).read_bytes() != content:
            raise refusal("target_holds_other", folder)
    return True


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """The folder appears whole or not at all, so an interrupted run can be repeated."""
    # Not in a temporary folder, whose private permissions the fire would inherit on Windows.
    draft = folder.with_name(f".wrm-{uuid4().hex}")
    draft.mkdir(parents=True)
    try:
        for name, content in files.items():
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_bytes(content)
        if folder.is_dir():  # Windows renames nothing onto a folder, even an empty one.
            folder.rmdir()
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
