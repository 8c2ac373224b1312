import type { Catalogue } from '../catalogue.js';
import { byId } from './dom.js';
import { Workbench } from './workbench.js';

const catalogue = (await (await fetch('catalogue.json')).json()) as Catalogue;
byId('status').textContent = '';
await new Workbench(catalogue).start();
