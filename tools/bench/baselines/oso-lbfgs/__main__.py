"""Spirit's LBFGS_OSO on a workload. Only its solver and what it needs from call to call are timed, not its set-up."""

import json
import os
import sys
from time import perf_counter

request = json.load(sys.stdin)
job, rule = request["input"], request["repetition"]
sys.path.insert(0, job["spirit"])
os.chdir(job["folder"])

from spirit import chain, configuration, io, simulation, state, system, transition
from spirit.parameters import gneb, llg


def solve(spirit, method, iterations=10**6):
    return simulation.start(spirit, method, simulation.SOLVER_LBFGS_OSO, n_iterations=iterations, n_iterations_log=10**6)


def minimise(spirit, start):
    """Its time, and the first energy, the last, and the evaluations: one at the start and one in each iteration."""
    io.image_read(spirit, start)
    system.update_data(spirit)
    first = system.get_energy(spirit)
    began = perf_counter()
    run = solve(spirit, simulation.METHOD_LLG, job["iterations"])
    seconds = perf_counter() - began
    system.update_data(spirit)
    return seconds, [first, system.get_energy(spirit), run.total_iterations + 1]


def collapse(spirit, start):
    """Relaxes the skyrmion, lets the band settle, and lets its highest image climb."""
    io.image_read(spirit, start)
    began = perf_counter()
    solve(spirit, simulation.METHOD_LLG)
    chain.image_to_clipboard(spirit)
    chain.set_length(spirit, 9)
    configuration.plus_z(spirit, idx_image=8)
    transition.homogeneous(spirit, 0, 8)
    gneb.set_output_general(spirit, any=False)
    gneb.set_convergence(spirit, 0.5)
    settled = solve(spirit, simulation.METHOD_GNEB).total_iterations
    gneb.set_image_type_automatically(spirit)
    gneb.set_convergence(spirit, 1e-4)
    iterations = settled + solve(spirit, simulation.METHOD_GNEB).total_iterations
    seconds = perf_counter() - began
    energies = chain.get_energy(spirit)
    return seconds, [max(energies) - energies[0], iterations]


def once():
    with state.State("input.cfg", quiet=True) as spirit:
        llg.set_output_general(spirit, any=False)
        llg.set_convergence(spirit, 1e-5)
        runs = [(collapse if job["isPath"] else minimise)(spirit, start) for start in job["starts"]]
    return sum(seconds for seconds, _ in runs), [value for _, values in runs for value in values]


times = []
while sum(times) < rule["seconds"] or (len(times) < rule["calls"] and sum(times) < rule["limitSeconds"]):
    seconds, values = once()
    times.append(seconds)
print("\n" + json.dumps({"seconds": min(times), "values": values}))
