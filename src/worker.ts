// The entry point of a Web Worker with every solver.
import { serve } from '@spindrift/scheduler/worker';
import * as solvers from './solvers.js';

serve(Object.values(solvers));
