import { isRecord, isUnit, unitRatio, type PlotHint, type Task } from '@spindrift/core';
import { demand, referenceOf, type Subject } from './subject.node.js';

function variablesOf(plot: PlotHint): string[] {
  return Object.entries(plot).flatMap(([key, names]) => (['x', 'y', 'z'].includes(key) ? (names as string[]) : []));
}

export function checkDeclaration({ outputs, plots, passesOn }: Task): void {
  for (const [name, { unit, description }] of Object.entries(outputs)) {
    demand(unit !== '' && isUnit(unit), `the unit "${unit}" of ${name} is not valid; a plain number has "1"`);
    demand(description, `${name} has no description`);
  }
  for (const name of plots.flatMap(variablesOf))
    demand(passesOn ?? Object.hasOwn(outputs, name), `a plot shows ${name}, which is not among the outputs`);
}

/** The engine itself refuses a variable that is missing, undeclared, not finite or of the wrong size. */
export async function checkOutputs(subject: Subject): Promise<void> {
  const { solver, job } = subject;
  const { variables, attachments = {} } = await referenceOf(subject);
  const isNatural = isRecord(job.system) && job.system.units === 'natural';
  for (const [name, { dims, shape, unit }] of Object.entries(variables)) {
    const declared = solver.tasks[job.task].outputs[name] ?? { dims, unit };
    demand(
      dims.join() === declared.dims.join(),
      `${name} has the dimensions [${dims.join()}], not [${declared.dims.join()}]`,
    );
    const fits = isNatural ? isUnit(unit) : unitRatio(unit, declared.unit) !== undefined;
    demand(fits, `${name} is in "${unit}", but declared in "${declared.unit}"`);
    dims.forEach((dim, i) => {
      const sizes = Object.values(variables).map((other) => other.shape[other.dims.indexOf(dim)] ?? shape[i]);
      demand(new Set(sizes).size === 1, `the dimension ${dim} has more than one length`);
    });
  }
  for (const make of Object.values(attachments)) make();
}
