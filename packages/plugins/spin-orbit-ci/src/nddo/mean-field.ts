import { address, lazyKernels, withWorkspace, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/fock.js';
import type { Integrals } from './integrals.js';

const kernels = lazyKernels<Exports>(bytes);

/** G[P]_μν = Σ P_λσ [(μν|λσ) − ½(μλ|νσ)], for a symmetric P. Each result holds until the next call. */
export function meanFieldIn(workspace: Workspace, integrals: Integrals): (density: Float64Array) => Float64Array {
  const { sites, size, first, second } = integrals;
  const table = workspace.int32(sites.flatMap(({ orbital, product, element }) => [orbital, product, element.orbitals]));
  const places = workspace.int32(first.map((mu, m) => mu * size + second[m]));
  const [repulsion, input, charges, field] = [integrals.repulsion.data, size * size, first.length, size * size].map(
    (own) => workspace.float64(own),
  );
  const layout = [address(table), sites.length, size, address(places), first.length] as const;
  return (density) => {
    input.set(density);
    kernels().meanField(...layout, address(repulsion), address(input), address(charges), address(field));
    return field;
  };
}

/** The same for one density, as an ordinary array. */
export function meanField(integrals: Integrals, density: Float64Array): Float64Array {
  return withWorkspace((workspace) => meanFieldIn(workspace, integrals)(density).slice());
}
