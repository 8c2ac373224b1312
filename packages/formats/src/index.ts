export { readJobFile, type JobFile } from './job/job-file.js';
export { decodeText } from './text.js';
