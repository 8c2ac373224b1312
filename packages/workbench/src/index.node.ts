export { buildSite, type Site, type SiteContents, type SiteJob } from './site/build.node.js';
export { serveSite } from './site/serve.node.js';
export { writeSite } from './site/write.node.js';
