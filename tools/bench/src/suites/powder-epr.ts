import { measureEasySpin } from '../peers/easyspin.js';
import { measurePython } from '../peers/python.js';
import type { Paths, Suite, Workload } from '../suite.js';
import { job, numpyInput, pepperCall, type Model, type NumpyGrid } from './powder-epr/model.js';

const PLAIN = {
  spin: 0.5,
  g: [2, 2, 2],
  D: 0,
  E: 0,
  B40: 0,
  B44: 0,
  nuclei: [],
  frequency: 9500,
  gaussian: 0,
  lorentzian: 0,
  harmonic: 1,
  temperature: 0,
} as const;
const COPPER_63 = { spin: 1.5, g: 1.4824, share: 1 };

/** Fig. 3 of Misra (1999). */
const MANGANESE: Model = {
  ...PLAIN,
  spin: 2.5,
  D: 30030.34,
  E: 279.925,
  frequency: 95000,
  field: [0, 9000, 901],
  lorentzian: 140,
  temperature: 10,
};
const IRON: Model = {
  ...PLAIN,
  spin: 2.5,
  D: 7494.81,
  E: 449.689,
  B40: 2,
  B44: 10,
  field: [0, 1200, 601],
  gaussian: 20,
  harmonic: 0,
  temperature: 20,
};

const PORPHYRIN: Model = {
  ...PLAIN,
  g: [2.045, 2.045, 2.19],
  nuclei: [
    { type: '63Cu', count: 1, hyperfine: [-95, -95, -615], tilt: 0, kinds: [COPPER_63] },
    {
      type: '14N',
      count: 4,
      hyperfine: [48, 48, 43],
      tilt: 0,
      kinds: [3, 6, 6, 3, 1].map((count, spin) => ({ spin, g: 0.403761, share: (count * (2 * spin + 1)) / 81 })),
    },
  ],
  field: [265, 355, 1801],
  gaussian: 0.8,
  lorentzian: 0.2,
};

const COPPER: Model = {
  ...PLAIN,
  g: [2, 2, 2.2],
  nuclei: [
    {
      type: 'Cu',
      count: 1,
      hyperfine: [50, 50, 400],
      tilt: 0,
      kinds: [
        { ...COPPER_63, share: 0.6915 },
        { spin: 1.5, g: 1.5878, share: 0.3085 },
      ],
    },
  ],
  field: [280, 350, 1024],
  gaussian: 1.17741,
};

const VANADYL: Model = {
  ...PLAIN,
  g: [1.985, 1.975, 1.94],
  nuclei: [
    { type: '51V', count: 1, hyperfine: [180, 190, 500], tilt: 20, kinds: [{ spin: 3.5, g: 1.47106, share: 1 }] },
  ],
  field: [260, 430, 1701],
  gaussian: 1.5,
};

interface Peers {
  /** About the smallest that comes within `tolerance` of ours. Over looping transitions no affordable one does as well. */
  readonly grid: NumpyGrid;
  readonly tolerance?: number;
  /** How far `pepper` may be from ours; it is the less exact one. Left out where its default grid is too coarse. */
  readonly pepperTolerance?: number;
  readonly pepperOptions?: object;
}

function workload(
  name: string,
  model: Model,
  { grid, tolerance = 0.005, pepperTolerance, pepperOptions = {} }: Peers,
): Workload {
  return {
    name,
    async prepare() {
      const [{ createEngine }, plugin] = await Promise.all([
        import('@spindrift/scheduler'),
        import('@spindrift/powder-epr'),
      ]);
      const engine = createEngine({ plugins: [plugin.default], backend: 'inline', linearAlgebra: 'embedded' });
      return {
        run: async (repetition) => (await engine.run(job(model, 1e-10 * repetition))).variables.spectrum.values,
        dispose: () => engine.dispose(),
      };
    },
    baselines: [
      ...(pepperTolerance === undefined
        ? []
        : [
            {
              name: 'pepper',
              goal: 20,
              tolerance: pepperTolerance,
              shapeOnly: true,
              measure: (paths: Paths) => measureEasySpin(pepperCall(model, pepperOptions), paths),
            },
          ]),
      {
        name: 'NumPy',
        goal: 5,
        tolerance,
        measure: (paths) => measurePython('powder-epr', numpyInput(model, grid), paths),
      },
    ],
  };
}

export const powderEpr: Suite = {
  solver: 'powder-epr',
  workloads: [
    workload('manganese-powder', MANGANESE, {
      grid: { directions: 1500, azimuths: Math.PI / 2, knots: [1, 8000, 240] },
      tolerance: 0.03,
      pepperTolerance: 0.2,
    }),
    workload('looping-iron', IRON, {
      grid: { directions: 8000, azimuths: Math.PI / 2, knots: [0.1, 1260, 50] },
      tolerance: 0.08,
      pepperTolerance: 0.5,
    }),
    workload('copper-four-nitrogens', PORPHYRIN, {
      grid: { directions: 100, azimuths: 0, knots: [260, 360, 3] },
      pepperTolerance: 0.1,
      pepperOptions: { Method: 'hybrid', HybridCoreNuclei: 1 },
    }),
    workload('copper-isotopes', COPPER, {
      grid: { directions: 80, azimuths: 0, knots: [275, 355, 2] },
      pepperTolerance: 0.02,
    }),
    workload(
      'copper-isotopes, lines 10 times narrower',
      { ...COPPER, gaussian: 0.117741, field: [280, 350, 10240] },
      { grid: { directions: 700, azimuths: 0, knots: [275, 355, 3] } },
    ),
    workload('vanadyl', VANADYL, {
      grid: { directions: 4000, azimuths: Math.PI, knots: [255, 435, 3] },
      pepperTolerance: 0.05,
    }),
  ],
};
