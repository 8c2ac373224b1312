// `npm run pack [-- FOLDER]`: writes one tarball for each package, by default to `tarballs`.
// Each is packed from a copy, which gains the licence and loses what only serves the checkout. That includes the root's
// `bundleDependencies`: they are for installs from git, and would tie its tarball to this platform.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { PACKAGES, ROOT } from './packages.mjs';

const OF_THE_CHECKOUT = ['workspaces', 'scripts', 'devDependencies', 'bundleDependencies', 'nx'];

const destination = process.argv[2] ? resolve(process.env.INIT_CWD ?? '.', process.argv[2]) : join(ROOT, 'tarballs');
mkdirSync(destination, { recursive: true });
// `npm install tarballs/*.tgz` must not meet two versions of a package.
const stems = PACKAGES.map(({ manifest }) => manifest.name.replace('@', '').replace('/', '-'));
const earlier = new RegExp(`^(${stems.join('|')})-\\d.*\\.tgz$`);
for (const file of readdirSync(destination)) if (earlier.test(file)) rmSync(join(destination, file));

const stage = mkdtempSync(join(tmpdir(), 'spindrift-pack-'));
try {
  PACKAGES.forEach(({ directory, manifest }, index) => {
    const copy = join(stage, stems[index]);
    const files = [...manifest.files, 'CHANGELOG.md'];
    for (const file of [...files, 'README.md'].filter((name) => existsSync(join(directory, name))))
      cpSync(join(directory, file), join(copy, file), { recursive: true });
    cpSync(join(ROOT, 'LICENSE'), join(copy, 'LICENSE'));
    const kept = Object.entries({ ...manifest, files }).filter(([key]) => !OF_THE_CHECKOUT.includes(key));
    writeFileSync(join(copy, 'package.json'), `${JSON.stringify(Object.fromEntries(kept), null, 2)}\n`);
  });
  const written = execSync(`npm pack --loglevel=error ${stems.map((stem) => `./${stem}`).join(' ')}`, {
    cwd: stage,
    encoding: 'utf8',
  });
  for (const file of written.trim().split(/\r?\n/)) {
    cpSync(join(stage, file), join(destination, file));
    console.log(join(destination, file));
  }
} finally {
  rmSync(stage, { recursive: true });
}
