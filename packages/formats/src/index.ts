export { readJobFile, type JobFile } from './job/job-file.js';
export { readers } from './readers/index.js';
export { decodeText } from './text.js';
