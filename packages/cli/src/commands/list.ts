import { twoColumns } from '../columns.js';
import { findPlugins } from '../plugins.js';

export default async function list(): Promise<void> {
  const rows = (await findPlugins()).map(
    ({ solver, description, name, version }) => [solver, `${description} (${name} ${version})`] as const,
  );
  if (rows.length > 0) console.log(twoColumns(rows));
  else console.error('No solver is installed. Each is a package of its own, such as @spindrift/sle.');
}
