export { readJobFile, type JobFile } from './job/job-file.js';
export { readers } from './readers/index.js';
export { LARGEST_JSON as LARGEST_JOB_FILE } from './job/limits.js';
export { commentedJob, rewriteJob } from './job/write.js';
export { npyHeader, readNpy, type NpyArray } from './npy.js';
export { decodeText } from './text.js';
export { dataFormats } from './writers/index.js';
export { waveformOf, type Waveform } from './waveform.js';
