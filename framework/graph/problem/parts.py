"""The problem of some of a problem's operations."""

from dataclasses import replace

import numpy as np

from ..arrays import Indices, indices, offsets
from . import Problem


def part_of(whole: Problem, operations: Indices) -> tuple[Problem, Indices]:
    """Return it with the whole's number for each of its options. The caller sets its leads."""
    counts = np.diff(whole.option_start)[operations]
    option_start = offsets(counts)
    shift = np.repeat(whole.option_start[operations] - option_start[:-1], counts)
    options = indices(np.arange(option_start[-1]) + shift)
    job = whole.padded.job[operations]
    job_start = indices(np.flatnonzero(np.diff(job, prepend=-1, append=-1)))
    jobs, none, padded = job[job_start[:-1]], len(operations), np.append(operations, -1)
    assembly, order = None, indices(np.arange(none))
    if whole.assembly is not None:
        # What is cut away becomes `none`, and so a lead or a trail.
        number = np.full(whole.operation_count + 1, none, np.int32)
        number[operations] = np.arange(none)
        arcs, order = number[whole.assembly], number[whole.precedence_order]
        assembly, order = np.unique(arcs[arcs.min(axis=1) < none], axis=0), order[order < none]
    by_option = (
        *("option_machine", "option_duration", "option_wait", "option_pausable", "job_lead"),
        *("machine_lead", "job_trail", "machine_trail", "lead_setup", "setup_row", "setup_column"),
    )
    problem = replace(
        whole,
        job_names=tuple(whole.job_names[job] for job in jobs.tolist()),
        features=whole.features | {"release_times", "machine_availability"},
        job_start=job_start,
        option_start=option_start,
        resources=whole.resources._part(options) if whole.resources.width else whole.resources,
        attributes=whole.attributes.part(jobs, operations),
        assembly=assembly,
        precedence_order=order,
        **{key: getattr(whole, key)[options] for key in by_option},
        **{key: getattr(whole, key)[jobs] for key in ("release", "due", "weight", "deadline")},
        **{key: getattr(whole, key)[padded] for key in ("max_wait", "blocking", "pin")},
    )
    return problem, options


def with_leads(problem: Problem, operations: Indices) -> Problem:
    """Let the job leads of these operations hold, even where they follow others."""
    arcs, none = problem.arcs, problem.operation_count
    if not len(added := np.setdiff1d(operations, arcs[arcs[:, 0] == none, 1])):
        return problem
    arcs = np.concatenate((np.column_stack((np.full(len(added), none), added)), arcs))
    return replace(problem, assembly=indices(arcs), features=problem.features | {"assembly"})
