/** Writes models as a `.pgo` file. One that came from a file keeps all of that file but its values. */
import { LAMBDAS, type Constants, type Model, type State } from '../model/model.js';
import type { Molecule, Problem } from '../tasks/problem.js';
import { ENERGIES, G_FACTORS, INTENSITY_UNITS, TAGS, TEMPERATURES, weightAttribute } from './pgo-names.js';
import { element, writeXml, type Element } from './xml.js';

const flag = (value: boolean): string | undefined => (value ? 'True' : undefined);
const doubled = (value: number): string | undefined => (value === 0 ? undefined : String(2 * value));
const childrenOf = (parent: Element, ...tags: string[]): Element[] =>
  parent.children.filter(({ tag }) => tags.includes(tag));

/** A value that is `usual` is written only over an earlier one. */
function setParameter(parent: Element, Name: string, value: number, usual = 0): void {
  const known = childrenOf(parent, 'Parameter').find(({ attributes }) => attributes.Name === Name);
  if (known) known.attributes.Value = String(value);
  else if (value !== usual) parent.children.push(element('Parameter', { Name, Value: String(value) }));
}

function stateElement(
  { type, nuclei }: Model,
  { name, spin, lambda, isMinus, gerade, symmetry, rSquared, omegaOrder }: State,
): Element {
  const order = omegaOrder && { regular: 'Normal', inverted: 'Inverted' }[omegaOrder];
  const ofLinear = {
    Lambda: lambda > 0 || isMinus ? LAMBDAS[lambda + 1] : undefined,
    gerade: gerade ? undefined : 'False',
    RSquaredH: flag(rSquared),
    OmegaOrder: order,
  };
  return element(
    TAGS[type].state,
    { Name: name, S: doubled(spin), ...(type === 'linear' ? ofLinear : { Symmetry: symmetry }) },
    nuclei.map((nucleus, i) =>
      element(TAGS[type].nucleus, {
        Name: `Nucleus${i + 1}`,
        Spin: doubled(nucleus.spin),
        AsNext: flag(nucleus.equivalentToNext),
      }),
    ),
  );
}

/** The elements of a molecule without their values. */
function skeletonOf(Name: string, model: Model): Element {
  const { type, states, manifolds, nuclei, weights } = model;
  const ends = ({ bra, ket }: { bra: number; ket: number }): Element['attributes'] => ({
    Bra: states[bra].name,
    Ket: states[ket].name,
  });
  const frames: Record<Model['type'], Element['attributes']> = {
    linear: { Symmetric: flag(model.hasCentre || Object.keys(weights).length > 0) },
    'symmetric-top': { PointGroup: model.pointGroup },
    'asymmetric-top': {
      PointGroup: model.pointGroup,
      Representation: model.representation,
      SReduction: flag(model.reduction === 'S'),
      C2zAxis: model.c2zAxis,
      C2xAxis: model.c2xAxis,
    },
  };
  const own = element(TAGS[type].molecule, {
    Name,
    ...frames[type],
    nNuclei: nuclei.length > 0 ? String(nuclei.length) : undefined,
  });
  for (const [name, weight] of Object.entries(weights)) own.attributes[weightAttribute(name)] = String(weight);
  for (const [m, { name }] of manifolds.entries()) {
    const perturbations = model.perturbations.filter(({ bra }) => states[bra].manifold === m);
    own.children.push(
      element(TAGS[type].manifold, { Name: name }, [
        ...states.filter(({ manifold }) => manifold === m).map((state) => stateElement(model, state)),
        ...perturbations.map((entry) =>
          element(TAGS[type].perturbation, {
            Op: entry.op,
            Npower: entry.nPower ? String(entry.nPower) : undefined,
            ...ends(entry),
          }),
        ),
      ]),
    );
  }
  for (const moment of model.moments) {
    const [Bra, Ket] = [moment.bra, moment.ket].map((state) => manifolds[states[state].manifold].name);
    const last = own.children[own.children.length - 1];
    if (last.attributes.Bra !== Bra || last.attributes.Ket !== Ket)
      own.children.push(element('TransitionMoments', { Bra, Ket }));
    const kind = moment.axis
      ? { Axis: moment.axis }
      : { Rank: moment.rank === 1 ? undefined : String(moment.rank), Component: String(2 * moment.component) };
    own.children[own.children.length - 1].children.push(
      element(`${moment.axis ? 'Cartesian' : 'Spherical'}TransitionMoment`, {
        ...kind,
        Magnetic: flag(moment.isMagnetic),
        ...ends(moment),
      }),
    );
  }
  return own;
}

