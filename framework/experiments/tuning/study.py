"""Opens or resumes the Optuna study. One coordinator owns it, so it needs no database server."""

import uuid
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import FlexshopError, InputError, did_you_mean
from ...model.values import encodable
from ...version import __version__
from ..output_folder import read_record, trim_torn_line, warn, write_record

if TYPE_CHECKING:
    from optuna import Study

FORMAT_VERSION = 1
JOURNAL, RECORD = "study.journal", "study.json"
_SAMPLERS = {"tpe": "TPESampler", "random": "RandomSampler", "qmc": "QMCSampler"}


@contextmanager
def quiet_optuna() -> Iterator[None]:
    import optuna

    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
            warnings.filterwarnings("ignore", module="scipy|optuna")
            yield
    finally:
        optuna.logging.set_verbosity(level)


def recorded_start(folder: Path) -> str | None:
    return read_record(folder / RECORD, FORMAT_VERSION).get("start")


def record_start(folder: Path, start: str | None) -> None:
    if start:
        _add_to_record(folder, start=start)


def require_sampler(sampler: Any) -> None:
    if isinstance(sampler, str) and sampler not in _SAMPLERS:
        raise InputError(f"there is no sampler '{sampler}'; {did_you_mean(sampler, _SAMPLERS)}")


def was_tuned_in(folder: Path) -> bool:
    """After a kill, the lock file is all that release 0.1.0 left of a study in a database."""
    return (folder / "trials.csv").exists() or (folder / ".lock").exists()


def first_version(folder: Path, url: str | None) -> str | None:
    """Return the version of flexshop that began the folder's study. 0.2.0 stands for any before."""
    if "flexshop" in (record := read_record(folder / RECORD, FORMAT_VERSION)):
        return str(record["flexshop"])
    is_begun = (folder / JOURNAL).exists() or (url and was_tuned_in(folder))
    return "0.2.0" if is_begun else None


def record_version(folder: Path, version: str | None) -> None:
    _add_to_record(folder, flexshop=version or __version__)


def open_study(folder: Path, url: str | None, was_used: bool) -> "Study":
    import optuna

    record = read_record(folder / RECORD, FORMAT_VERSION)
    if url and (folder / JOURNAL).exists():
        raise InputError(f"{folder} has a study of its own: drop --storage, or change --output")
    if not url and "study" in record:
        raise InputError(f"{folder} has its study in a database: add --storage, or change --output")
    try:
        if url:
            return _in_database(folder, optuna.storages.get_storage(url), record, was_used)
        storage = _journal(folder / JOURNAL)
        return optuna.create_study(storage=storage, study_name="flexshop", load_if_exists=True)
    except FlexshopError:
        raise
    except Exception as error:  # each database driver has errors of its own
        raise InputError(f"cannot open the study: {type(error).__name__}: {error}") from None


def make_ready(study: "Study", sampler: Any, seed: int) -> None:
    import optuna

    # Left by a kill. The sampler would steer away from them.
    for trial in study.get_trials(states=[optuna.trial.TrialState.RUNNING]):
        study.tell(trial.number, state=optuna.trial.TrialState.FAIL)
    if isinstance(sampler, str):
        # A sampler's state is not stored, so the same seed would replay the first trials.
        seed = (seed + len(study.trials)) % 2**32
        sampler = getattr(optuna.samplers, _SAMPLERS[sampler])(seed=seed)
    study.sampler = sampler


def _in_database(folder: Path, storage: Any, record: dict[str, Any], was_used: bool) -> "Study":
    """A study and its folder share a random key, since folders' names are not unique."""
    import optuna

    def load(name: str) -> "Study | None":
        with suppress(KeyError):
            return optuna.load_study(study_name=name, storage=storage)
        return None

    if "study" in record:
        study = load(record["study"])
        if study is None or study.user_attrs.get("folder key") != record["key"]:
            raise InputError(
                f"this --storage lacks the study '{record['study']}' of {folder}: "
                "give the one that it was begun with, or change --output"
            )
        return study
    wanted = encodable(folder.resolve().name)
    study = load(wanted) if was_used else None
    if study and "folder key" in study.user_attrs:
        study = None
    names = (f"{wanted}-{copy}" if copy > 1 else wanted for copy in count(1))
    while study is None:
        with suppress(optuna.exceptions.DuplicatedStudyError):
            study = optuna.create_study(storage=storage, study_name=next(names))
    if study.study_name != wanted:
        warn(f"the study '{wanted}' is another folder's, so this one is '{study.study_name}'")
    study.set_user_attr("folder key", key := uuid.uuid4().hex)
    _add_to_record(folder, study=study.study_name, key=key)
    return study


def _add_to_record(folder: Path, **facts: str) -> None:
    record = read_record(folder / RECORD, FORMAT_VERSION) or {"format_version": FORMAT_VERSION}
    write_record(folder / RECORD, record | facts)


def _journal(path: Path) -> Any:
    from optuna.storages import JournalStorage, journal

    trim_torn_line(path)
    # The folder's lock is ours, so this one is a dead process's.
    path.with_name(f"{path.name}.lock").unlink(missing_ok=True)
    # The default lock is a symbolic link, which Windows, exFAT and some shares do not allow.
    lock = journal.JournalFileOpenLock(str(path))
    return JournalStorage(journal.JournalFileBackend(str(path), lock))
