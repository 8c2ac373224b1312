import type { Suite } from '../suite.js';
import { atomicPerturbation } from './atomic-perturbation.js';
import { bbgky } from './bbgky.js';
import { bwart } from './bwart.js';
import { cli } from './cli.js';
import { crystalField } from './crystal-field.js';
import { diffusionJump } from './diffusion-jump.js';
import { exactDiag } from './exact-diag.js';
import { fokkerPlanck } from './fokker-planck.js';
import { formats } from './formats.js';
import { hyperfineZeeman } from './hyperfine-zeeman.js';
import { longRuns } from './long-runs.js';
import { magnetism } from './magnetism.js';
import { mdEpr } from './md-epr.js';
import { musr } from './musr.js';
import { nmr } from './nmr.js';
import { numerics } from './numerics.js';
import { osoLbfgs } from './oso-lbfgs.js';
import { pickett } from './pickett.js';
import { powderEpr } from './powder-epr.js';
import { rovibronic } from './rovibronic.js';
import { scheduler } from './scheduler.js';
import { sle } from './sle.js';
import { spinOrbitCi } from './spin-orbit-ci.js';
import { trotter } from './trotter.js';
import { valenceBond } from './valence-bond.js';
import { vectorCoupling } from './vector-coupling.js';
import { weissField } from './weiss-field.js';
import { workbench } from './workbench.js';

export const SUITES: readonly Suite[] = [
  numerics,
  formats,
  scheduler,
  longRuns,
  cli,
  workbench,
  sle,
  mdEpr,
  bwart,
  diffusionJump,
  fokkerPlanck,
  trotter,
  weissField,
  bbgky,
  musr,
  powderEpr,
  osoLbfgs,
  crystalField,
  vectorCoupling,
  hyperfineZeeman,
  valenceBond,
  spinOrbitCi,
  atomicPerturbation,
  nmr,
  magnetism,
  pickett,
  rovibronic,
  exactDiag,
];
