import 'reflect-metadata/lite';
import { container, instanceCachingFactory, type InjectionToken } from 'tsyringe';
import { checkPlugin } from './contract.js';
import type { Reader } from './data/reader.js';
import { JobError, nearest, quoted, suggest } from './job/error.js';
import { BUILT_IN_PROPAGATORS, propagatorNamed } from './propagators/index.js';
import type { Propagator } from './propagators/propagator.js';
import type { Solver, Task } from './solver.js';
import { BUILT_IN_TERMS } from './terms/index.js';
import type { TermKind } from './terms/term.js';

/** Names a kind of part, and carries its type. */
export type Token<Part> = InjectionToken<Part>;

export interface Parts {
  readonly plugins: readonly Solver[];
  /** Further kinds of term, which every solver of spin systems then accepts. */
  readonly terms?: readonly TermKind[];
  readonly propagators?: readonly Propagator[];
  /** Formats of data files, such as the `readers` of @spindrift/formats. */
  readonly readers?: readonly Reader[];
}

const SOLVERS: Token<Solver> = Symbol('solvers');
const TERMS: Token<TermKind> = Symbol('terms');
const PROPAGATORS: Token<Propagator> = Symbol('propagators');
const READERS: Token<Reader> = Symbol('readers');

/** The parts of one engine, in a container of their own, so that two engines share nothing. */
export class Registry {
  readonly #container = container.createChildContainer();

  constructor({ plugins, terms = [], propagators = [], readers = [] }: Parts) {
    for (const plugin of plugins) checkPlugin(plugin);
    this.#addAll(SOLVERS, plugins, ({ name }) => name);
    this.#addAll(
      TERMS,
      [...BUILT_IN_TERMS, ...plugins.flatMap((plugin) => plugin.terms ?? []), ...terms],
      ({ kind }) => kind,
    );
    const contributed = plugins.flatMap((plugin) => plugin.propagators ?? []);
    this.#addAll(PROPAGATORS, [...BUILT_IN_PROPAGATORS, ...contributed, ...propagators], ({ name }) => name);
    this.#addAll(READERS, [...plugins.flatMap((plugin) => plugin.readers ?? []), ...readers], ({ name }) => name);
  }

  /** Adds a part that is made when it is first asked for. */
  provide<Part>(token: Token<Part>, make: () => Part): void {
    this.#container.register(token, { useFactory: instanceCachingFactory(make) });
  }

  get<Part>(token: Token<Part>): Part {
    return this.#container.resolve(token);
  }

  all<Part>(token: Token<Part>): Part[] {
    return this.#container.isRegistered(token) ? this.#container.resolveAll(token) : [];
  }

  solver(name: string): Solver {
    const solvers = this.all(SOLVERS);
    const solver = solvers.find((candidate) => candidate.name === name);
    if (!solver)
      throw unknownSolver(
        name,
        solvers.map((candidate) => candidate.name),
      );
    return solver;
  }

  task(solverName: string, name: string): Task {
    const { tasks } = this.solver(solverName);
    if (Object.hasOwn(tasks, name)) return tasks[name];
    throw new JobError(['task'], `${solverName} has no task ${quoted(name)}; ${suggest(name, Object.keys(tasks))}`);
  }

  termKinds(): TermKind[] {
    return this.all(TERMS);
  }

  readers(): Reader[] {
    return this.all(READERS);
  }

  propagator(name: string): Propagator {
    return propagatorNamed(name, this.all(PROPAGATORS));
  }

  /** The plugins that another thread must load to have this propagator; undefined if it was given by itself. */
  providersOf(propagator: Propagator): Solver[] | undefined {
    if (BUILT_IN_PROPAGATORS.includes(propagator)) return [];
    const plugin = this.all(SOLVERS).find(({ propagators }) => propagators?.includes(propagator));
    return plugin && [plugin];
  }

  #addAll<Part>(token: Token<Part>, parts: readonly Part[], nameOf: (part: Part) => string): void {
    const names = new Set<string>();
    for (const part of new Set(parts)) {
      if (names.has(nameOf(part))) throw new Error(`two ${(token as symbol).description} are named ${nameOf(part)}`);
      names.add(nameOf(part));
      this.#container.register(token, { useValue: part });
    }
  }
}

/** The refusal of a solver that is not among the installed ones. */
export function unknownSolver(name: string, installed: readonly string[]): JobError {
  const guess = nearest(name, installed);
  const install = /^[a-z][a-z\d-]{0,59}$/.test(name) ? `for Spindrift's own, npm install @spindrift/${name}. ` : '';
  const remedy = guess ? `did you mean ${guess}?` : `${install}Installed: ${installed.join(', ') || 'none'}`;
  return new JobError(['solver'], `${quoted(name)} is not installed; ${remedy}`);
}
