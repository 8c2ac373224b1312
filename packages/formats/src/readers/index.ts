import type { Reader } from '@spindrift/core';
import { xyz } from '../xyz.js';
import { bes3t } from './bruker/bes3t.js';
import { esp } from './bruker/esp.js';
import { jcamp } from './jcamp.js';
import { assignedLines, pgopherList } from './lines/assigned.js';
import { catalogue } from './lines/catalogue.js';
import { muonReaders } from './muon/reader.js';
import { numpy } from './numpy.js';
import { ovf } from './ovf.js';
import { quantumDesign } from './quantum-design.js';
import { storedResult } from './stored-result.js';
import { table } from './table/table.js';

/** For the `readers` of an engine. */
export const readers: readonly Reader[] = [
  bes3t,
  esp,
  ...muonReaders,
  numpy,
  ovf,
  quantumDesign,
  jcamp,
  assignedLines,
  pgopherList,
  catalogue,
  xyz,
  storedResult,
  table,
];
