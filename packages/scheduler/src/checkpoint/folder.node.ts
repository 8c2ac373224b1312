/** A checkpoint on disk: one folder for each job, with a manifest, the journal, and the states of unfinished units. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isRecord, JobError, type ReadFile } from '@spindrift/core';
import type { BatchOutcome } from '../backends/backend.js';
import { digestOf, pack, piecesOf, unpack } from '../packing/pack.node.js';
import { packInputs } from '../packing/parts.node.js';
import type { Checkpoint, Identity, Kind, OpenCheckpoint } from './checkpoint.js';
import { reasonOf, syncFolder, writeFailure } from './disk.node.js';
import { Journal, type Place } from './journal.node.js';

const FORMAT = 1;
const [UNIT, FILE] = [1, 2];
/** The state of the input files before any is read. Each reading leads from one state to the next. */
const NO_FILES = Buffer.alloc(8).toString('base64url');

/** One unit, with what its batch had to tell. */
type Entry = Omit<BatchOutcome, 'outputs'> & { readonly output: unknown };
type Reading = Parameters<ReadFile>;

const keyOf = (reading: Reading, bytes: Uint8Array): string =>
  digestOf(piecesOf(bytes), JSON.stringify(reading)).toString('base64url');
const stateAfter = (state: string, key: string): string => digestOf([], state + key).toString('base64url', 0, 8);

class Folder implements Checkpoint {
  readonly #path: string;
  readonly #journal: Journal;
  readonly #readFile: ReadFile;
  /** Of earlier processes only, so that memory does not grow during a run. */
  readonly #units = new Map<string, Place>();
  /** Those that today's files lead to. */
  readonly #states = new Set([NO_FILES]);
  readonly #read = new Set<string>();
  #state = NO_FILES;

  constructor(path: string, seed: string, readFile: ReadFile) {
    this.#path = path;
    this.#journal = new Journal(path, seed);
    this.#readFile = readFile;
  }

  get found(): number {
    return this.#units.size;
  }

  async load(): Promise<void> {
    for (const { kind, key, state, place } of this.#journal.records()) {
      if (!this.#states.has(state)) continue;
      if (kind === UNIT) this.#units.set(key, place);
      const body = kind === FILE && this.#journal.read(place);
      if (!body) continue;
      const reading = unpack(body) as Reading;
      const bytes = await this.#readFile(...reading).catch(() => undefined);
      if (bytes && keyOf(reading, bytes) === key) this.#states.add(stateAfter(state, key));
    }
    for (const name of readdirSync(this.#path))
      if (name.endsWith('.partial')) rmSync(join(this.#path, name), { force: true });
  }

  readonly readFile: ReadFile = async (path, part) => {
    const bytes = await this.#readFile(path, part);
    const key = keyOf([path, part], bytes);
    if (!this.#read.has(key)) {
      const next = stateAfter(this.#state, key);
      if (!this.#states.has(next))
        this.#journal.append([{ kind: FILE, key, state: this.#state, body: pack([path, part]) }]);
      this.#read.add(key);
      this.#state = next;
    }
    return bytes;
  };

  async through<Input>(
    { name, plugins, origin, isFinal }: Kind,
    inputs: readonly Input[],
    compute: (inputs: Input[], stateFiles: string[]) => Promise<BatchOutcome>,
  ): Promise<BatchOutcome> {
    const seed = JSON.stringify([name, ...plugins.map((plugin) => `${plugin.name}@${plugin.version}`).sort()]);
    const keys = inputs.map((input) => digestOf(packInputs([input], origin).packed, seed).toString('base64url'));
    const entries = keys.map((key) => this.#entry(key));
    const missing = [...keys.keys()].filter((index) => !entries[index]);
    if (missing.length > 0) {
      const stateFiles = missing.map(
        (index) => `${this.#path}/${Buffer.from(keys[index], 'base64url').toString('hex', 0, 16)}.state`,
      );
      const { outputs, seconds, ...notes } = await compute(
        missing.map((index) => inputs[index]),
        stateFiles,
      );
      missing.forEach(
        (index, k) => (entries[index] = { ...notes, seconds: seconds / missing.length, output: outputs[k] }),
      );
      const kept = missing.filter((_, k) => isFinal?.(outputs[k]) ?? true);
      this.#journal.append(
        kept.map((index) => ({ kind: UNIT, key: keys[index], state: this.#state, body: pack(entries[index]) })),
      );
    }
    const all = entries as Entry[];
    const places = [...new Set(all.flatMap((entry) => entry.places ?? []))];
    return {
      outputs: all.map(({ output }) => output),
      // The time that they once took, or the next batch would be sized for units that take none.
      seconds: all.reduce((sum, { seconds }) => sum + seconds, 0),
      linearAlgebra: all.find((entry) => entry.linearAlgebra)?.linearAlgebra,
      warning: all.find((entry) => entry.warning)?.warning,
      ...(places.length > 0 && { places }),
    };
  }

  close(): void {
    this.#journal.close();
  }

  #entry(key: string): Entry | undefined {
    const place = this.#units.get(key);
    const body = place && this.#journal.read(place);
    return body && (unpack(body) as Entry);
  }
}

/** The order of its keys does not make a job another. */
function textOf(identity: Identity): string {
  return JSON.stringify(identity, (_, value: unknown) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  });
}

function formatOf(manifest: string): unknown {
  try {
    return (JSON.parse(readFileSync(manifest, 'utf8')) as { format?: unknown }).format;
  } catch {
    return undefined;
  }
}

export const openCheckpoint: OpenCheckpoint = async (directory, identity, readFile) => {
  const text = textOf(identity);
  const seed = digestOf([], text).toString('hex');
  const path = resolve(directory, seed.slice(0, 16));
  const manifest = join(path, 'checkpoint.json');
  const format = formatOf(manifest);
  if (typeof format === 'number' && format > FORMAT)
    throw new JobError(
      [],
      `${manifest} has format ${format}, and this version of Spindrift reads up to ${FORMAT}; update it`,
    );
  try {
    mkdirSync(path, { recursive: true });
    if (format !== FORMAT)
      writeFileSync(manifest, `${JSON.stringify({ format: FORMAT, ...JSON.parse(text) }, null, 2)}\n`);
    syncFolder(directory);
  } catch (error) {
    const isFull = ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
    throw isFull
      ? writeFailure(directory, error)
      : new JobError([], `cannot keep a checkpoint in ${directory}: ${reasonOf(error)}`);
  }
  const folder = new Folder(path, seed, readFile);
  await folder.load();
  return folder;
};
