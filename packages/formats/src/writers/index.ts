import type { OutputFormat } from '@spindrift/core';
import { csv } from './csv.js';
import { json } from './json.js';
import { mat } from './mat.js';
import { netcdf } from './netcdf.js';

/** The formats that hold a result's numbers. */
export const dataFormats: readonly OutputFormat[] = [json, csv, netcdf, mat];