function moleculeElement({ name, model, source, weight }: Molecule, scale: number): Element {
  const own = source ? structuredClone(source.element) : skeletonOf(name, model);
  const tags = TAGS[model.type];
  const setAll = (parent: Element, constants: Constants): void =>
    Object.entries(constants).forEach(([key, value]) =>
      setParameter(parent, key, key === 'zeta' ? value : value / scale),
    );
  const manifolds = childrenOf(own, tags.manifold).filter((manifold) => childrenOf(manifold, tags.state).length > 0);
  for (const [m, manifold] of manifolds.entries()) {
    manifold.attributes.Initial = flag(model.manifolds[m].initial);
    const states = model.states.filter((state) => state.manifold === m);
    for (const [i, state] of childrenOf(manifold, tags.state).entries()) {
      setAll(state, { ...states[i].constants, Width: states[i].width });
      for (const key of ['gL', 'gS', 'gr'] as const) setParameter(state, key, states[i][key], G_FACTORS[key]);
      for (const [n, nucleus] of childrenOf(state, tags.nucleus).entries()) {
        setAll(nucleus, states[i].hyperfine[n]);
        setParameter(nucleus, 'g', model.nuclei[n].g);
      }
    }
    const perturbations = model.perturbations.filter(({ bra }) => model.states[bra].manifold === m);
    childrenOf(manifold, tags.perturbation).forEach((entry, i) => setAll(entry, { Value: perturbations[i].value }));
  }
  const moments = childrenOf(own, 'TransitionMoments').flatMap((group) =>
    childrenOf(group, 'SphericalTransitionMoment', 'CartesianTransitionMoment'),
  );
  moments.forEach((entry, i) => setParameter(entry, 'Strength', model.moments[i].strength, 1));
  setParameter(own, 'Abundance', weight, 1);
  own.attributes.Jmax = undefined;
  return own;
}

export function pgoText(
  { molecules, file, temperatures, intensity }: Problem,
  jMaxes: readonly (number | undefined)[],
  axis?: Float64Array,
): string {
  const scale = file?.scale ?? 1;
  const species = molecules.map((molecule, i) => {
    const jMax = jMaxes[i];
    const attributes = {
      Name: 'Species',
      ...molecule.source?.species.attributes,
      Jmax: jMax === undefined ? undefined : String(2 * jMax),
    };
    return element('Species', attributes, [moleculeElement(molecule, scale)]);
  });
  const rest = structuredClone(file?.root.children.filter(({ tag }) => tag !== 'Species') ?? []);
  const root = element(
    'Mixture',
    { ...file?.root.attributes, IntensityUnits: intensity === 'normalized' ? undefined : INTENSITY_UNITS[intensity] },
    [...species, ...rest],
  );
  const { rotational, vibrational, spin } = temperatures;
  setParameter(root, TEMPERATURES.temperature, rotational, 300);
  setParameter(root, TEMPERATURES.vibrationalTemperature, vibrational === rotational ? -1 : vibrational, -1);
  setParameter(root, TEMPERATURES.spinTemperature, spin === rotational ? -1 : spin, -1);
  const values = {
    ...molecules[0].widths,
    ...(axis && { from: Math.min(axis[0], axis[axis.length - 1]), to: Math.max(axis[0], axis[axis.length - 1]) }),
  };
  for (const [key, value] of Object.entries(values))
    setParameter(root, ENERGIES[key as keyof typeof ENERGIES], value / scale);
  return `<?xml version="1.0"?>\n${writeXml(root)}`;
}
